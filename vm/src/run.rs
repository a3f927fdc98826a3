//! A run of any machine, and how it ended, with the place and the chain of calls.

use std::io;

use enkel_source::Diagnostic;

use crate::{Host, Machine, Stop, chain_of_calls, nearest_own_span};

/// How a run ended.
#[derive(Debug)]
pub enum Outcome {
    /// The program reached its end.
    Finished,
    /// A run-time error.
    Fault(Box<Diagnostic>),
    /// The program was still running when its steps were used up.
    OutOfSteps(Box<Diagnostic>),
    /// Input could not be read, or output could not be written.
    Io(io::Error),
}

/// Runs `machine` to its end, or for `max_steps` instructions, and flushes its output.
pub fn run(machine: &mut dyn Machine, host: &mut dyn Host, max_steps: Option<u64>) -> Outcome {
    let stop = machine.finish(host, max_steps);
    conclude(machine, host, stop)
}

/// Flushes the output of a run that is over, and words its ending.
pub(crate) fn conclude(machine: &dyn Machine, host: &mut dyn Host, stop: Stop) -> Outcome {
    let flushed = host.flush();
    match stop {
        Stop::Finished => flushed.map_or_else(Outcome::Io, |()| Outcome::Finished),
        Stop::Fault(fault) => Outcome::Fault(Box::new(locate(machine, *fault))),
        Stop::Io(error) => Outcome::Io(error),
        Stop::Paused => {
            let message = format!("the program was stopped after {} steps", machine.steps());
            let stopped = Diagnostic::error("E0600", message)
                .with_label("this was next to run")
                .with_help("if this is no endless loop, allow more steps with `--max-steps`");
            Outcome::OutOfSteps(Box::new(locate(machine, stopped)))
        }
    }
}

/// Gives `fault` the place where `machine` stands, and the chain of calls that led there.
pub fn locate(machine: &dyn Machine, mut fault: Diagnostic) -> Diagnostic {
    if fault.span.is_none()
        && let Some(source) = machine.source()
        && let Some(span) = nearest_own_span(machine, machine.address())
    {
        fault = fault.in_source(source).at(span);
    }
    if let Some(instruction) = machine.instruction(machine.address())
        && instruction.procedure.is_none()
    {
        let (text, address) = (instruction.text, machine.address());
        fault = fault.with_note(format!("the instruction is `{text}`, at address {address}"));
    }
    if machine.call_depth() > 0 {
        fault = fault.with_note(chain_of_calls(machine));
    }
    fault
}
