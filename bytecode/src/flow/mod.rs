//! The control-flow graph, and the classic analyses on it.
//!
//! | Module | Answers |
//! | --- | --- |
//! | `blocks` | Which instructions always run together, and where does control go next? |
//! | `predecessors` | Where does it come from? |
//! | `dominators` | Which blocks lie on every path to this one? |
//! | `loops` | Which natural loops are there, and how do they nest? |
//! | `solver` | What holds at each block, by a data-flow [`Analysis`]? |
//! | `stack_depths`, `frame_sizes` | How much of the stack does the code use? |
//! | `liveness`, `reaching`, `constants` | The data-flow analyses of the `variables`. |
//!
//! Dominators, loops and the solver work on any [`Graph`], so the JIT's own graph uses them too.

mod blocks;
pub(crate) mod constants;
mod dominators;
mod frame_sizes;
pub(crate) mod liveness;
mod loops;
mod predecessors;
pub(crate) mod reaching;
mod solver;
mod stack_depths;
pub(crate) mod variables;

pub use blocks::{Block, Control, FlowGraph};
pub use constants::Constants;
pub use dominators::Dominators;
pub use frame_sizes::FrameSizes;
pub use liveness::Liveness;
pub use loops::{Loop, Loops};
pub use predecessors::Predecessors;
pub use solver::{Analysis, Direction, solve, solve_within};
pub use stack_depths::{Depth, stack_depths};
pub use variables::{CallEffects, Routine, Var};

/// The number of a node in its graph, from 0.
pub type NodeId = usize;

/// A directed graph that control flows through.
pub trait Graph {
    /// How many nodes it has.
    fn node_count(&self) -> usize;

    /// The nodes at which control enters it.
    fn entries(&self) -> &[NodeId];

    /// The nodes that control can go on to.
    fn successors(&self, node: NodeId) -> &[NodeId];

    /// For each node, the nodes that control can come from.
    fn predecessors(&self) -> Predecessors {
        Predecessors::of(self)
    }

    /// The nodes that can be reached. Each comes after its predecessors, except around a loop.
    fn reverse_postorder(&self) -> Vec<NodeId> {
        let mut is_seen = vec![false; self.node_count()];
        let mut finished = Vec::new();
        // A depth-first search with a stack of its own, since a path can be very long.
        let mut path = Vec::new();
        for &entry in self.entries() {
            if !is_seen[entry] {
                is_seen[entry] = true;
                path.push(entry);
            }
            while let Some(&node) = path.last() {
                match self.successors(node).iter().find(|&&next| !is_seen[next]) {
                    Some(&next) => {
                        is_seen[next] = true;
                        path.push(next);
                    }
                    None => finished.extend(path.pop()),
                }
            }
        }
        finished.reverse();
        finished
    }
}
