//! Any machine goes in; out comes how its run ended, with the place and the chain of calls.

use std::io;

use enkel_source::{Diagnostic, Source, Span};

use crate::{Host, Machine, Stop};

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
    let chain = || std::iter::once(machine.address()).chain(machine.callers());
    // A fault inside the library is shown at the program's own call into it.
    let own_place = |address: usize| -> Option<(Source, Span)> {
        let (source, span) = machine.instruction(address)?.place?;
        (source.name() == machine.source()?.name()).then_some((source, span))
    };
    if fault.span.is_none()
        && let Some((source, span)) = chain().take(LIBRARY_DEPTH).find_map(own_place)
    {
        fault = fault.in_source(&source).at(span);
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

/// No chain of calls within the library is longer.
const LIBRARY_DEPTH: usize = 100;
/// The longest cycle of calls that is recognised as repeating.
const LONGEST_CYCLE: usize = 8;
/// A chain that does not repeat is cut to about this many lines.
const MOST_LINES: usize = 16;

/// A heading, and one line for each call that is open, with repetitions folded.
pub fn chain_of_calls(machine: &dyn Machine) -> String {
    let chain: Vec<_> = std::iter::once(machine.address()).chain(machine.callers()).collect();
    let mut lines = vec!["the chain of calls, innermost first:".to_owned()];
    let mut rest = &chain[..];
    while !rest.is_empty() {
        if lines.len() >= MOST_LINES && rest.len() > 3 {
            lines.push(format!("... {} more calls", rest.len() - 2));
            rest = &rest[rest.len() - 2..];
        }
        let (length, times) = leading_cycle(rest);
        lines.extend(rest[..length].iter().map(|&address| describe_call(machine, address)));
        match (length, times - 1) {
            (_, 0) => {}
            (1, more) => lines.push(format!("... the call above, {more} more times")),
            (_, more) => lines.push(format!("... the {length} calls above, {more} more times")),
        }
        rest = &rest[length * times..];
    }
    lines.join("\n  ")
}

/// The length of the cycle that `chain` begins with and how often it occurs; `(1, 1)` if none does.
fn leading_cycle(chain: &[usize]) -> (usize, usize) {
    (1..=LONGEST_CYCLE.min(chain.len()))
        .map(|length| {
            let cycle = &chain[..length];
            (length, chain.chunks(length).take_while(|&next| next == cycle).count())
        })
        .find(|&(_, times)| times > 2)
        .unwrap_or((1, 1))
}

fn describe_call(machine: &dyn Machine, address: usize) -> String {
    let instruction = machine.instruction(address);
    let (procedure, place) = instruction.map_or((None, None), |info| (info.procedure, info.place));
    let place = match place {
        Some((source, span)) => format!("{}:{}", source.name(), source.line_of(span.start)),
        None => format!("address {address}"),
    };
    match procedure {
        Some(name) => format!("in {name}, at {place}"),
        None => format!("at {place}"),
    }
}
