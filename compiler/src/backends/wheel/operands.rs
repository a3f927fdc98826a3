//! The plan's stack, simulated while compiling, so that pushes and pops take few commands.
//!
//! A push only notes where the value is. It is copied to its slot, a cell of the frame above the
//! locals, when that place is about to change.

use super::Generator;
use super::command::Operand;

/// A value with this many above it goes to its slot in any case, so that no search is long.
const MOST_UNCOPIED: usize = 8;

impl Generator<'_> {
    pub(super) fn push(&mut self, operand: Operand) {
        if let Some(depth) = self.operands.len().checked_sub(MOST_UNCOPIED) {
            self.copy_to_slot(depth);
        }
        self.operands.push(operand);
    }

    pub(super) fn pop(&mut self) -> Operand {
        self.operands.pop().expect("the plan pops only what it has pushed")
    }

    pub(super) fn pop_into(&mut self, place: Operand) {
        let value = self.pop();
        self.rescue(|operand| operand == place);
        self.set(place, value);
    }

    /// The slot of the value that will be pushed next.
    pub(super) fn next_slot(&self) -> Operand {
        self.slot(self.operands.len())
    }

    /// Copies to their slots the values whose present place `will_change`.
    pub(super) fn rescue(&mut self, will_change: impl Fn(Operand) -> bool) {
        for depth in self.operands.len().saturating_sub(MOST_UNCOPIED)..self.operands.len() {
            if will_change(self.operands[depth]) {
                self.copy_to_slot(depth);
            }
        }
    }

    fn copy_to_slot(&mut self, depth: usize) {
        let slot = self.slot(depth);
        if self.operands[depth] != slot {
            self.set(slot, self.operands[depth]);
            self.operands[depth] = slot;
        }
    }

    fn slot(&self, depth: usize) -> Operand {
        Operand::Local(self.routine.locals.len() + depth)
    }
}
