//! Predecessors: the edges of a graph, followed backwards.

use std::ops::Index;

use super::{Graph, NodeId};

/// For each node, the nodes that control can come from, once for each edge. Only those count that
/// can be reached themselves, and they are in reverse postorder.
#[derive(Default)]
pub struct Predecessors {
    /// All the lists, end to end: a vector for each node would slow the loading of a large program.
    nodes: Vec<NodeId>,
    /// Where each node's list begins, and last of all where the lists end.
    starts: Vec<usize>,
}

impl Predecessors {
    pub(super) fn of(graph: &(impl Graph + ?Sized)) -> Predecessors {
        let order = graph.reverse_postorder();
        let mut starts = vec![0; graph.node_count() + 1];
        for &node in &order {
            for &next in graph.successors(node) {
                starts[next] += 1;
            }
        }
        // Each count becomes the end of its list, which is then filled from the back.
        for node in 1..starts.len() {
            starts[node] += starts[node - 1];
        }
        let mut nodes = vec![0; starts[graph.node_count()]];
        for &node in order.iter().rev() {
            for &next in graph.successors(node) {
                starts[next] -= 1;
                nodes[starts[next]] = node;
            }
        }
        Predecessors { nodes, starts }
    }
}

impl Index<NodeId> for Predecessors {
    type Output = [NodeId];

    fn index(&self, node: NodeId) -> &[NodeId] {
        &self.nodes[self.starts[node]..self.starts[node + 1]]
    }
}
