//! Constant propagation: which variables have one known value, whatever path was taken.

use std::collections::BTreeMap;

use super::variables::{Routine, Var};
use super::{Analysis, Direction, NodeId};
use crate::{Instruction, Opcode};

/// The analysis, for one routine.
pub struct Constants<'a>(pub &'a Routine);

impl Constants<'_> {
    /// Runs `instruction` on a stack where `None` is a value that is not known.
    pub fn step(
        &self,
        instruction: Instruction,
        stack: &mut Vec<Option<i32>>,
        known: &mut BTreeMap<Var, i32>,
    ) {
        let Constants(routine) = self;
        let opcode = instruction.opcode;
        let b = if opcode.pops() >= 1 { stack.pop().flatten() } else { None };
        let a = if opcode.pops() == 2 { stack.pop().flatten() } else { None };
        if let Some(written) = Var::written_by(instruction) {
            match b {
                Some(value) => known.insert(written, value),
                None => known.remove(&written),
            };
        } else if let Some(read) = Var::read_by(instruction) {
            stack.push(known.get(&read).copied());
        } else if opcode == Opcode::Call {
            known.retain(|variable, _| !routine.any_call.writes.contains(variable));
        } else if opcode.pushes() == 1 {
            stack.push(match (opcode, a, b) {
                (Opcode::Set, _, _) => Some(instruction.operand),
                (Opcode::Umin, _, Some(b)) => Some(b.wrapping_neg()),
                (_, Some(a), Some(b)) => opcode.apply(a, b),
                _ => None,
            });
        }
    }
}

impl Analysis for Constants<'_> {
    /// A variable that is missing is no constant.
    type Fact = BTreeMap<Var, i32>;
    const DIRECTION: Direction = Direction::Forward;

    fn start(&self, _: NodeId) -> BTreeMap<Var, i32> {
        self.0.zero_at_entry.iter().map(|&variable| (variable, 0)).collect()
    }

    /// A constant stays one only if both paths agree.
    fn join(&self, known: &mut BTreeMap<Var, i32>, other: &BTreeMap<Var, i32>) {
        known.retain(|variable, value| other.get(variable) == Some(value));
    }

    fn transfer(&self, block: NodeId, known: &mut BTreeMap<Var, i32>) {
        let mut stack = Vec::new();
        for (_, instruction) in self.0.instructions(block) {
            self.step(instruction, &mut stack, known);
        }
    }
}
