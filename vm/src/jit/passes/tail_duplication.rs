//! Tail duplication: the usual way through a loop gets its own copy of the loop's last few steps.
//!
//! It then goes straight back to the top, and not by way of a jump to where the ways meet.
//!
//! ```text
//! top: if A.i # 0 then goto L          top: if A.i = 0 then goto R
//!      S                         =>         i is i + 1; if i < n then goto top; goto done
//! L:   i is i + 1                      R:   S
//!      if i < n then goto top               i is i + 1; if i < n then goto top
//! ```

use crate::jit::graph::{Exit, Graph};

/// The most steps in a copy.
const LONGEST: usize = 12;

pub(super) fn duplicate_tails(graph: &mut Graph) {
    let order = graph.order();
    let mut ranks = vec![0; graph.nodes.len()];
    order.iter().enumerate().for_each(|(rank, &node)| ranks[node] = rank);
    let mut edges = graph.edges_into();
    let is_tail = Vec::from_iter(graph.nodes.iter().enumerate().map(|(id, node)| {
        let goes_back = node.exit.successors().iter().any(|&next| ranks[next] < ranks[id]);
        let is_seen = matches!(node.exit, Exit::Branch(_, odds) if odds.count > 0);
        goes_back && is_seen && node.size() <= LONGEST
    }));
    for node in order {
        let Exit::Branch(sides, odds) = graph.nodes[node].exit else { continue };
        let Some(side) = (0..2).find(|&side| odds.of_side(side) > 0.5) else { continue };
        let next = sides[side];
        if is_tail[next] && edges[next] > 1 && ranks[next] > ranks[node] {
            edges[next] -= 1;
            graph.nodes[node].exit.successors_mut()[side] = graph.add(graph.nodes[next].clone());
        }
    }
}
