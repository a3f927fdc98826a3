//! The innermost loops of a graph, which are those that the loop passes work on.

use enkel_bytecode::flow::Loops;

use crate::jit::graph::{Exit, Graph, Node, NodeId, Step};

/// A loop with more steps is left as it is.
const LARGEST: usize = 500;

pub(super) struct Loop {
    /// In reverse postorder, so the header is first.
    pub nodes: Vec<NodeId>,
}

/// Those that are small, call nothing, and have no values on the stack between their nodes.
pub(super) fn innermost_loops(graph: &Graph) -> Vec<Loop> {
    let Some(loops) = Loops::of(graph) else { return Vec::new() };
    let mut found = Vec::from_iter(loops.all().iter().map(|_| Some(Loop { nodes: Vec::new() })));
    for outer in loops.all().iter().filter_map(|inner| inner.outer) {
        found[outer] = None;
    }
    for node in graph.order() {
        if let Some(Some(around)) = loops.around(node).next().map(|it| &mut found[it]) {
            around.nodes.push(node);
        }
    }
    let is_plain = |node: &Node| node.depth == 0 && !node.is_call();
    let is_fit = |found: &Loop| {
        found.size(graph) <= LARGEST && found.nodes.iter().all(|&id| is_plain(&graph.nodes[id]))
    };
    found.into_iter().flatten().filter(is_fit).collect()
}

impl Loop {
    pub fn header(&self) -> NodeId {
        self.nodes[0]
    }

    /// Its steps and its jumps.
    pub fn size(&self, graph: &Graph) -> usize {
        self.nodes.iter().map(|&node| 1 + graph.nodes[node].size()).sum()
    }

    /// How many rounds it makes on average, by the profile: none if that has not seen it.
    pub fn usual_rounds(&self, graph: &Graph) -> f32 {
        // Without a profile, a loop over arrays is taken to be long. Any other stays as it was
        // written, which is what a reader of `--engine jit --show-ssa` expects to find.
        if !graph.is_profiled {
            let mut steps = self.nodes.iter().flat_map(|&node| &graph.nodes[node].steps);
            return if steps.any(|step| step.is_access()) { f32::INFINITY } else { 0.0 };
        }
        let (mut rounds, mut departures) = (0.0_f32, 0.0);
        for &node in &self.nodes {
            let Exit::Branch(sides, odds) = graph.nodes[node].exit else { continue };
            rounds = rounds.max(odds.count as f32);
            for side in (0..2).filter(|&side| !self.nodes.contains(&sides[side])) {
                departures += odds.count as f32 * odds.of_side(side);
            }
        }
        if rounds > 0.0 { rounds / departures } else { 0.0 }
    }

    /// Puts a node with these steps on the ways into the loop, and gives it.
    pub fn add_preheader(&mut self, graph: &mut Graph, steps: Vec<Step>) -> NodeId {
        // The header moves, so that no edge from outside has to be found.
        let old = self.header();
        let new = graph.add(graph.nodes[old].clone());
        self.nodes[0] = new;
        self.redirect(graph, old, new);
        let preheader = &mut graph.nodes[old];
        (preheader.steps, preheader.exit) = (steps, Exit::Goto(new));
        preheader.loops = preheader.loops.saturating_sub(1);
        old
    }

    /// Puts a node with these steps on the ways back to the header, and gives it.
    pub fn add_latch(&mut self, graph: &mut Graph, steps: Vec<Step>) -> NodeId {
        let header = self.header();
        let latch = graph.add(Node { steps, exit: Exit::Goto(header), ..graph.nodes[header] });
        self.redirect(graph, header, latch);
        self.nodes.push(latch);
        latch
    }

    fn redirect(&self, graph: &mut Graph, from: NodeId, to: NodeId) {
        for &node in &self.nodes {
            let edges = graph.nodes[node].exit.successors_mut().iter_mut();
            edges.filter(|next| **next == from).for_each(|next| *next = to);
        }
    }
}
