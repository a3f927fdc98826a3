//! The JIT's intermediate form: still stack code, but with callees inlined, every variable named,
//! and control flow as a graph.

use enkel_bytecode::{Address, Instruction, Opcode, OperandKind, Program, flow};

use super::branch_profile::Odds;
use super::vector_loop::VectorLoop;
use super::whole_program::WholeProgram;
use crate::state::Cell;

/// An index into [`Graph::nodes`]. Node 0 is the entry.
pub(super) type NodeId = usize;
/// The number of an inlined call within its graph. Frame 0 is the function's own.
pub(super) type FrameId = usize;
/// An index into the [`Site`]s of all compiled code.
pub(super) type SiteId = u32;
/// For a step that cannot stop the run.
pub(super) const NO_SITE: SiteId = SiteId::MAX;
/// Ends the notes that tail calls leave.
pub(super) const NO_TAIL_CALL: SiteId = NO_SITE;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Var {
    Local(FrameId, u32),
    /// A cell that outlives the call.
    Global(u32),
    /// An argument on its way from `STARG` to `LDARG`.
    Argument(u32),
    /// A value that is on the stack between two nodes.
    Operand(usize),
    /// A variable that a pass has added.
    Temporary(u32),
    /// The cell at which the interpreter would have begun the operands of a frame. Only frame 0
    /// and those that repeat have this: any other lies at a fixed distance from its caller.
    Base(FrameId),
}

/// Unlike other globals, `rval` is handed to callees and back in a register.
pub(super) const RVAL: Var = Var::Global(0);

impl Var {
    /// The variable that `instruction` loads or stores, if it is of that kind.
    pub fn of(
        instruction: Instruction,
        frame: FrameId,
        program: &Program,
        whole: &WholeProgram,
    ) -> Option<Var> {
        let index = instruction.operand.cast_unsigned();
        Some(match instruction.opcode.operand() {
            OperandKind::Local => Var::Local(frame, index),
            OperandKind::Argument if whole.arguments_in_registers() => Var::Argument(index),
            _ => Var::Global(Cell::of(instruction, program.memory())?.0.cast_unsigned()),
        })
    }
}

/// Where native code may stop: an instruction, within its chain of inlined calls.
#[derive(Clone, Copy, Default)]
pub(super) struct Site {
    pub address: Address,
    /// The frame of the graph that it is in.
    pub frame: FrameId,
    /// The inlined call that made that frame.
    pub caller: Option<SiteId>,
    /// Whether tail calls go back to the start of that frame.
    pub frame_repeats: bool,
    /// For a call: the values that its frame has on the stack meanwhile.
    pub operands: u32,
    /// For a call: the cells that the callee's locals and link take.
    pub callee_frame: u32,
    /// For a division: whether the profile has seen it, and hardly ever with a negative dividend.
    pub expects_no_sign: bool,
}

impl Site {
    /// For a call: how far the callee's base is above the caller's.
    pub fn cells(self) -> u32 {
        self.operands + self.callee_frame
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Step {
    Push(i32),
    Get(Var),
    Set(Var),
    Drop,
    /// Copies a promoted variable from memory to its register.
    Fetch(Var),
    /// Copies it back.
    WriteBack(Var),
    /// Any other instruction that goes on to the next.
    Do(Instruction, SiteId),
    /// An array access that is within bounds, or a division with no sign or zero to deal with.
    Unchecked(Opcode, SiteId),
    /// A division that multiplies by the divisor's reciprocal.
    ByReciprocal(Opcode, SiteId),
    /// `[.., condition, a, b] -> [.., a or b]`, without a jump.
    Select,
    /// `[.., index, is_meant] -> [.., index]`: a bounds check on a side of an `if` that may be the
    /// wrong one. An index that is not below the length stops the run if it is meant, and else
    /// becomes 0. With [`NO_SITE`] it is never meant.
    Clamp(u32, SiteId),
    /// Runs one of [`Graph::vector_loops`].
    Vector {
        index: u32,
        pops: u16,
        pushes: u16,
    },
    /// Pushes whether the stack has room for the tail call at this site, and all that is inlined.
    HasRoom(SiteId),
    /// Moves the base of a frame that repeats to where the call at this site would put it.
    Open(FrameId, SiteId),
    /// Notes that the tail call at this site goes back to the start of the frame.
    Repeat(FrameId, SiteId),
    /// Under a step limit: pays for this many instructions, from the site on.
    Pay(u32, SiteId),
    /// For a listing: the next step comes from this address. No pass may act on it.
    Line(Address),
}

#[derive(Clone)]
pub(super) enum Exit {
    Goto(NodeId),
    /// Pops a value, and goes to the first node unless it is 0, else to the second.
    Branch([NodeId; 2], Odds),
    Call {
        callee: Address,
        site: SiteId,
        next: NodeId,
    },
    Return,
    /// Hands back to the interpreter at this address.
    Leave(Address),
    /// `HALT` or `TRAP`.
    Stop(SiteId),
}

#[derive(Clone)]
pub(super) struct Node {
    /// The number of values on the stack when it begins.
    pub depth: usize,
    /// The number of loops around it, by which its importance is guessed.
    pub loops: u32,
    /// Whether it is reached only when the stack is nearly full. Its call goes to the interpreter.
    pub is_cold: bool,
    pub steps: Vec<Step>,
    pub exit: Exit,
}

#[derive(Default)]
pub(super) struct Graph {
    pub nodes: Vec<Node>,
    /// For each frame, where its routine begins.
    pub frames: Vec<Address>,
    /// The most cells that the interpreter would use above the base of frame 0, apart from those
    /// of real calls and tail calls.
    pub stack_cells: usize,
    /// Whether the interpreter enters it, and not a native call.
    pub is_region: bool,
    /// Whether its odds come from a profile.
    pub is_profiled: bool,
    /// The size of array memory.
    pub array_cells: u32,
    pub temporaries: u32,
    pub vector_loops: Vec<VectorLoop>,
}

impl Step {
    /// An instruction that cannot stop the run.
    pub fn pure(opcode: Opcode) -> Step {
        Step::Do(Instruction { opcode, operand: 0 }, NO_SITE)
    }

    /// The instruction that it carries out, unless it only moves a value or counts.
    pub fn instruction(self) -> Option<Instruction> {
        match self {
            Step::Do(instruction, _) => Some(instruction),
            Step::Unchecked(opcode, _) | Step::ByReciprocal(opcode, _) => {
                Some(Instruction { opcode, operand: 0 })
            }
            _ => None,
        }
    }

    pub fn opcode(self) -> Option<Opcode> {
        Some(self.instruction()?.opcode)
    }

    /// Whether it loads or stores an array cell.
    pub fn is_access(self) -> bool {
        matches!(self.opcode(), Some(Opcode::Rload | Opcode::Rstore))
    }

    /// How many values it pops, and how many it pushes.
    pub fn stack_effect(self) -> (usize, usize) {
        match self {
            Step::Push(_) | Step::Get(_) | Step::HasRoom(_) => (0, 1),
            Step::Set(_) | Step::Drop => (1, 0),
            Step::Select => (3, 1),
            Step::Clamp(..) => (2, 1),
            Step::Vector { pops, pushes, .. } => (pops.into(), pushes.into()),
            _ => self.opcode().map_or((0, 0), |opcode| (opcode.pops(), opcode.pushes())),
        }
    }
}

/// The comparison that holds exactly when this one does not; `None` if it is no comparison.
pub(super) fn opposite(comparison: Opcode) -> Option<Opcode> {
    use Opcode::{Eq, Gq, Gt, Lq, Lt, Neq};
    let pairs = [[Eq, Neq], [Lt, Gq], [Lq, Gt]];
    pairs
        .into_iter()
        .find_map(|[a, b]| (comparison == a).then_some(b).or((comparison == b).then_some(a)))
}

impl Exit {
    pub fn successors(&self) -> &[NodeId] {
        match self {
            Exit::Branch(both, _) => both,
            Exit::Goto(next) | Exit::Call { next, .. } => std::slice::from_ref(next),
            Exit::Return | Exit::Leave(_) | Exit::Stop(_) => &[],
        }
    }

    pub fn successors_mut(&mut self) -> &mut [NodeId] {
        match self {
            Exit::Branch(both, _) => both,
            Exit::Goto(next) | Exit::Call { next, .. } => std::slice::from_mut(next),
            Exit::Return | Exit::Leave(_) | Exit::Stop(_) => &mut [],
        }
    }
}

impl Node {
    /// The number of its steps that count.
    pub fn size(&self) -> usize {
        self.steps.iter().filter(|step| !matches!(step, Step::Line(_))).count()
    }

    /// Its steps, and apart from them the last, if that compares two values for a branch.
    pub fn split_test(&self) -> (&[Step], Option<Opcode>) {
        match (&self.exit, &self.steps[..]) {
            (Exit::Branch(..), [steps @ .., Step::Do(test, _)])
                if opposite(test.opcode).is_some() =>
            {
                (steps, Some(test.opcode))
            }
            (_, steps) => (steps, None),
        }
    }

    pub fn is_call(&self) -> bool {
        matches!(self.exit, Exit::Call { .. })
    }

    /// Makes its branch a jump to one side.
    pub fn decide(&mut self, side: usize) {
        self.steps.push(Step::Drop);
        self.exit = Exit::Goto(self.exit.successors()[side]);
    }
}

impl Graph {
    pub fn add(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    pub fn new_temporary(&mut self) -> Var {
        self.temporaries += 1;
        Var::Temporary(self.temporaries)
    }

    /// Whether other code looks for `var` in memory. A region shares `rval` and its locals with
    /// the interpreter.
    pub fn has_home_in_memory(&self, var: Var) -> bool {
        match var {
            RVAL | Var::Local(0, _) => self.is_region,
            _ => matches!(var, Var::Global(_)),
        }
    }

    /// The nodes that can be reached. Each comes after its predecessors, except around a loop.
    pub fn order(&self) -> Vec<NodeId> {
        flow::Graph::reverse_postorder(self)
    }

    /// For each node, the number of edges that lead to it from reachable nodes.
    pub fn edges_into(&self) -> Vec<usize> {
        let predecessors = flow::Graph::predecessors(self);
        (0..flow::Graph::node_count(self)).map(|node| predecessors[node].len()).collect()
    }
}

impl flow::Graph for Graph {
    fn node_count(&self) -> usize {
        self.nodes.len()
    }

    fn entries(&self) -> &[NodeId] {
        &[0]
    }

    fn successors(&self, node: NodeId) -> &[NodeId] {
        self.nodes[node].exit.successors()
    }
}
