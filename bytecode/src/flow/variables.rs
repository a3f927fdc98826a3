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
pub enum Var {
    /// In the frame of the current call.
    Local(u32),
    /// Shared by all calls.
    Global(u32),
}

impl Var {
    /// The variable that `instruction` pushes.
    pub fn read_by(instruction: Instruction) -> Option<Var> {
        match instruction.opcode {
            Opcode::Ld => Some(Var::Local(instruction.operand.cast_unsigned())),
            Opcode::Load => Some(Var::Global(instruction.operand.cast_unsigned())),
            _ => None,
        }
    }

    /// The variable that `instruction` pops into.
    pub fn written_by(instruction: Instruction) -> Option<Var> {
        match instruction.opcode {
            Opcode::St => Some(Var::Local(instruction.operand.cast_unsigned())),
            Opcode::Store => Some(Var::Global(instruction.operand.cast_unsigned())),
            _ => None,
        }
    }

    /// Whether other procedures can use it too.
    pub fn is_global(self) -> bool {
        matches!(self, Var::Global(_))
    }
}

/// The globals that a call may use.
#[derive(Default)]
pub struct CallEffects {
    /// Those that it may read.
    pub reads: BTreeSet<Var>,
    /// Those that it may write.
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
pub struct Routine {
    /// Its blocks.
    pub graph: FlowGraph,
    /// Their instructions, in order of address.
    code: Vec<(Address, Instruction)>,
    /// Those that its own code names. The analyses speak of no others.
    pub variables: BTreeSet<Var>,
    /// For each of them, the first instruction that names it.
    pub first_uses: BTreeMap<Var, Address>,
    /// Those that are 0 when it begins.
    pub zero_at_entry: BTreeSet<Var>,
    /// Those that its caller may go on to read.
    pub live_at_return: BTreeSet<Var>,
    /// What a call may do to them, whichever procedure it goes to.
    pub any_call: CallEffects,
}

impl Routine {
    /// The part of `program` that `graph` covers.
    pub fn new(program: &Program, graph: FlowGraph, any_call: &CallEffects) -> Routine {
        let code = graph.blocks().iter().flat_map(|block| block.instructions(program)).collect();
        let mut routine = Routine::of_code(code, graph, any_call);
        // Globals start as 0 too, but only the main program sees them before any change.
        if routine.entry() == program.start() && !any_call.calls_main {
            routine.zero_at_entry = routine.variables.clone();
        }
        routine
    }

    /// A procedure that need not be part of a program yet. The analyses look at no address that
    /// is an operand in `code`.
    pub fn of_code(
        code: Vec<(Address, Instruction)>,
        graph: FlowGraph,
        any_call: &CallEffects,
    ) -> Routine {
        let mut first_uses = BTreeMap::new();
        for &(address, instruction) in &code {
            if let Some(variable) = Var::read_by(instruction).or(Var::written_by(instruction)) {
                first_uses.entry(variable).or_insert(address);
            }
        }
        let variables: BTreeSet<Var> = first_uses.keys().copied().collect();
        let (live_at_return, zero_at_entry) = variables.iter().partition(|it| it.is_global());
        let any_call = CallEffects {
            reads: &variables & &any_call.reads,
            writes: &variables & &any_call.writes,
            calls_main: any_call.calls_main,
        };
        Routine { graph, code, variables, first_uses, zero_at_entry, live_at_return, any_call }
    }

    /// The address at which it begins.
    pub fn entry(&self) -> Address {
        self.graph.blocks()[self.graph.entries()[0]].start
    }

    /// The instructions of one block, with their addresses.
    pub fn instructions(
        &self,
        block: NodeId,
    ) -> impl DoubleEndedIterator<Item = (Address, Instruction)> + use<'_> {
        let block = self.graph.blocks()[block];
        let place_of = |address| self.code.partition_point(|&(other, _)| other < address);
        self.code[place_of(block.start)..place_of(block.end)].iter().copied()
    }
}
