//! The worklist solver for data-flow analysis: facts spread along edges until none changes.

use super::{Graph, NodeId, Predecessors};

/// The way in which facts spread.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    /// With the flow of control: a fact tells of the past.
    Forward,
    /// Against it: a fact tells of the future.
    Backward,
}

/// A data-flow analysis is a direction, a join and a transfer function.
pub trait Analysis {
    /// What is known at one point.
    type Fact: Clone + PartialEq;
    /// The way in which that spreads.
    const DIRECTION: Direction;
    /// The solver gives up after this many sweeps. Each level of nested loops may take one.
    const MOST_SWEEPS: usize = 100;

    /// The first fact. Going forward, only the entries get one: what holds before them. Going
    /// backward, every node does: what holds after it, if nothing follows.
    fn start(&self, node: NodeId) -> Self::Fact;

    /// Where two paths meet: makes `fact` true of `other`'s path too.
    fn join(&self, fact: &mut Self::Fact, other: &Self::Fact);

    /// Carries `fact` through a node, in the analysis's direction.
    fn transfer(&self, node: NodeId, fact: &mut Self::Fact);

    /// Carries it on along the edge with this `number`, forward. `None` if that is never taken.
    fn along_edge(&self, _node: NodeId, _number: usize, fact: &Self::Fact) -> Option<Self::Fact> {
        Some(fact.clone())
    }

    /// Called when a loop has changed the fact at `node`. An analysis whose facts could change
    /// for ever has to jump ahead here.
    fn widen(&mut self, _node: NodeId, _old: &Self::Fact, _new: &mut Self::Fact) {}
}

/// The fact that flows into each node: at its start if forward, and at its end if backward. A node
/// that is never reached has none. `None` if the facts do not settle in time.
pub fn solve<A: Analysis>(graph: &impl Graph, analysis: &mut A) -> Option<Vec<Option<A::Fact>>> {
    solve_within(A::MOST_SWEEPS, graph, analysis)
}

/// The same, for a caller with less patience than the analysis.
pub fn solve_within<A: Analysis>(
    most_sweeps: usize,
    graph: &impl Graph,
    analysis: &mut A,
) -> Option<Vec<Option<A::Fact>>> {
    let is_forward = A::DIRECTION == Direction::Forward;
    let mut order = graph.reverse_postorder();
    let mut predecessors = Predecessors::default();
    if !is_forward {
        order.reverse();
        predecessors = graph.predecessors();
    }

    let mut facts = vec![None; graph.node_count()];
    // The worklist. It is swept in an order that brings most facts to a node before its turn.
    let mut is_due = vec![false; graph.node_count()];
    for &node in if is_forward { graph.entries() } else { &order } {
        facts[node] = Some(analysis.start(node));
        is_due[node] = true;
    }

    for _ in 0..most_sweeps {
        let mut has_had_turn = vec![false; graph.node_count()];
        for &node in &order {
            has_had_turn[node] = true;
            if !std::mem::take(&mut is_due[node]) {
                continue;
            }
            let mut fact = facts[node].clone()?;
            analysis.transfer(node, &mut fact);
            let neighbours = if is_forward { graph.successors(node) } else { &predecessors[node] };
            for (number, &next) in neighbours.iter().enumerate() {
                let Some(mut new) = analysis.along_edge(node, number, &fact) else { continue };
                if let Some(old) = &facts[next] {
                    analysis.join(&mut new, old);
                    if new == *old {
                        continue;
                    }
                    if has_had_turn[next] {
                        analysis.widen(next, old, &mut new);
                    }
                }
                facts[next] = Some(new);
                is_due[next] = true;
            }
        }
        if !is_due.contains(&true) {
            return Some(facts);
        }
    }
    None
}
