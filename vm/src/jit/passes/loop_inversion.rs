//! Loop inversion: the jump back to a loop's test becomes a copy of the test. That makes one jump
//! a round, and not two.
//!
//! ```text
//! while i < n do S   =>   if i < n then do S while i < n
//! ```

use crate::jit::graph::{Exit, Graph};

/// The longest test, in steps, that is copied to the end of its loop.
const LONGEST_TEST: usize = 24;

pub(super) fn invert_loops(graph: &mut Graph) {
    let mut is_earlier = vec![false; graph.nodes.len()];
    for node in graph.order() {
        if let Exit::Goto(top) = graph.nodes[node].exit
            && is_earlier[top]
            && matches!(graph.nodes[top].exit, Exit::Branch(..))
            && graph.nodes[top].size() <= LONGEST_TEST
        {
            let test = graph.nodes[top].clone();
            graph.nodes[node].steps.extend(test.steps);
            graph.nodes[node].exit = test.exit;
        }
        is_earlier[node] = true;
    }
}
