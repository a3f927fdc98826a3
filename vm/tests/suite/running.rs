//! Programs that end well, and the machine's dealings with its host.

use std::io::{self, Write};

use enkel_vm::{Console, Limits, Outcome, Vm, run};

use crate::{ENGINES, assembled, compiled, everywhere};

#[test]
fn fifteen_locals_survive_a_recursion_100_000_calls_deep() {
    let locals: Vec<String> = (1..16).map(|index| format!("v{index}")).collect();
    let fill: String =
        locals.iter().map(|local| format!("{local} is n * n; n is n + 1; ")).collect();
    let mix: String = locals.iter().map(|local| format!("rval is rval * 31 + {local}; ")).collect();
    let program = compiled(&format!(
        "procedure down[n]; var {};
           if n > 0 then begin {fill} call down[n - 16]; {mix} end;
         begin call down[100000]; print rval end.",
        locals.join(", "),
    ));
    let squares = (1..=100_000).flat_map(|n| n..n + 15).map(|n: i32| n.wrapping_mul(n));
    let expected = squares.fold(0_i32, |sum, square| sum.wrapping_mul(31).wrapping_add(square));
    assert_eq!(everywhere(&program, None), format!("{expected}\n"));
}

#[test]
fn a_deep_recursion_fits_however_large_its_native_frames_are() {
    let locals: Vec<String> = (0..16).map(|index| format!("v{index}")).collect();
    let sums: String = (1..16).map(|at| format!("v{at} is v{at} + v{}; ", at - 1)).collect();
    let program = compiled(&format!(
        "var n, s;
         procedure mix[]; var {}, k;
           while k < 2 do begin v0 is v0 + n; {sums} s is s + v15; k is k + 1 end;
         procedure down[];
           while n > 0 do begin n is n - 1; call mix[]; call down[] end;
         begin n is 1000000; call down[]; print s end.",
        locals.join(", ")
    ));
    assert_eq!(everywhere(&program, None), "2034514880\n");
}

#[test]
fn a_guarded_division_whose_divisor_is_always_0_never_runs() {
    for divisor in ["flags and 6", "1 and 6", "flags / 2", "flags % 2 - 1", "flags xor 1"] {
        let program = compiled(&format!(
            "var i, flags, part, sum;
             begin
               flags is 1;
               while i < 300000 do begin
                 part is {divisor};
                 if part > 0 then sum is sum + i / part + i % part;
                 i is i + 1
               end;
               print sum
             end."
        ));
        assert_eq!(everywhere(&program, None), "0\n");
    }
}

#[test]
fn stray_values_may_pile_up_in_a_loop() {
    let program = assembled(
        "START: SET 99\n LOAD 1\n SET 1\n ADD\n STORE 1\n LOAD 1\n SET 200000\n LT\n JPNZ START
         ADD\n PRINT\n HALT",
    );
    assert_eq!(everywhere(&program, None), "198\n");
}

#[test]
fn a_program_may_end_on_its_last_allowed_step() {
    let program = compiled("print 7.");
    assert_eq!(everywhere(&program, Some(3)), "7\n");
    assert!(everywhere(&program, Some(2)).contains("stopped after 2 steps"));
}

#[test]
fn a_failed_write_ends_the_run() {
    struct ClosedPipe;
    impl Write for ClosedPipe {
        fn write(&mut self, _: &[u8]) -> io::Result<usize> {
            Err(io::ErrorKind::BrokenPipe.into())
        }
        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    for engine in ENGINES {
        let mut machine =
            Vm::new(compiled("while 1 do print 1."), Limits::default()).with_engine(engine);
        let outcome = run(&mut machine, &mut Console::new(io::empty(), ClosedPipe), None);
        assert!(matches!(outcome, Outcome::Io(error) if error.kind() == io::ErrorKind::BrokenPipe));
    }
}
