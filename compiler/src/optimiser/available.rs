//! Available expressions: which variables hold the value of an expression, whatever path was taken.
//!
//! After `x is a + b`, `x` holds `a + b` until one of the three is written. A copy, `x is y`, is
//! the simplest case.

use std::collections::BTreeMap;
use std::ops::Range;

use enkel_bytecode::Opcode::{Call, Getc, Ldarg, Rload, Rstore};
use enkel_bytecode::flow::{Analysis, Direction, NodeId, Routine, Var};

use super::expressions::{LONGEST_EXPRESSION, ops, reads, runs};
use super::flow::extent;
use crate::code::Item;

pub struct Available<'a> {
    code: &'a [Item],
    routine: &'a Routine,
    runs: Vec<Range<usize>>,
}

/// The code of an expression.
#[derive(Clone, Copy)]
pub struct Expression<'a>(pub &'a [Item]);

impl PartialEq for Expression<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.0.len() == other.0.len() && ops(self.0).eq(ops(other.0))
    }
}

impl Expression<'_> {
    fn reads(self, variable: Var) -> bool {
        reads(self.0).any(|read| read == variable)
    }

    fn reads_a_cell(self) -> bool {
        ops(self.0).any(|op| op.instruction().opcode == Rload)
    }
}

/// What each variable holds.
pub type Held<'a> = BTreeMap<Var, Expression<'a>>;

impl<'a> Available<'a> {
    pub fn new(code: &'a [Item], routine: &'a Routine) -> Self {
        Available { code, routine, runs: runs(code) }
    }

    /// Turns what is `held` before the item at `place` into what is held after it.
    pub fn step(&self, place: usize, held: &mut Held<'a>) {
        let instruction = self.code[place].op.instruction();
        if let Some(written) = Var::written_by(instruction) {
            held.retain(|&holder, value| holder != written && !value.reads(written));
            let value = Expression(&self.code[self.runs[place].start..place]);
            if is_repeatable(value.0) && !value.reads(written) {
                held.insert(written, value);
            }
        } else if instruction.opcode == Rstore {
            held.retain(|_, value| !value.reads_a_cell());
        } else if instruction.opcode == Call {
            let may_change = |variable| self.routine.any_call.writes.contains(&variable);
            held.retain(|&holder, value| {
                !may_change(holder) && !reads(value.0).any(may_change) && !value.reads_a_cell()
            });
        }
    }
}

impl<'a> Analysis for Available<'a> {
    type Fact = Held<'a>;
    const DIRECTION: Direction = Direction::Forward;

    fn start(&self, _: NodeId) -> Held<'a> {
        Held::new()
    }

    /// An expression is available only if it is on both paths.
    fn join(&self, held: &mut Held<'a>, other: &Held<'a>) {
        held.retain(|holder, value| other.get(holder) == Some(value));
    }

    fn transfer(&self, block: NodeId, held: &mut Held<'a>) {
        for place in extent(&self.routine.graph, block) {
            self.step(place, held);
        }
    }
}

/// Whether the same variables and cells give the same value again. If so, and it did not fault the
/// first time, it would not the second.
fn is_repeatable(expression: &[Item]) -> bool {
    expression.len() <= LONGEST_EXPRESSION
        && ops(expression).all(|op| !matches!(op.instruction().opcode, Getc | Ldarg))
}
