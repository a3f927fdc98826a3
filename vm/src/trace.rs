//! The tracer, which runs any machine one instruction at a time and writes a line for each.

use std::collections::HashMap;
use std::io::{self, Write};

use enkel_source::{Source, Span, printable, shortened};

use crate::run::conclude;
use crate::{Host, Machine, Outcome, Profile, Stop};

/// How many values from the top of the stack a line shows.
const STACK_SHOWN: usize = 8;
/// How many characters of a source line are shown.
const SOURCE_SHOWN: usize = 36;

/// Like [`run`](crate::run), but never in native code, and with either or both of two records.
///
/// Before each instruction, `trace` gets a line with its address, its source line and the stack.
/// `profile` counts each instruction that is carried out.
pub fn run_observed(
    machine: &mut dyn Machine,
    host: &mut dyn Host,
    max_steps: Option<u64>,
    trace: Option<&mut dyn Write>,
    mut profile: Option<&mut Profile>,
) -> Outcome {
    let mut trace = trace.map(|output| Trace::new(output, machine));
    let mut stop = Stop::Paused;
    for _ in 0..max_steps.unwrap_or(u64::MAX) {
        let (address, steps) = (machine.address(), machine.steps());
        stop = match &mut trace {
            Some(trace) => trace.step(machine, host).unwrap_or_else(Stop::Io),
            None => machine.advance(host, 1),
        };
        if let Some(profile) = &mut profile {
            profile.count(address, machine.steps() - steps);
        }
        if !matches!(stop, Stop::Paused) {
            break;
        }
    }
    conclude(machine, host, stop)
}

struct Trace<'a> {
    output: &'a mut dyn Write,
    /// The part of an address's line that never changes.
    described: HashMap<usize, Option<String>>,
    /// Of the column of instructions.
    width: usize,
}

impl<'a> Trace<'a> {
    fn new(output: &'a mut dyn Write, machine: &dyn Machine) -> Trace<'a> {
        // The start of a program shows well enough how long its machine's instructions are.
        let start = machine.addresses().into_iter().take(1000);
        let lengths = start.filter_map(|at| Some(machine.instruction(at)?.text.len()));
        Trace { output, described: HashMap::new(), width: lengths.fold(14, usize::max).min(32) }
    }

    fn step(&mut self, machine: &mut dyn Machine, host: &mut dyn Host) -> io::Result<Stop> {
        // What the last instruction wrote goes first, in case both streams lead to one place.
        host.flush()?;
        let address = machine.address();
        let start = self.described.entry(address).or_insert_with(|| describe(machine, self.width));
        if let Some(start) = start {
            self.output.write_all(format!("{start}  [{}]\n", stack(machine)).as_bytes())?;
        }
        Ok(machine.advance(host, 1))
    }
}

fn describe(machine: &dyn Machine, width: usize) -> Option<String> {
    let address = machine.address();
    let instruction = machine.instruction(address)?;
    let text = format!("{address:>5}  {:<width$}", printable(&shortened(&instruction.text, 40)));
    Some(match instruction.place {
        Some((source, span)) => {
            let line = source_line(machine, &source, span, SOURCE_SHOWN);
            format!("{text} {line:<width$}", width = SOURCE_SHOWN + 7)
        }
        None => text,
    })
}

/// The line at `span` with its number, and with its file unless that is the program's own.
pub(crate) fn source_line(
    machine: &dyn Machine,
    source: &Source,
    span: Span,
    most: usize,
) -> String {
    let number = source.line_of(span.start);
    let line = source.line_span(number).map_or("", |line| source.slice(line));
    let is_own = machine.source().is_some_and(|own| own.name() == source.name());
    let place = if is_own { format!("{number:>4}") } else { format!("{}:{number}", source.name()) };
    // Cut before trimming too, or a line of endless blanks would be searched again and again.
    printable(&format!("{place} | {}", shortened(shortened(line, 400).trim(), most))).into_owned()
}

fn stack(machine: &dyn Machine) -> String {
    let mut values = machine.stack(STACK_SHOWN + 1);
    if values.len() > STACK_SHOWN {
        values[0] = "…".to_owned();
    }
    let values: Vec<_> = values.iter().map(|value| shortened(value, 32)).collect();
    printable(&values.join(", ")).into_owned()
}
