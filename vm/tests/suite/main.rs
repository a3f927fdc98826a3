//! Small programs, and what their author sees on each engine.

mod faults;
mod inspecting;
mod running;
mod superinstructions;

use enkel_bytecode::{Program, assemble};
use enkel_compiler::{Options, compile};
use enkel_source::{Format, Source, render};
use enkel_vm::{Console, Engine, Limits, Outcome, Vm, run};

const ENGINES: [Engine; 4] = [Engine::Plain, Engine::Interpreter, Engine::Jit, Engine::Auto];

fn compiled_with(text: &str, options: &Options) -> Program {
    let compilation = compile(&Source::new("test.e0", text), options);
    compilation.program.unwrap_or_else(|| panic!("{:#?}", compilation.diagnostics))
}

fn compiled(text: &str) -> Program {
    compiled_with(text, &Options::default())
}

fn assembled(text: &str) -> Program {
    assemble(&Source::new("test.asm", text)).unwrap()
}

/// The output, and then the report if there is one.
fn transcript(input: &str, program: &Program, engine: Engine, max_steps: Option<u64>) -> String {
    let mut machine =
        Vm::new(program.clone(), Limits::default()).with_engine(engine).failing_loudly();
    let mut output = Vec::new();
    let outcome = run(&mut machine, &mut Console::new(input.as_bytes(), &mut output), max_steps);
    let report = match outcome {
        Outcome::Finished => String::new(),
        Outcome::Fault(report) | Outcome::OutOfSteps(report) => {
            render(&[*report], Format::Plain, false)
        }
        Outcome::Io(error) => panic!("{error}"),
    };
    String::from_utf8(output).unwrap() + &report
}

/// The transcript, which has to be the same on every engine.
#[track_caller]
fn everywhere(program: &Program, max_steps: Option<u64>) -> String {
    everywhere_reading("12 x", program, max_steps)
}

#[track_caller]
fn everywhere_reading(input: &str, program: &Program, max_steps: Option<u64>) -> String {
    let [first, others @ ..] = ENGINES.map(|engine| transcript(input, program, engine, max_steps));
    others.iter().for_each(|other| assert_eq!(*other, first));
    first
}
