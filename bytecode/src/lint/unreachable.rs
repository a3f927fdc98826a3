//! Unreachable code: the runs of instructions that no path leads to.

use super::{Code, Finding, Role, Step};
use crate::Address;
use crate::flow::{FlowGraph, Graph};

pub(super) fn runs(code: &Code, graph: &FlowGraph) -> Vec<Finding> {
    let mut is_reached = vec![false; code.steps.len()];
    for id in graph.reverse_postorder() {
        let block = graph.blocks()[id];
        is_reached[block.start as usize..=block.last as usize].fill(true);
    }
    let (mut findings, mut start) = (Vec::new(), 0);
    for run in is_reached.chunk_by(|one, next| one == next) {
        let steps = &code.steps[start..start + run.len()];
        if !run[0]
            && let Some(first) = steps.iter().position(does_work)
            && let Some(last) = steps.iter().rposition(does_work)
            && !is_unused_procedure(steps, first)
        {
            let [at, last] = [first, last].map(|offset| (start + offset) as Address);
            findings.push(Finding::Unreachable { at, last });
        }
        start += run.len();
    }
    findings
}

fn does_work(step: &Step) -> bool {
    !matches!(step.role, Role::Filler | Role::Return | Role::Stop | Role::End)
}

/// A procedure that nothing calls is the programmer's affair, and no mistake of the generator's.
fn is_unused_procedure(steps: &[Step], first: usize) -> bool {
    steps[..=first].iter().any(|step| step.has_label)
        && steps[first..].iter().any(|step| step.role == Role::Return)
}
