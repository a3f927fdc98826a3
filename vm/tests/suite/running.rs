//! Programs that end well, and the machine's dealings with its host.

use std::io::{self, Write};

use enkel_vm::{Console, Limits, Outcome, Vm, run};

use crate::{ENGINES, assembled, compiled, everywhere};

#[test]
fn a_procedure_with_16_locals_goes_100_000_calls_deep() {
    let locals: Vec<String> = (1..16).map(|index| format!("v{index}")).collect();
    let fill: String =
        locals.iter().map(|local| format!("{local} is n * n; n is n + 1; ")).collect();
    let program = compiled(&format!(
        "procedure down[n]; var {};
           if n > 0 then begin {fill} call down[n - 16]; return (rval xor {}) and 0 + 1 end;
         begin call down[100000]; print rval end.",
        locals.join(", "),
        locals.join(" xor ")
    ));
    assert_eq!(everywhere(&program, None), "1\n");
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
