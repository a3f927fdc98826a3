//! Loop unrolling: a loop of a few rounds, whose number is known, becomes a copy of each round.
//!
//! Its counter is then a constant in each, and all that is worked out from it folds away.
//!
//! ```text
//! d is -1;                                     n is n + A.(i - 1);
//! while d <= 1 do begin                   =>   n is n + A.i;
//!   n is n + A.(i + d); d is d + 1 end         n is n + A.(i + 1); d is 2
//! ```

use enkel_bytecode::flow::{Graph as _, Predecessors};

use super::block_merging::merge_blocks;
use super::loops::{Loop, innermost_loops};
use super::ranges::Facts;
use super::scalar_evolution::Round;
use crate::jit::graph::{Graph, NodeId};
use crate::jit::terms::Term;

const MOST_ROUNDS: usize = 9;
/// The most steps that all copies of a loop may have, and all copies in a graph.
const LARGEST: usize = 500;
const BUDGET: usize = 1_500;
/// Unrolling a loop may make the one around it innermost.
const MOST_LEVELS: usize = 3;

/// How a loop is sure to end, unless it does so earlier.
struct Ending {
    /// The rounds that it completes.
    rounds: usize,
    /// The branch that then leaves it, and by which side.
    node: NodeId,
    side: usize,
}

pub(super) fn unroll_loops(graph: &mut Graph) {
    let mut budget = BUDGET;
    for _ in 0..MOST_LEVELS {
        let (predecessors, mut chosen) = (graph.predecessors(), Vec::new());
        for found in innermost_loops(graph) {
            if found.usual_rounds(graph) > 0.0
                && let Some(ending) = ending(graph, &found, &predecessors)
                && let size = ending.rounds * found.size(graph)
                && size <= LARGEST.min(budget)
            {
                budget -= size;
                chosen.push((found, ending));
            }
        }
        if chosen.is_empty() {
            return;
        }
        chosen.iter().for_each(|(found, ending)| unroll(graph, found, ending));
        merge_blocks(graph);
    }
}

/// Looks for a test in each round that compares a counter with a constant, and plays it through.
fn ending(graph: &Graph, found: &Loop, predecessors: &Predecessors) -> Option<Ending> {
    let mut entries = predecessors[found.header()].iter().filter(|it| !found.nodes.contains(it));
    let (Some(&entry), None) = (entries.next(), entries.next()) else { return None };
    // A call might change the counter after it was set.
    let before = Facts::after(Some(&graph.nodes[entry]).filter(|node| !node.is_call())?);
    let round = Round::of(graph, found)?;
    let first = |term| match &round.terms[term] {
        Term::Start(var) => before.value(*var),
        Term::Sum(number, summands) => match summands[..] {
            [] => Some(*number),
            [(counter, 1)] => match round.terms[counter] {
                Term::Start(var) => Some(before.value(var)?.wrapping_add(*number)),
                _ => None,
            },
            _ => None,
        },
        _ => None,
    };
    let in_round = |term, rounds: usize| {
        Some(first(term)?.wrapping_add(round.stride(term)?.wrapping_mul(rounds as i32)))
    };
    round.exits.iter().find_map(|(node, path)| {
        let [(condition, leaves_if)] = path[..] else { return None };
        let Term::Apply(comparison, a, b) = round.terms[condition] else { return None };
        let holds = |rounds| comparison.apply(in_round(a, rounds)?, in_round(b, rounds)?);
        let rounds = (0..=MOST_ROUNDS).find(|&rounds| holds(rounds) == Some(leaves_if.into()))?;
        Some(Ending { rounds, node: *node, side: usize::from(!leaves_if) })
    })
}

/// The loop's own nodes become the first round. Each round goes back to the header of the next.
fn unroll(graph: &mut Graph, found: &Loop, ending: &Ending) {
    let originals = Vec::from_iter(found.nodes.iter().map(|&id| graph.nodes[id].clone()));
    let mut rounds = vec![found.nodes.clone()];
    for _ in 0..ending.rounds {
        rounds.push(originals.iter().map(|node| graph.add(node.clone())).collect());
    }
    for (number, copies) in rounds.iter().enumerate() {
        let next_header = rounds.get(number + 1).unwrap_or(copies)[0];
        for (&original, &copy) in found.nodes.iter().zip(copies) {
            let node = &mut graph.nodes[copy];
            node.loops = node.loops.saturating_sub(1);
            for next in node.exit.successors_mut() {
                match found.nodes.iter().position(|it| it == next) {
                    Some(0) => *next = next_header,
                    Some(place) => *next = copies[place],
                    None => {}
                }
            }
            if original == ending.node {
                node.decide(if number == ending.rounds { ending.side } else { 1 - ending.side });
            }
        }
    }
}
