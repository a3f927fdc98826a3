//! `enkel debug` as a command, and on random programs. The other tests are in `debugger/`.

use enkel_debugger::{Debugger, Motion, Stride};
use enkel_vm::{Console, Limits, Machine, Vm};

use crate::support::random::{RandomProgram, Settings, seeds};
use crate::support::{Folder, compiled};

const DOUBLE: &str = "var n;\nbegin\n  call readint[];\n  n is rval * 2;\n  print n\nend.\n";

#[test]
fn batch_mode_takes_commands_on_standard_input_and_input_from_a_file() {
    let folder = Folder::with("a.e0", DOUBLE);
    folder.write("a.in", "21\n");
    folder.run("enkelc a.e0").success();
    let commands = "break 5\r\ncontinue\nprint n\nback\nprint n\nquit\nprint n\n";
    for file in ["a.e0", "a.bin"] {
        let answers = folder.feed(&format!("enkel debug {file} --batch --input a.in"), commands);
        let answers = answers.success();
        let values: Vec<_> = answers.lines().filter(|line| line.starts_with("n = ")).collect();
        assert_eq!(values, ["n = 42", "n = 0"], "{answers}");
    }
}

#[test]
fn a_wrong_command_fails_the_session_but_does_not_end_it() {
    let ran = Folder::with("a.e0", DOUBLE).feed("enkel debug a.e0 --batch", "jump\nprint n");
    ran.fails(2, "no command `jump`");
    assert_eq!(ran.stdout, "n = 0\n");
}

#[test]
fn the_screen_needs_a_terminal() {
    let folder = Folder::with("a.avm", "exit\n");
    folder.run("enkel debug a.avm").fails(2, "--batch");
    folder.run("enkelvm -v a.avm").fails(2, "--batch");
}

#[test]
fn standard_input_serves_one_purpose() {
    let folder = Folder::with("a.e0", DOUBLE);
    folder.run("enkel debug - --batch").fails(2, "standard input");
    folder.run("enkel debug a.e0 --batch --input -").fails(2, "standard input");
}

#[test]
fn the_flags_of_running_apply() {
    let folder = Folder::with("a.e0", "while 1 = 1 do emit 46.");
    let ran = folder.feed("enkel debug a.e0 --batch --max-steps 50 --trace", "continue\ngoto 3");
    assert!(ran.stdout.contains("step 50,"), "{ran}");
    assert_eq!(ran.stderr.lines().count(), 3, "{ran}");
}

#[test]
fn a_step_of_a_random_program_is_the_same_however_it_is_reached() {
    for seed in seeds(30) {
        let RandomProgram { text, input, expected, .. } =
            RandomProgram::new(seed, &Settings::default());
        let program = compiled(&text, |options| options.optimise = seed % 2 == 0);
        let fresh = || Vm::new(program.clone(), Limits::default());
        let mut debugger = Debugger::new(Box::new(fresh()), Default::default());
        debugger.give_input(&input);
        debugger.end_input();
        debugger.perform(Motion::ToStep(u64::MAX));
        assert_eq!(debugger.output(), expected.output, "seed {seed}");

        let mut chance = fastrand::Rng::with_seed(seed);
        for _ in 0..8 {
            debugger.perform(Motion::ToStep(chance.u64(..=debugger.furthest_step())));
            debugger.perform([Motion::Forward, Motion::Backward][chance.usize(..2)](Stride::Over));
            // One instruction at a time, so that none is fused with another.
            let (mut machine, mut output) = (fresh(), Vec::new());
            let mut console = Console::new(&input[..], &mut output);
            (0..debugger.step()).for_each(|_| drop(machine.advance(&mut console, 1)));
            drop(console);
            assert_eq!(debugger.machine().panes(500), machine.panes(500), "seed {seed}:\n{text}");
            assert_eq!(debugger.output(), output, "seed {seed}:\n{text}");
        }
    }
}
