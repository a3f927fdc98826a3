//! A graph goes in, and the variables that it should copy from memory to registers come out.

use std::collections::BTreeMap;

use super::catalogue::Catalogue;
use super::graph::{Exit, Graph, Step, Var};

/// Beyond this many globals, the least used stay in memory. There are no registers for them.
const MOST_GLOBALS: usize = 16;

/// A variable whose home is in memory, but which is kept in a register meanwhile.
#[derive(Clone, Copy)]
pub(super) struct Promoted {
    pub var: Var,
    /// Whether it has to be written back.
    pub is_written: bool,
}

#[derive(Default)]
struct Usage {
    weight: u64,
    is_written: bool,
}

/// A global is promoted if it is used more often than it would have to be written back and read
/// again: at the function's ends, and around the calls that use it. The locals of a region have
/// their home in the interpreter's frame, which no call can see.
pub(super) fn promote(graph: &Graph, catalogue: &Catalogue, is_region: bool) -> Vec<Promoted> {
    let mut usages: BTreeMap<Var, Usage> = BTreeMap::new();
    let mut calls = Vec::new();
    for node in graph.order().into_iter().map(|node| &graph.nodes[node]) {
        let weight = 8_u64.pow(node.loops.min(8));
        for step in node.all_steps() {
            if let Step::Get(var) | Step::Set(var) = *step {
                let usage = usages.entry(var).or_default();
                usage.weight += weight;
                usage.is_written |= matches!(step, Step::Set(_));
            }
        }
        if let Exit::Call { callee, .. } = node.exit {
            calls.push((catalogue.effects(callee), weight));
        }
    }

    let mut globals = Vec::new();
    let mut promoted = Vec::new();
    for (&var, &Usage { weight, is_written }) in &usages {
        match var {
            Var::Local(0, _) if is_region => promoted.push(Promoted { var, is_written }),
            Var::Global(global) if global != super::graph::RVAL => {
                let around_calls = calls.iter().map(|&(effects, weight)| {
                    let stores = is_written && effects.uses.contains(global);
                    weight * (u64::from(stores) + u64::from(effects.writes.contains(global)))
                });
                // Cranelift itself avoids the repeated loads of code that has no loop.
                let gain = weight.saturating_sub(7 + around_calls.sum::<u64>());
                if gain > 0 {
                    globals.push((gain, Promoted { var, is_written }));
                }
            }
            _ => {}
        }
    }
    globals.sort_by_key(|&(gain, _)| std::cmp::Reverse(gain));
    promoted.extend(globals.into_iter().take(MOST_GLOBALS).map(|(_, global)| global));
    promoted
}
