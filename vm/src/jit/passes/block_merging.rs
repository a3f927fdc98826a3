//! Block merging: a jump skips the nodes that only jump on, and a node joins the only one that
//! leads to it. Cranelift does not change control flow.
//!
//! ```text
//! A: x is 1; goto B
//! B: goto C            =>   A: x is 1; y is 2
//! C: y is 2
//! ```

use crate::jit::graph::{Exit, Graph};

pub(super) fn merge_blocks(graph: &mut Graph) {
    skip_empty_nodes(graph);
    let edges = graph.edges_into();
    for node in graph.order() {
        while let Exit::Goto(next) = graph.nodes[node].exit
            && edges[next] == 1
        {
            let steps = std::mem::take(&mut graph.nodes[next].steps);
            let exit = std::mem::replace(&mut graph.nodes[next].exit, Exit::Return);
            graph.nodes[node].steps.extend(steps);
            graph.nodes[node].exit = exit;
        }
    }
}

/// From the last node to the first, so that a chain of empty nodes is short when it is met.
fn skip_empty_nodes(graph: &mut Graph) {
    for node in graph.order().into_iter().rev() {
        for side in 0..graph.nodes[node].exit.successors().len() {
            let next = &graph.nodes[graph.nodes[node].exit.successors()[side]];
            if let (0, &Exit::Goto(further)) = (next.size(), &next.exit) {
                graph.nodes[node].exit.successors_mut()[side] = further;
            }
        }
    }
}
