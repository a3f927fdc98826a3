//! Block merging: a node joins the only one that leads to it. Cranelift does not change control flow.

use super::graph::{Exit, Graph};

pub(super) fn merge_blocks(graph: &mut Graph) {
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
