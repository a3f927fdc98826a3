//! Breakpoints by name and with a condition, on every machine.

use enkel_compiler::{Target, compile, translate};
use enkel_machines::Guest;
use enkel_source::Source;
use enkel_vm::{Console, Limits, Stop, Traps};

use crate::batch::transcript;
use crate::support::SQUARES;

#[test]
fn by_procedure_and_condition() {
    let commands = "break square if n = 1 and i >= 2, continue, print n, print i, delete square, \
        break 16 if squares.i # 0, reverse-continue, break *3, break *1, break sqare, \
        break 9 if m = 1, break 9 if n, delete square";
    insta::assert_snapshot!(transcript("a.e0", SQUARES, commands));
}

#[test]
fn by_label_and_by_a_guests_values() {
    let ewvm = "pushi 0\nAgain:\npushi 1 add\n10: dup 1 pushi 99 equal jz again\npushs \"a\"\nnop";
    let commands = "break AGAIN if stack[0] = 40, continue, print stack[0], break 10:, continue, \
        delete 10:, break 6 if stack[1] == \"a\", continue, reverse-continue, print stack[0]";
    let abstractvm = "push int8(1)\npush int8(2)\nadd\nexit\n";
    insta::assert_snapshot!(
        transcript("a.vm", ewvm, commands)
            + &transcript("a.avm", abstractvm, "break 3 if stack[1] > 1, continue")
    );
}

#[test]
fn a_guest_at_full_speed_stops_just_where_single_steps_do() {
    let text = SQUARES.replace("é", "-");
    let program = compile(&Source::new("a.e0", text), &Default::default()).program.unwrap();
    for &target in Target::ALL {
        let file = translate(&program, target).unwrap().file;
        let load = || (Guest::named(target.name()).unwrap().load)("a", &file, Limits::default());
        let length = load().unwrap().addresses().len();
        let mut chance = fastrand::Rng::with_seed(1);
        for _ in 0..100 {
            let mut some = || Vec::from_iter((0..length).map(|_| chance.usize(..length) < 3));
            let (always, if_shallow) = (some(), some());
            let mut traps = Traps::default();
            (traps.always, traps.if_shallow) = (&always, &if_shallow);
            traps.depth_limit = chance.usize(..3);
            let (mut quick, mut slow) = (load().unwrap(), load().unwrap());
            let mut host = Console::new(std::io::empty(), std::io::sink());
            loop {
                let steps = chance.u64(1..300);
                let stops = [
                    quick.advance_until(&mut host, steps, traps),
                    traps.step_until(&mut *slow, &mut host, steps),
                ];
                assert_eq!((quick.steps(), quick.address()), (slow.steps(), slow.address()));
                match stops.map(|(stop, _)| stop) {
                    [Stop::Paused, Stop::Paused] => {}
                    [Stop::Finished, Stop::Finished] => break,
                    stops => panic!("{target:?}: {stops:?}"),
                }
            }
        }
    }
}
