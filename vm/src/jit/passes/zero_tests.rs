//! Canonical tests: a branch on `x` becomes one on `x # 0`, so later stages meet only comparisons.
//!
//! ```text
//! if x then   =>   if x # 0 then
//! ```

use enkel_bytecode::Opcode;

use crate::jit::graph::{Exit, Graph, Step, opposite};

pub(super) fn compare_with_zero(graph: &mut Graph) {
    for node in graph.nodes.iter_mut().filter(|node| matches!(node.exit, Exit::Branch(..))) {
        let is_truth_value = match node.steps.iter().rfind(|step| !matches!(step, Step::Line(_))) {
            Some(Step::Do(instruction, _)) => opposite(instruction.opcode).is_some(),
            last => matches!(last, Some(Step::HasRoom(_))),
        };
        if !is_truth_value {
            node.steps.extend([Step::Push(0), Step::pure(Opcode::Neq)]);
        }
    }
}
