//! Register promotion: which variables a function keeps in registers, and not in memory.
//!
//! ```text
//! load i; add 1; store i   =>   add 1 to the register of i
//! ```

use std::collections::BTreeMap;

use crate::jit::graph::{Exit, Graph, Step, Var};
use crate::jit::summaries::Summaries;

/// A set of promoted variables fits in this many bits. The least used of the rest stay in memory.
const MOST_PROMOTED: usize = 64;
/// Cranelift's work grows with variables times nodes, so a large graph gets fewer.
const MOST_WORK: usize = 20_000;

#[derive(Default)]
struct Usage {
    weight: u64,
    is_written: bool,
}

/// A variable is promoted if it is used more often than it would have to be written back and read
/// again: at the function's ends, and around the calls that use it.
pub(super) fn promote(graph: &Graph, summaries: &Summaries) -> Vec<Var> {
    let mut usages: BTreeMap<Var, Usage> = BTreeMap::new();
    let mut calls = Vec::new();
    for node in graph.order().into_iter().map(|node| &graph.nodes[node]) {
        let weight = 8_u64.pow(node.loops.min(8));
        for step in &node.steps {
            if let Step::Get(var) | Step::Set(var) = *step
                && graph.has_home_in_memory(var)
            {
                let usage = usages.entry(var).or_default();
                usage.weight += weight;
                usage.is_written |= matches!(step, Step::Set(_));
            }
        }
        if let Exit::Call { callee, .. } = node.exit {
            calls.push((summaries.effects(callee), weight));
        }
    }

    let gain = |(var, Usage { weight, is_written }): (Var, Usage)| {
        let around_calls = calls.iter().map(|&(effects, weight)| {
            let stores = is_written && effects.uses.contains(var);
            weight * (u64::from(stores) + u64::from(effects.writes.contains(var)))
        });
        // Cranelift itself avoids the repeated loads of code that has no loop.
        Some((weight.checked_sub(8 + around_calls.sum::<u64>())?, var))
    };
    let mut gains: Vec<(u64, Var)> = usages.into_iter().filter_map(gain).collect();
    gains.sort();
    let most = (MOST_WORK / graph.nodes.len()).clamp(4, MOST_PROMOTED);
    gains.into_iter().rev().take(most).map(|(_, var)| var).collect()
}
