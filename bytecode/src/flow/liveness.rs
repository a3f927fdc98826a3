//! Liveness analysis: which variables may still be read before they are written again.

use std::collections::BTreeSet;

use super::variables::{Routine, Var};
use super::{Analysis, Direction, NodeId};
use crate::Opcode;

pub(crate) struct Liveness<'a>(pub &'a Routine<'a>);

impl Analysis for Liveness<'_> {
    type Fact = BTreeSet<Var>;
    const DIRECTION: Direction = Direction::Backward;

    /// After a return, the caller may read any global.
    fn start(&self, block: NodeId) -> BTreeSet<Var> {
        let Liveness(routine) = self;
        match routine.instructions(block).last() {
            Some((_, last)) if last.opcode == Opcode::Ret => {
                routine.variables.iter().copied().filter(|variable| variable.is_global()).collect()
            }
            _ => BTreeSet::new(),
        }
    }

    /// A variable is live if it is live on any path.
    fn join(&self, live: &mut BTreeSet<Var>, other: &BTreeSet<Var>) {
        live.extend(other);
    }

    fn transfer(&self, block: NodeId, live: &mut BTreeSet<Var>) {
        let Liveness(routine) = self;
        for (_, instruction) in routine.instructions(block).into_iter().rev() {
            if let Some(written) = Var::written_by(instruction) {
                live.remove(&written);
            } else if let Some(read) = Var::read_by(instruction) {
                live.insert(read);
            } else if instruction.opcode == Opcode::Call {
                live.extend(routine.variables.intersection(&routine.any_call.reads));
            }
        }
    }
}
