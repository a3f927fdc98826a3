//! Compiles and runs enkel0 inside the test, which is far quicker than starting a command.

use enkel_bytecode::Program;
use enkel_compiler::{Options, compile};
pub use enkel_course::random::Behaviour;
use enkel_source::{Format, Source, render};
use enkel_vm::{Console, Engine, Limits, Outcome, Vm};

/// Compiles a program that must have no errors, with the options that `choose` sets.
#[track_caller]
pub fn compiled(text: &str, choose: impl FnOnce(&mut Options)) -> Program {
    let mut options = Options::default();
    choose(&mut options);
    let compilation = compile(&Source::new("test.e0", text), &options);
    let Some(program) = compilation.program else {
        panic!("{:?}\n{text}", compilation.diagnostics)
    };
    program
}

/// Runs a program to its end. Gives the report of its run-time error too, if it has one.
pub fn run_on(engine: Engine, program: &Program, input: &[u8]) -> (Behaviour, Option<String>) {
    let mut output = Vec::new();
    let mut vm = Vm::new(program.clone(), Limits::default()).with_engine(engine).failing_loudly();
    let fault = match enkel_vm::run(&mut vm, &mut Console::new(input, &mut output), None) {
        Outcome::Finished => None,
        Outcome::Fault(fault) => Some(render(&[*fault], Format::Plain, false)),
        other => panic!("{other:?}"),
    };
    (Behaviour { output, status: if fault.is_some() { 3 } else { 0 } }, fault)
}

/// What a program prints, which must end well.
#[track_caller]
pub fn output_of(text: &str, input: impl AsRef<[u8]>) -> String {
    let (behaviour, fault) = run_on(Engine::Auto, &compiled(text, |_| {}), input.as_ref());
    assert_eq!(fault, None, "{behaviour:?}");
    String::from_utf8(behaviour.output).unwrap()
}
