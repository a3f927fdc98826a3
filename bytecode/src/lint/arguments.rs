//! The arguments that a procedure reads, and that none of its callers has set.

use std::collections::{HashMap, HashSet};

use super::depths::Depths;
use super::{Code, Finding, Role};
use crate::Address;
use crate::flow::{FlowGraph, NodeId};

/// What is known of the calls to one procedure.
#[derive(Default)]
struct Calls {
    first: Option<Address>,
    callers: HashSet<NodeId>,
    /// The most values that any has on the stack.
    deepest: i64,
}

pub(super) fn unset(code: &Code, graph: &FlowGraph, depths: &Depths) -> Vec<Finding> {
    let steps = || (0..).zip(&code.steps);
    let owner_of = |at: Address| depths.owners[graph.block_at(at)];
    let mut calls: HashMap<NodeId, Calls> = HashMap::new();
    let mut setters: HashMap<i64, HashSet<NodeId>> = HashMap::new();
    for (at, step) in steps() {
        if let Role::SetsArgument(cell) = step.role {
            setters.entry(cell).or_default().extend(owner_of(at));
        }
        if let Some(callee) = step.control.call {
            let known = calls.entry(graph.block_at(callee)).or_default();
            known.first.get_or_insert(at);
            known.callers.extend(owner_of(at));
            known.deepest = known.deepest.max(*depths.at_calls.get(&at).unwrap_or(&i64::MAX));
        }
    }
    for &entry in &code.other_entries {
        calls.remove(&graph.block_at(entry));
    }

    let (mut findings, mut seen) = (Vec::new(), HashSet::new());
    for (at, step) in steps() {
        let (Role::ReadsArgument(cell) | Role::ReadsUnderFrame(cell)) = step.role else { continue };
        let Some(owner) = owner_of(at).filter(|&owner| seen.insert((owner, cell))) else {
            continue;
        };
        let Some(calls) = calls.get(&owner) else { continue };
        let is_set = match step.role {
            Role::ReadsUnderFrame(_) => cell <= calls.deepest,
            _ => setters.get(&cell).is_some_and(|setters| {
                setters.contains(&owner) || !setters.is_disjoint(&calls.callers)
            }),
        };
        if !is_set {
            findings.push(Finding::UnsetArgument { at, call: calls.first });
        }
    }
    findings
}
