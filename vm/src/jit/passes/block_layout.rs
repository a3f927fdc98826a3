//! Block layout: what follows a branch in memory is the side that stays in the loop, or the likelier.
//!
//! Cranelift lays a branch's second side next, and keeps the first together with a backward jump.
//! It also reads from that order how deep in loops a block is, when it chooses what to spill.
//!
//! ```text
//!     if likely then goto Y            if not likely then goto N
//!     N; goto L                   =>   Y; goto L
//! Y:  Y                            N:  N
//! ```

use enkel_bytecode::flow::Loops;

use crate::jit::graph::{Exit, Graph, Node, Step, opposite};

pub(super) fn lay_out_blocks(graph: &mut Graph) {
    let Some(loops) = Loops::of(graph) else { return };
    let depth = |node| loops.around(node).take(16).count();
    let mut is_earlier = vec![false; graph.nodes.len()];
    for node in graph.order() {
        is_earlier[node] = true;
        let Exit::Branch(sides, odds) = graph.nodes[node].exit else { continue };
        let claim = |side: usize| {
            (!is_earlier[sides[side]], depth(sides[side]).min(depth(node)), odds.of_side(side))
        };
        if claim(0) > claim(1) {
            swap_sides(&mut graph.nodes[node]);
        }
    }
}

fn swap_sides(node: &mut Node) {
    if let Some(opposite) = node.split_test().1.and_then(opposite)
        && let (Some(test), Exit::Branch(sides, odds)) = (node.steps.last_mut(), &mut node.exit)
    {
        *test = Step::pure(opposite);
        sides.reverse();
        odds.holds = 1.0 - odds.holds;
    }
}
