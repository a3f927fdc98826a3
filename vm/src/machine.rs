//! What every machine offers, so that running, reporting, tracing and debugging are written once.

use std::io;

use enkel_source::{Diagnostic, Source, Span};

use crate::{Budget, Change, Checkpoint, DataFlow, Host, Pane, Traps, Watch};

/// How much room a program gets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The size of the enkel0 machine's stack, in cells.
    pub stack_cells: usize,
    /// The most that a guest machine's stacks, heap and strings may take together, in bytes.
    pub memory_bytes: usize,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { stack_cells: 1 << 22, memory_bytes: 1 << 30 }
    }
}

/// Why [`Machine::advance`] came back.
#[derive(Debug)]
pub enum Stop {
    /// The steps are used up, and the program has not ended.
    Paused,
    /// The program has ended well.
    Finished,
    /// The next instruction cannot be carried out. The diagnostic needs no place: it is there.
    Fault(Box<Diagnostic>),
    /// The [`Host`] failed the next instruction, which may be tried again.
    Io(io::Error),
}

impl From<Diagnostic> for Stop {
    fn from(fault: Diagnostic) -> Stop {
        Stop::Fault(Box::new(fault))
    }
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Stop {
        Stop::Io(error)
    }
}

/// One instruction, for people to read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InstructionInfo {
    /// The name of its opcode, under which a profile counts it.
    pub mnemonic: &'static str,
    /// The mnemonic with its operands.
    pub text: String,
    /// What it does, in a line.
    pub description: String,
    /// The text that it came from.
    pub place: Option<(Source, Span)>,
    /// The procedure that it belongs to, where the machine knows of such.
    pub procedure: Option<String>,
}

/// A loaded program and the state of its run.
///
/// An instruction happens whole or not at all. After a fault the machine stands on the faulty
/// instruction with its state intact, and advancing again gives the same fault.
pub trait Machine {
    /// Carries out at most `steps` instructions. A program that ends on the last of them is
    /// [`Stop::Finished`], and stays so.
    fn advance(&mut self, host: &mut dyn Host, steps: u64) -> Stop;

    /// Like [`advance`](Machine::advance), for a caller that will not go on and wants to know
    /// nothing afterwards but the address and the callers. That lets a machine use native code.
    fn finish(&mut self, host: &mut dyn Host, max_steps: Option<u64>) -> Stop {
        self.advance(host, max_steps.unwrap_or(u64::MAX))
    }

    /// How many instructions have been carried out.
    fn steps(&self) -> u64;

    /// The address of the next instruction.
    fn address(&self) -> usize;

    /// How many calls are open.
    fn call_depth(&self) -> usize;

    /// The addresses of the instructions that made the open calls, innermost first.
    fn callers(&self) -> Box<dyn Iterator<Item = usize> + '_>;

    /// The program's own text, if the machine has it.
    fn source(&self) -> Option<&Source>;

    /// The address of every instruction, in order.
    fn addresses(&self) -> Vec<usize>;

    /// The instruction at `address`; `None` outside the code.
    fn instruction(&self, address: usize) -> Option<InstructionInfo>;

    /// The top `most` values of the operand stack, with the top one last.
    fn stack(&self, most: usize) -> Vec<String>;

    /// The whole state, in at most `most` rows a pane.
    fn panes(&self, most: usize) -> Vec<Pane>;

    /// The present value of a variable, register or cell, by the name that a pane shows for it.
    fn value(&self, name: &str) -> Option<String>;

    /// Saves the state, unless that would take more than is left of `budget`.
    fn checkpoint(&mut self, budget: &Budget) -> Option<Checkpoint>;

    /// Goes back, or forward, to a state that this machine has saved.
    fn restore(&mut self, checkpoint: &Checkpoint);

    /// Finds what [`value`](Machine::value) would read under `name`, if that can change.
    fn watch(&self, name: &str) -> Option<Watch> {
        // A cell such as `stack[9]` may be yet to come.
        let may_exist = self.value(name).is_some() || name.ends_with(']');
        may_exist.then(|| Watch::of_place(name))
    }

    /// Like [`advance`](Machine::advance), but pauses as soon as an instruction has led to one of
    /// `traps`.
    fn advance_until(
        &mut self,
        host: &mut dyn Host,
        steps: u64,
        traps: Traps,
    ) -> (Stop, Option<Change>) {
        traps.step_until(self, host, steps)
    }

    /// Only the `place` of an [`instruction`](Machine::instruction), which may be quicker to find.
    fn place(&self, address: usize) -> Option<(Source, Span)> {
        self.instruction(address)?.place
    }

    /// Where the instruction at `address` may jump to, if the machine knows that beforehand.
    fn jump_target(&self, _address: usize) -> Option<usize> {
        None
    }

    /// The variable or procedure that the instruction at `address` knows by a number.
    fn operand_name(&self, _address: usize) -> Option<&str> {
        None
    }

    /// Whether the instruction at `address` sets up a procedure's variables. Until that is done,
    /// they show wrong values.
    fn is_prologue(&self, _address: usize) -> bool {
        false
    }

    /// The address of the label or the procedure with this name.
    #[doc(hidden)]
    fn address_of(&self, _name: &str) -> Option<usize> {
        None
    }

    /// What `why` needs, if the machine offers it. It then heeds [`Traps::writes`] too.
    #[doc(hidden)]
    fn data_flow(&self) -> Option<&dyn DataFlow> {
        None
    }

    /// The name that [`DataFlow::slot`] has for what the user calls `name`.
    #[doc(hidden)]
    fn own_name(&self, name: &str) -> String {
        name.to_owned()
    }
}
