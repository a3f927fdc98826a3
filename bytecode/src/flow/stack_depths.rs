//! Stack depths: how many operands a call has on the stack when each block begins.

use super::{Analysis, Direction, FlowGraph, NodeId, solve};
use crate::{Opcode, Program};

/// A number of operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    /// The same on every path.
    Known(usize),
    /// Two paths disagree, or one pops what it has not pushed. Such code is valid all the same.
    Unknown,
}

impl Depth {
    /// The depth after an instruction.
    pub fn after(self, opcode: Opcode) -> Depth {
        match self {
            Depth::Known(depth) if depth >= opcode.pops() => {
                Depth::Known(depth - opcode.pops() + opcode.pushes())
            }
            _ => Depth::Unknown,
        }
    }
}

/// The depth at the start of each block, if the stack is empty at the entries.
pub fn stack_depths(program: &Program, graph: &FlowGraph) -> Vec<Depth> {
    let depths = solve(graph, &mut StackDepths { program, graph });
    let depths = depths.unwrap_or_else(|| vec![None; graph.blocks().len()]);
    depths.into_iter().map(|depth| depth.unwrap_or(Depth::Unknown)).collect()
}

struct StackDepths<'a> {
    program: &'a Program,
    graph: &'a FlowGraph,
}

impl Analysis for StackDepths<'_> {
    type Fact = Depth;
    const DIRECTION: Direction = Direction::Forward;

    fn start(&self, _: NodeId) -> Depth {
        Depth::Known(0)
    }

    fn join(&self, depth: &mut Depth, other: &Depth) {
        if depth != other {
            *depth = Depth::Unknown;
        }
    }

    fn transfer(&self, block: NodeId, depth: &mut Depth) {
        for (_, instruction) in self.graph.blocks()[block].instructions(self.program) {
            *depth = depth.after(instruction.opcode);
        }
    }
}
