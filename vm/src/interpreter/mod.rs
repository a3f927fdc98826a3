//! The interpreter: the loop that runs one instruction after another.
//!
//! [`step`] defines what each instruction does. For speed, whole statements are also translated
//! to [`superinstructions`], which hand back to `step` whenever anything is unusual.
//!
//! | Module | Has |
//! | --- | --- |
//! | [`actions`], [`operands`] | the superinstructions, and their addressing modes |
//! | [`translate`], [`selection`] | the way from stack code to them |
//! | [`dispatch`] | the loop that runs them |

mod actions;
mod dispatch;
mod operands;
mod selection;
mod step;
mod superinstructions;
mod translate;

use std::io;

use enkel_bytecode::Program;
use enkel_bytecode::flow::{FlowGraph, FrameSizes};

use crate::fault::Fault;
use crate::state::State;
use crate::{Host, Limits};
#[cfg(feature = "jit")]
pub(crate) use step::{read, write};
use superinstructions::Superinstructions;

/// Why the next instruction was not carried out.
#[derive(Debug)]
pub(crate) enum Failure {
    Fault(Fault),
    Io(io::Error),
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Failure {
        Failure::Fault(fault)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        Failure::Io(error)
    }
}

pub(crate) struct Interpreter {
    pub program: Program,
    pub state: State,
    pub frame_sizes: FrameSizes,
    pub superinstructions: Superinstructions,
    /// Set if there was no room for the memories, or for the main program's frame.
    cannot_start: Option<Fault>,
}

impl Interpreter {
    pub fn new(program: Program, limits: Limits) -> Interpreter {
        let graph = FlowGraph::of(&program);
        let frame_sizes = FrameSizes::of(&program, &graph);
        let (superinstructions, scratch) = translate::translate(&program, &graph, &frame_sizes);
        let main_locals = frame_sizes.locals(program.start());
        let state = State::new(program.memory(), &scratch, limits.stack_cells, main_locals);
        let cannot_start = state.as_ref().err().copied();
        let state = State { pc: program.start(), ..state.unwrap_or_default() };
        Interpreter { program, state, frame_sizes, superinstructions, cannot_start }
    }

    /// Runs one instruction at a time, until the program halts or `steps` are used up.
    pub fn run_plain(&mut self, host: &mut dyn Host, steps: u64) -> Result<(), Failure> {
        if let Some(fault) = self.cannot_start {
            return Err(fault.into());
        }
        let end = self.state.steps.saturating_add(steps);
        while self.state.steps < end && !self.state.halted {
            self.step_whole(host)?;
        }
        Ok(())
    }

    /// The same with superinstructions. It also stops when a watched instruction is next.
    pub fn run(&mut self, host: &mut dyn Host, steps: u64) -> Result<(), Failure> {
        if let Some(fault) = self.cannot_start {
            return Err(fault.into());
        }
        let end = self.state.steps.saturating_add(steps);
        while self.state.steps < end && !self.state.halted {
            self.step_whole(host)?;
            self.superinstructions.run(&mut self.state, end);
            if self.superinstructions.is_watched(self.state.pc) {
                break;
            }
        }
        Ok(())
    }

    /// Runs until the program halts, or up to step number `end`, whatever is watched.
    #[cfg(feature = "jit")]
    pub fn run_to(&mut self, host: &mut dyn Host, end: u64) -> Result<(), Failure> {
        while self.state.steps < end && !self.state.halted {
            self.run(host, end - self.state.steps)?;
        }
        Ok(())
    }

    /// Carries out one instruction, or changes nothing.
    #[inline(always)]
    pub fn step_whole(&mut self, host: &mut dyn Host) -> Result<(), Failure> {
        // A failed instruction has at most popped, so this puts everything back.
        let sp = self.state.registers.sp;
        self.step(host).inspect_err(|_| self.state.registers.sp = sp)
    }
}
