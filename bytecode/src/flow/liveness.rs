//! Liveness analysis: which variables may still be read before they are written again.

use std::collections::BTreeSet;

use super::variables::{Routine, Var};
use super::{Analysis, Direction, NodeId};
use crate::{Instruction, Opcode};

/// The analysis, for one routine.
pub struct Liveness<'a>(pub &'a Routine);

impl Liveness<'_> {
    /// Turns what is `live` after `instruction` into what is live before it.
    pub fn step(&self, instruction: Instruction, live: &mut BTreeSet<Var>) {
        let Liveness(routine) = self;
        if let Some(written) = Var::written_by(instruction) {
            live.remove(&written);
        } else if let Some(read) = Var::read_by(instruction) {
            live.insert(read);
        } else if instruction.opcode == Opcode::Call {
            live.extend(&routine.any_call.reads);
        }
    }
}

impl Analysis for Liveness<'_> {
    type Fact = BTreeSet<Var>;
    const DIRECTION: Direction = Direction::Backward;

    /// After a return, the caller may read globals.
    fn start(&self, block: NodeId) -> BTreeSet<Var> {
        let Liveness(routine) = self;
        match routine.instructions(block).next_back() {
            Some((_, last)) if last.opcode == Opcode::Ret => routine.live_at_return.clone(),
            _ => BTreeSet::new(),
        }
    }

    /// A variable is live if it is live on any path.
    fn join(&self, live: &mut BTreeSet<Var>, other: &BTreeSet<Var>) {
        live.extend(other);
    }

    fn transfer(&self, block: NodeId, live: &mut BTreeSet<Var>) {
        for (_, instruction) in self.0.instructions(block).rev() {
            self.step(instruction, live);
        }
    }
}
