//! Liveness analysis: which variables the graph may still read, from the start of each node.

use enkel_bytecode::flow::{Analysis, Direction, solve};
use fixedbitset::FixedBitSet;

use crate::jit::HashMap;
use crate::jit::graph::{Exit, Graph, NodeId, RVAL, Step, Var};

pub(super) struct Liveness {
    /// The bit of each variable that the graph sets.
    bits: HashMap<Var, usize>,
    /// For each node. A node that is not here is taken to read everything.
    live: Vec<Option<FixedBitSet>>,
}

impl Liveness {
    pub fn of(graph: &Graph) -> Liveness {
        let mut bits = HashMap::default();
        for step in graph.nodes.iter().flat_map(|node| &node.steps) {
            if let Step::Set(var) = *step {
                let next = bits.len();
                bits.entry(var).or_insert(next);
            }
        }
        let mut reads = Reads::of(graph, &bits);
        let mut live = solve(graph, &mut reads).unwrap_or_default();
        for (node, live) in live.iter_mut().enumerate() {
            live.iter_mut().for_each(|live| reads.transfer(node, live));
        }
        Liveness { bits, live }
    }

    /// Whether a step may read the value that `var` has at the start of `node`.
    pub fn is_read(&self, var: Var, node: NodeId) -> bool {
        match (self.bits.get(&var), self.live.get(node)) {
            (Some(&bit), Some(Some(live))) => live[bit],
            // Temporaries that are newer than this analysis stay within their nodes.
            (None, _) => !matches!(var, Var::Temporary(_)),
            _ => true,
        }
    }

    /// Whether anything may, outside the graph too.
    pub fn is_needed(&self, var: Var, node: NodeId, graph: &Graph) -> bool {
        graph.has_home_in_memory(var) || self.is_read(var, node)
    }
}

/// For each node, the variables that it reads before it sets them, and those that it sets.
struct Reads(Vec<[FixedBitSet; 2]>);

impl Reads {
    fn of(graph: &Graph, bits: &HashMap<Var, usize>) -> Reads {
        let is_passed = |var: Var| var == RVAL || matches!(var, Var::Argument(_));
        let passed = Vec::from_iter(bits.keys().copied().filter(|&var| is_passed(var)));
        let summaries = graph.nodes.iter().map(|node| {
            let [mut read, mut set] = [(); 2].map(|()| FixedBitSet::with_capacity(bits.len()));
            let by_exit = match node.exit {
                Exit::Call { .. } => &passed[..],
                Exit::Return => &[RVAL],
                _ => &[],
            };
            let by_exit = by_exit.iter().map(|&var| Step::Get(var));
            for step in node.steps.iter().copied().chain(by_exit) {
                match step {
                    Step::Get(var) => read.extend(bits.get(&var).copied().filter(|&bit| !set[bit])),
                    Step::Set(var) => set.insert(bits[&var]),
                    _ => {}
                }
            }
            [read, set]
        });
        Reads(summaries.collect())
    }
}

impl Analysis for Reads {
    type Fact = FixedBitSet;
    const DIRECTION: Direction = Direction::Backward;

    fn start(&self, node: NodeId) -> FixedBitSet {
        FixedBitSet::with_capacity(self.0[node][0].len())
    }

    fn join(&self, live: &mut FixedBitSet, other: &FixedBitSet) {
        live.union_with(other);
    }

    fn transfer(&self, node: NodeId, live: &mut FixedBitSet) {
        let [read, set] = &self.0[node];
        live.difference_with(set);
        live.union_with(read);
    }
}
