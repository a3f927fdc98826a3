//! Frame sizes: how many locals each procedure has.
//!
//! No instruction states that number, so it is read off the code: a call needs room for the
//! highest local that it can reach.

use std::cmp::Reverse;

use super::{FlowGraph, Graph};
use crate::{Address, OperandKind, Program};

/// The number of locals for each entry of a program.
pub struct FrameSizes {
    /// By address.
    locals: Vec<u32>,
}

impl FrameSizes {
    /// `graph` is that of the whole `program`.
    pub fn of(program: &Program, graph: &FlowGraph) -> FrameSizes {
        // Each block that uses locals, and how many it needs. The neediest comes first.
        let mut needs = Vec::new();
        for (id, block) in graph.blocks().iter().enumerate() {
            let mut needed = 0;
            for (_, instruction) in block.instructions(program) {
                if instruction.opcode.operand() == OperandKind::Local {
                    needed = needed.max(instruction.operand.cast_unsigned() + 1);
                }
            }
            if needed > 0 {
                needs.push((id, needed));
            }
        }
        needs.sort_unstable_by_key(|&(_, needed)| Reverse(needed));

        // A need spreads back to all that can reach its block. So the first to arrive is the
        // highest, and no block is visited twice.
        let predecessors = graph.predecessors();
        let mut locals = vec![0; program.code().len()];
        let mut waiting = Vec::new();
        for (id, needed) in needs {
            waiting.push(id);
            while let Some(id) = waiting.pop() {
                let known = &mut locals[graph.blocks()[id].start as usize];
                if *known == 0 {
                    *known = needed;
                    waiting.extend(&predecessors[id]);
                }
            }
        }
        FrameSizes { locals }
    }

    /// The number of locals for a call to `entry`.
    #[inline]
    pub fn locals(&self, entry: Address) -> usize {
        self.locals[entry as usize] as usize
    }
}
