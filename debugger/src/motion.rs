//! The ways to move through a run, and the reasons to stop.

use enkel_source::Diagnostic;
use enkel_vm::Change;

/// A way to move through the run. At step N, N instructions have been carried out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Motion {
    /// Onwards. A breakpoint or watchpoint on the way ends it early.
    Forward(Stride),
    /// Back in time. A breakpoint or watchpoint on the way ends it early.
    Backward(Stride),
    /// Straight to this step, or as near as the run gets: `u64::MAX` is its end.
    ToStep(u64),
    /// Straight to the instruction that writes the byte of output at this offset. That instruction
    /// is then the next to run.
    ToOutput(usize),
}

/// How far to go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stride {
    /// One instruction.
    Instruction,
    /// To the start of a line, into calls but not into the library.
    Line,
    /// To the start of a line, over calls.
    Over,
    /// Out of the present call: to just after it, or back to the instruction that made it.
    Out,
    /// As far as the run goes.
    Continue,
}

/// Why the debugger stands where it does.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The motion is under way: [`resume`](crate::Debugger::resume) goes on with it.
    Running,
    /// The next instruction reads input that is not there yet. Give some, and then resume.
    NeedsInput,
    /// The motion is complete.
    Arrived,
    /// The motion was given up.
    Interrupted,
    /// This is step 0.
    AtStart,
    /// The line with this number has a breakpoint, and is next to run. In code without lines it is 0.
    Breakpoint(usize),
    /// A watched value changes here. Going forward it just has; going backward it is about to.
    Watchpoint(Change),
    /// The program has ended well.
    Finished,
    /// The next instruction cannot be carried out, for this reason.
    Fault(Box<Diagnostic>),
    /// [`Options::max_steps`](crate::Options::max_steps) is reached.
    OutOfSteps,
    /// [`Options::output_bytes`](crate::Options::output_bytes) is reached.
    OutputFull,
}

/// The instruction that wrote a byte of output.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Writer {
    /// The step at which it is next to run.
    pub step: u64,
    /// Its line, as [`Debugger::line`](crate::Debugger::line) gives it.
    pub line: Option<usize>,
}
