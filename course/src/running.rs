//! A bounded run in enkel's interpreter, which no code can make hang or take much memory.

use std::io::Cursor;
use std::time::{Duration, Instant};

use enkel_bytecode::Program;
use enkel_compiler::{Options, compile};
use enkel_source::{Diagnostic, Source};
use enkel_vm::{Console, Limits, Machine, Stop, Vm, locate};

use crate::student::FILE;

/// A call clears its frame, so a step can be slow, and counting steps does not bound the time.
pub(crate) const MOST_TIME: Duration = Duration::from_secs(5);
/// The clock is looked at after this many steps.
const SLICE: u64 = 1000;

/// How much a run may use.
#[derive(Clone, Copy)]
pub(crate) struct Bounds {
    pub steps: u64,
    pub output_bytes: usize,
    pub stack_cells: usize,
}

impl Bounds {
    /// For enkel's own code. A program that needs more is not asked.
    pub const REFERENCE: Bounds =
        Bounds { steps: 20_000_000, output_bytes: 1 << 16, stack_cells: 1 << 19 };

    /// For a student's code, where enkel's own `program` made the run `reference`.
    pub fn beside(program: &Program, reference: &Run) -> Bounds {
        // A compiler may well clear its arrays before it starts.
        let cells = u64::from(program.memory().array_cells);
        Bounds {
            steps: 50 * (reference.steps + cells),
            output_bytes: reference.output.len() + 4096,
            stack_cells: 8 * Bounds::REFERENCE.stack_cells,
        }
    }
}

pub(crate) struct Run {
    pub output: Vec<u8>,
    pub steps: u64,
    pub end: End,
}

pub(crate) enum End {
    Halted,
    Fault(Box<Diagnostic>),
    OutOfSteps,
    OutOfTime,
    TooMuchOutput,
}

pub(crate) fn run(program: Program, input: &[u8], bounds: Bounds) -> Run {
    let mut limits = Limits::default();
    limits.stack_cells = bounds.stack_cells;
    let mut machine = Vm::new(program, limits);
    let mut output = vec![0; bounds.output_bytes];
    let mut written = Cursor::new(&mut output[..]);
    let mut console = Console::new(input, &mut written);
    let start = Instant::now();
    let end = loop {
        match machine.advance(&mut console, SLICE) {
            Stop::Paused if machine.steps() >= bounds.steps => break End::OutOfSteps,
            Stop::Paused if start.elapsed() > MOST_TIME => break End::OutOfTime,
            Stop::Paused => {}
            Stop::Finished => break End::Halted,
            Stop::Fault(fault) => break End::Fault(Box::new(locate(&machine, *fault))),
            Stop::Io(_) => break End::TooMuchOutput,
        }
    };
    // This passes on as much of its buffer as there is room for.
    drop(console);
    let length = written.position() as usize;
    output.truncate(length);
    let end = if length == bounds.output_bytes { End::TooMuchOutput } else { end };
    Run { output, steps: machine.steps(), end }
}

/// What `enkelc` makes of `text`: the plain translation, or with `optimise` that of `-O`.
pub(crate) fn translate(text: &str, optimise: bool) -> Result<Program, Vec<Diagnostic>> {
    let mut options = Options::default();
    options.optimise = optimise;
    let compilation = compile(&Source::new(FILE, text), &options);
    compilation.program.ok_or(compilation.diagnostics)
}
