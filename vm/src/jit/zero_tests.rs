//! Canonical tests: a branch on `x` becomes one on `x # 0`, so later stages meet only comparisons.

use enkel_bytecode::Instruction;
use enkel_bytecode::Opcode::{Eq, Gq, Gt, Lq, Lt, Neq};

use super::graph::{Exit, Graph, Step};

pub(super) fn compare_with_zero(graph: &mut Graph) {
    for node in graph.nodes.iter_mut().filter(|node| matches!(node.exit, Exit::Branch(_))) {
        let is_truth_value = matches!(
            node.steps.iter().rfind(|step| !matches!(step, Step::Line(_))),
            Some(
                Step::Do(Instruction { opcode: Eq | Neq | Lt | Lq | Gt | Gq, .. }, _)
                    | Step::HasRoom(_)
            )
        );
        if !is_truth_value {
            // A comparison cannot stop the run, so any site will do.
            node.steps
                .extend([Step::Push(0), Step::Do(Instruction { opcode: Neq, operand: 0 }, 0)]);
        }
    }
}
