//! Small programs, and what their author sees on each engine.

mod faults;
mod inspecting;
mod running;

use enkel_bytecode::{Program, assemble};
use enkel_compiler::{Options, compile};
use enkel_source::{Format, Source, render};
use enkel_vm::{Console, Engine, Limits, Outcome, Vm, run};

const ENGINES: [Engine; 3] = [Engine::Interpreter, Engine::Jit, Engine::Auto];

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
fn transcript(program: &Program, engine: Engine, max_steps: Option<u64>) -> String {
    let mut machine = Vm::new(program.clone(), Limits::default()).with_engine(engine);
    let mut output = Vec::new();
    let outcome = run(&mut machine, &mut Console::new(&b"12 x"[..], &mut output), max_steps);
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
    let [first, others @ ..] = ENGINES.map(|engine| transcript(program, engine, max_steps));
    others.iter().for_each(|other| assert_eq!(*other, first));
    first
}
