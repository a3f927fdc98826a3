//! Superinstructions: the interpreter's fast code, which does a statement in a step or two.
//!
//! An operation names the cells that it reads and writes, so `LD 0, SET 1, ADD, ST 0` is just one.
//! Only the last operation of a statement changes anything that the program can see. The loop can
//! therefore give up anywhere, and leave the whole statement to the plain interpreter: it does so
//! for faults, for input and output, and when the steps run out.

use enkel_bytecode::{Address, Instruction, Opcode, Program};

use super::actions::{Action, OpIndex};
use super::dispatch;
use crate::state::State;

/// The most values that a translated statement would have had on the stack.
pub(super) const MOST_OPERANDS: usize = 16;

#[derive(Clone, Copy, Debug)]
pub(super) struct Op {
    pub action: Action,
    /// The instructions that it completes: 0, unless it is the last operation of a statement.
    pub steps: u32,
    /// Where its statement begins.
    pub address: Address,
}

#[derive(Clone)]
pub(crate) struct Superinstructions {
    pub(super) ops: Vec<Op>,
    /// For each address, the first operation of the statement there; out of range inside one.
    pub(super) op_at: Vec<OpIndex>,
    /// The index among the cells of argument 0.
    pub(super) first_argument: usize,
}

impl Superinstructions {
    /// Runs whole statements for as long as it can, but not past step number `end`.
    #[inline]
    pub fn run(&self, state: &mut State, end: u64) {
        let first = self.op_at[state.pc as usize] as usize;
        let is_translated =
            self.ops.get(first).is_some_and(|op| !matches!(op.action, Action::Leave));
        // Near the end of the stack, only the plain interpreter knows which push overflows.
        if is_translated && state.registers.sp + MOST_OPERANDS <= state.cells.len() {
            if state.written.is_noting() {
                dispatch::run::<true>(self, first, state, end);
            } else {
                dispatch::run::<false>(self, first, state, end);
            }
        }
    }

    /// A copy that leaves each statement with an avoided instruction to the plain interpreter.
    pub fn avoiding(
        &self,
        program: &Program,
        is_avoided: impl Fn(Address) -> bool,
    ) -> Superinstructions {
        let after = |&address: &Address| match program.instruction(address)? {
            Instruction { opcode: Opcode::Jmp | Opcode::Call, operand } => {
                Some(operand.cast_unsigned())
            }
            other => Some(address + other.opcode.width()),
        };
        let mut copy = self.clone();
        for &Op { address, steps, .. } in &self.ops {
            if std::iter::successors(Some(address), after).take(steps as usize).any(&is_avoided) {
                copy.ops[self.op_at[address as usize] as usize].action = Action::Leave;
            }
        }
        copy
    }

    /// Makes the interpreter pause ahead of the statement at `address`.
    #[cfg(feature = "jit")]
    pub fn watch(&mut self, address: Address) {
        let index = self.op_at[address as usize] as usize;
        let Some(op) = self.ops.get_mut(index) else { return };
        op.action = Action::Watched;
        // The statement before it may be fused with it, and would run past.
        if let Some(before) = self.ops[..index].last().filter(|op| op.action.is_fused())
            && !self.is_watched(before.address)
        {
            let first = self.op_at[before.address as usize] as usize;
            self.ops[first].action = Action::Leave;
        }
    }

    pub fn is_watched(&self, address: Address) -> bool {
        let op = self.ops.get(self.op_at[address as usize] as usize);
        op.is_some_and(|op| matches!(op.action, Action::Watched))
    }
}
