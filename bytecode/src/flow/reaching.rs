//! Reaching definitions: which assignments may have given each variable its present value.

use std::collections::BTreeSet;

use super::variables::{Routine, Var};
use super::{Analysis, Direction, NodeId};
use crate::{Address, Opcode};

/// A variable, and the store or call that set it. `None` stands for its value on entry.
pub(crate) type Definition = (Var, Option<Address>);

pub(crate) struct ReachingDefinitions<'a>(pub &'a Routine);

impl Analysis for ReachingDefinitions<'_> {
    type Fact = BTreeSet<Definition>;
    const DIRECTION: Direction = Direction::Forward;

    fn start(&self, _: NodeId) -> BTreeSet<Definition> {
        self.0.variables.iter().map(|&variable| (variable, None)).collect()
    }

    /// A definition reaches if it does on any path.
    fn join(&self, reaching: &mut BTreeSet<Definition>, other: &BTreeSet<Definition>) {
        reaching.extend(other);
    }

    fn transfer(&self, block: NodeId, reaching: &mut BTreeSet<Definition>) {
        let ReachingDefinitions(routine) = self;
        for (address, instruction) in routine.instructions(block) {
            if let Some(written) = Var::written_by(instruction) {
                // A store kills the variable's other definitions.
                let others = (written, None)..=(written, Some(Address::MAX));
                reaching.extract_if(others, |_| true).for_each(drop);
                reaching.insert((written, Some(address)));
            } else if instruction.opcode == Opcode::Call {
                // A call only may write, so it kills none.
                for &written in routine.variables.intersection(&routine.any_call.writes) {
                    reaching.insert((written, Some(address)));
                }
            }
        }
    }
}
