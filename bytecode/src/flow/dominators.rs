//! Dominators: a node dominates another if it lies on every path there from an entry.
//!
//! This is the iterative algorithm of Cooper, Harvey and Kennedy. A node's immediate dominator is
//! the nearest one that all of its predecessors have in common.

use std::ops::Range;

use super::{Graph, NodeId};

/// The search gives up after this many steps for each node. Only tangled jumps take so many.
const PATIENCE: usize = 1_000;

/// The dominator tree of a graph.
pub struct Dominators {
    immediate: Vec<Option<NodeId>>,
    /// With the tree numbered from the top down, the numbers of a node and all that it dominates.
    subtrees: Vec<Range<usize>>,
}

impl Dominators {
    /// `None` if that would take too long.
    pub fn of(graph: &impl Graph) -> Option<Dominators> {
        // Here a node is known by its rank in reverse postorder. Rank 0 stands above all entries.
        let order = graph.reverse_postorder();
        let mut rank_of = vec![0; graph.node_count()];
        for (rank, &node) in (1..).zip(&order) {
            rank_of[node] = rank;
        }
        let mut parents: Vec<Option<usize>> = vec![None; order.len() + 1];
        for &entry in graph.entries() {
            parents[rank_of[entry]] = Some(0);
        }

        let predecessors = graph.predecessors();
        let mut patience = PATIENCE * order.len();
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (rank, &node) in (1..).zip(&order) {
                // Nothing can come between a node and rank 0, once that is its parent.
                let mut common = parents[rank].filter(|&parent| parent == 0);
                // The latest first, or a long `else if` would climb the tree once for each branch.
                for other in predecessors[node].iter().rev().map(|&from| rank_of[from]) {
                    if parents[other].is_some() && common != Some(0) {
                        let so_far = common.unwrap_or(other);
                        common = Some(common_ancestor(&parents, so_far, other, &mut patience)?);
                    }
                }
                has_changed |= common != parents[rank];
                parents[rank] = common;
            }
        }
        Some(Dominators::numbered(graph.node_count(), &order, &parents))
    }

    fn numbered(node_count: usize, order: &[NodeId], parents: &[Option<usize>]) -> Dominators {
        let parent = |rank: usize| parents[rank].unwrap_or(0);
        let mut sizes = vec![1; parents.len()];
        for rank in (1..parents.len()).rev() {
            sizes[parent(rank)] += sizes[rank];
        }
        let mut tree =
            Dominators { immediate: vec![None; node_count], subtrees: vec![0..0; node_count] };
        let mut next_number = vec![0; parents.len()];
        for (rank, &node) in (1..).zip(order) {
            let number = next_number[parent(rank)];
            next_number[parent(rank)] += sizes[rank];
            next_number[rank] = number + 1;
            tree.subtrees[node] = number..number + sizes[rank];
            tree.immediate[node] = parent(rank).checked_sub(1).map(|place| order[place]);
        }
        tree
    }

    /// The nearest dominator of `node` other than itself.
    pub fn immediate(&self, node: NodeId) -> Option<NodeId> {
        self.immediate[node]
    }

    /// Whether `node` can be reached, but not without passing `dominator`. A node dominates itself.
    pub fn dominates(&self, dominator: NodeId, node: NodeId) -> bool {
        let subtree = &self.subtrees[node];
        !subtree.is_empty() && self.subtrees[dominator].contains(&subtree.start)
    }
}

/// A parent has a lower rank than its child, so it is always the higher rank that has to climb.
fn common_ancestor(
    parents: &[Option<usize>],
    mut one: usize,
    mut other: usize,
    patience: &mut usize,
) -> Option<usize> {
    loop {
        *patience = patience.checked_sub(1)?;
        if one > other {
            one = parents[one]?;
        } else if other > one {
            other = parents[other]?;
        } else {
            return Some(one);
        }
    }
}
