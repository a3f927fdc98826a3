//! One procedure as the data-flow analyses see it: its blocks, and the variables that they use.
//!
//! The analyses look at a procedure alone. Of a call they know only that it may read each global
//! that some procedure reads, and write each that some procedure writes.

use std::collections::{BTreeMap, BTreeSet};

use super::{FlowGraph, Graph, NodeId};
use crate::{Address, Instruction, Opcode, Program};

/// A local or a global, by its index. A parameter is a local, which its procedure's first
/// instructions assign. Argument memory and array cells are not followed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Var {
    Local(u32),
    Global(u32),
}

impl Var {
    pub fn read_by(instruction: Instruction) -> Option<Var> {
        match instruction.opcode {
            Opcode::Ld => Some(Var::Local(instruction.operand.cast_unsigned())),
            Opcode::Load => Some(Var::Global(instruction.operand.cast_unsigned())),
            _ => None,
        }
    }

    pub fn written_by(instruction: Instruction) -> Option<Var> {
        match instruction.opcode {
            Opcode::St => Some(Var::Local(instruction.operand.cast_unsigned())),
            Opcode::Store => Some(Var::Global(instruction.operand.cast_unsigned())),
            _ => None,
        }
    }

    pub fn is_global(self) -> bool {
        matches!(self, Var::Global(_))
    }
}

/// The globals that a call may use.
#[derive(Default)]
pub(crate) struct CallEffects {
    pub reads: BTreeSet<Var>,
    pub writes: BTreeSet<Var>,
    /// Whether some call goes to the start of the main program.
    pub calls_main: bool,
}

impl CallEffects {
    /// `graph` is that of the whole `program`.
    pub fn of(program: &Program, graph: &FlowGraph) -> CallEffects {
        let mut effects = CallEffects::default();
        let mut waiting = Vec::new();
        for (_, Instruction { opcode, operand }) in program.instructions() {
            if opcode == Opcode::Call {
                waiting.push(graph.block_at(operand.cast_unsigned()));
                effects.calls_main |= operand.cast_unsigned() == program.start();
            }
        }
        let mut is_seen = vec![false; graph.node_count()];
        while let Some(id) = waiting.pop() {
            if !std::mem::replace(&mut is_seen[id], true) {
                for (_, instruction) in graph.blocks()[id].instructions(program) {
                    effects.reads.extend(Var::read_by(instruction).filter(|it| it.is_global()));
                    effects.writes.extend(Var::written_by(instruction).filter(|it| it.is_global()));
                }
                waiting.extend(graph.successors(id));
            }
        }
        effects
    }
}

/// A procedure, or the main program.
pub(crate) struct Routine<'a> {
    pub program: &'a Program,
    pub graph: FlowGraph,
    /// Those that its own code names. The analyses speak of no others.
    pub variables: BTreeSet<Var>,
    /// For each of them, the first instruction that names it.
    pub first_uses: BTreeMap<Var, Address>,
    /// What a call may do, whichever procedure it goes to.
    pub any_call: &'a CallEffects,
}

impl<'a> Routine<'a> {
    pub fn new(program: &'a Program, graph: FlowGraph, any_call: &'a CallEffects) -> Routine<'a> {
        let mut first_uses = BTreeMap::new();
        for block in graph.blocks() {
            for (address, instruction) in block.instructions(program) {
                if let Some(variable) = Var::read_by(instruction).or(Var::written_by(instruction)) {
                    first_uses.entry(variable).or_insert(address);
                }
            }
        }
        let variables = first_uses.keys().copied().collect();
        Routine { program, graph, variables, first_uses, any_call }
    }

    /// The address at which it begins.
    pub fn entry(&self) -> Address {
        self.graph.blocks()[self.graph.entries()[0]].start
    }

    pub fn instructions(&self, block: NodeId) -> Vec<(Address, Instruction)> {
        self.graph.blocks()[block].instructions(self.program).collect()
    }
}
