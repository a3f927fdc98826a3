//! Inlining and tail-call elimination, while the [`Graph`] of a routine is built.
//!
//! ```text
//! call max[a, b]; m is rval   =>   if a > b then rval is a else rval is b; m is rval
//! ```

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use enkel_bytecode::{Address, Instruction, Opcode, Program};

use super::base_cases;
use super::branch_profile::{BranchProfile, Odds};
use super::graph::{Exit, FrameId, Graph, Node, NodeId, Site, SiteId, Step, Var};
use super::routine::{Block, Routine};
use super::summaries::Summaries;
use crate::interpreter::Interpreter;
use crate::state::LINK_CELLS;

/// The largest procedure that is inlined, in instructions.
const LARGEST_INLINED: usize = 250;
/// The instructions that inlining may add to a function. Base cases may add as many again.
pub(super) const BUDGET: usize = 800;
/// The part of that which a recursive procedure may spend on copies of itself.
const RECURSION_BUDGET: usize = 400;

pub(super) struct Inliner<'a> {
    interpreter: &'a Interpreter,
    summaries: &'a Summaries<'a>,
    profile: &'a BranchProfile,
    sites: &'a mut Vec<Site>,
    /// Under a step limit, every instruction has to be accounted for.
    counting: bool,
    marks_lines: bool,
    graph: Graph,
    /// One for each frame of the graph.
    copies: Vec<Copy>,
    /// The nodes that end in a call: those in the most loops first, then the oldest.
    calls: BinaryHeap<(u32, Reverse<NodeId>)>,
    /// The instructions of whole procedures, and of base cases.
    added: usize,
    added_in_part: usize,
}

/// How a routine has been copied into the graph.
#[derive(Clone, Copy, Default)]
struct Copy {
    /// `None` for a region.
    procedure: Option<Address>,
    /// The call that it replaces.
    call: Option<SiteId>,
    /// The frame of that call, if it was a tail call.
    tail_of: Option<FrameId>,
    /// Where its `RET` goes.
    then: Option<NodeId>,
    /// Where a tail call to it goes.
    restart: NodeId,
    /// Whether there is such a call.
    repeats: bool,
    /// How far its base is above that of frame 0, before any tail call.
    base: usize,
    /// The stack depth and the number of loops at the call.
    depth: usize,
    loops: u32,
}

impl<'a> Inliner<'a> {
    pub fn new(
        interpreter: &'a Interpreter,
        summaries: &'a Summaries<'a>,
        profile: &'a BranchProfile,
        sites: &'a mut Vec<Site>,
        counting: bool,
    ) -> Inliner<'a> {
        let array_cells = interpreter.state.arrays.len() as u32;
        let graph = Graph { array_cells, is_profiled: !profile.is_empty(), ..Graph::default() };
        let (copies, calls) = (Vec::new(), BinaryHeap::new());
        Inliner {
            interpreter,
            summaries,
            profile,
            sites,
            counting,
            marks_lines: false,
            graph,
            copies,
            calls,
            added: 0,
            added_in_part: 0,
        }
    }

    /// Sets whether each step comes with a [`Step::Line`].
    pub fn marking_lines(self, marks_lines: bool) -> Inliner<'a> {
        Inliner { marks_lines, ..self }
    }

    pub fn build(mut self, routine: &Routine, procedure: Option<Address>) -> Graph {
        self.graph.is_region = procedure.is_none();
        let first_site = self.sites.len();
        self.copy(routine, Copy { procedure, ..Copy::default() }, |_| None);
        while let Some((_, Reverse(node))) = self.calls.pop() {
            self.improve_call(node);
        }
        for site in &mut self.sites[first_site..] {
            site.frame_repeats = self.copies[site.frame].repeats;
        }
        self.graph
    }

    fn program(&self) -> &'a Program {
        &self.interpreter.program
    }

    fn improve_call(&mut self, node: NodeId) {
        let Node { exit: Exit::Call { callee, site, next }, loops, .. } = self.graph.nodes[node]
        else {
            return;
        };
        let Site { address, frame, .. } = self.sites[site as usize];
        let depth = self.graph.nodes[next].depth;
        let is_tail = !self.counting
            && depth == self.copies[frame].depth
            && is_tail_call(self.program(), address);
        let tail_of = is_tail.then_some(frame);
        let mut finished = std::iter::successors(tail_of, |&frame| self.copies[frame].tail_of);
        if let Some(frame) = finished.find(|&frame| self.copies[frame].procedure == Some(callee)) {
            return self.repeat(node, frame, site);
        }

        let routine = self.summaries.routine(callee);
        let copy = Copy {
            procedure: Some(callee),
            call: Some(site),
            tail_of,
            then: Some(next),
            base: self.copies[frame].base + self.sites[site as usize].cells() as usize,
            depth,
            loops,
            ..Copy::default()
        };
        // A region that is only a call is compiled for the sake of the callee.
        if self.graph.is_region && loops == 0 {
            return;
        }
        if self.is_worth_inlining(routine) {
            self.added += routine.size;
            self.graph.nodes[node].exit = Exit::Goto(self.copy(routine, copy, |_| None));
        } else if !self.counting
            && self.added_in_part < BUDGET
            && let Some(quick) = base_cases::quick_blocks(routine)
        {
            self.added_in_part +=
                quick.iter().map(|it| routine.blocks[it].code.len()).sum::<usize>();
            // Half of all calls of a recursion meet its base case, so test for that here.
            let call = self.add(depth, loops, Vec::new(), Exit::Call { callee, site, next });
            let instead = |block| (!quick.contains(&block)).then_some(call);
            self.graph.nodes[node].exit = Exit::Goto(self.copy(routine, copy, instead));
        }
    }

    fn is_worth_inlining(&self, callee: &Routine) -> bool {
        let is_root = self.copies[0].procedure == Some(callee.entry);
        let recurses =
            callee.blocks.values().flat_map(|block| &block.code).any(|&(address, call)| {
                is_call_to(call, callee.entry) && !is_tail_call(self.program(), address)
            });
        let budget = if is_root { RECURSION_BUDGET } else { BUDGET };
        // Copies of a recursion gain little where loops do its work, and leave those short of registers.
        let has_loop = |it: &Routine| it.blocks.keys().any(|&at| self.loops_around(it, at) > 0);
        let loops = || callee.callees().any(|entry| has_loop(self.summaries.routine(entry)));
        (!recurses || is_root && !loops())
            && callee.size <= LARGEST_INLINED
            && self.added + callee.size <= budget
    }

    /// Makes the tail call at the end of `node` a jump to the start of `frame`, for as long as
    /// the stack would have room for the call.
    fn repeat(&mut self, node: NodeId, frame: FrameId, site: SiteId) {
        let Copy { call, restart, depth, .. } = self.copies[frame];
        self.copies[frame].repeats = true;
        self.graph.nodes[restart - 1].steps = Vec::from_iter(call.map(|it| Step::Open(frame, it)));

        let Node { loops, exit, .. } = self.graph.nodes[node].clone();
        let steps = vec![Step::Repeat(frame, site), Step::Open(frame, site)];
        let jump = self.add(depth, loops, steps, Exit::Goto(restart));
        let real_call = self.add(depth, 0, Vec::new(), exit);
        self.graph.nodes[real_call].is_cold = true;
        self.graph.nodes[node].steps.push(Step::HasRoom(site));
        self.graph.nodes[node].exit = Exit::Branch([jump, real_call], Odds::UNKNOWN);
    }

    /// Adds a frame with the blocks of `routine`, and gives its first node. For a block that is
    /// not to be copied, `instead` gives the node to go to.
    fn copy(
        &mut self,
        routine: &Routine,
        mut copy: Copy,
        instead: impl Fn(Address) -> Option<NodeId>,
    ) -> NodeId {
        let frame = self.copies.len();
        let first = self.graph.nodes.len();
        let blocks: Vec<_> =
            routine.blocks.iter().filter(|&(&start, _)| instead(start).is_none()).collect();
        let nodes: BTreeMap<Address, NodeId> =
            blocks.iter().map(|&(&start, _)| start).zip(first + 2..).collect();
        let node_at = |address| instead(address).unwrap_or_else(|| nodes[&address]);

        let loops_at_call = copy.loops;
        let code = || blocks.iter().flat_map(|(_, block)| &block.code);
        copy.loops += u32::from(code().any(|&(address, call)| {
            copy.procedure.is_some_and(|own| is_call_to(call, own))
                && is_tail_call(self.program(), address)
        }));
        copy.restart = first + 1;
        self.copies.push(copy);
        self.graph.frames.push(routine.entry);
        self.graph.stack_cells = self.graph.stack_cells.max(copy.base + routine.deepest);

        // A region's locals are in use already; those of a call start as 0.
        let variables = code().filter_map(|&(_, instruction)| self.variable(instruction, frame));
        let locals =
            variables.filter(|var| matches!(var, Var::Local(..)) && copy.procedure.is_some());
        let locals: BTreeSet<Var> = locals.collect();
        let (depth, loops) = (copy.depth, copy.loops);
        self.add(depth, loops_at_call, Vec::new(), Exit::Goto(copy.restart));
        let steps =
            locals.into_iter().flat_map(|local| [Step::Push(0), Step::Set(local)]).collect();
        self.add(depth, loops, steps, Exit::Goto(node_at(routine.entry)));

        for &(&start, block) in &blocks {
            let loops = loops + self.loops_around(routine, start);
            let (steps, exit) = self.translate(start, block, frame, &node_at);
            let is_call = matches!(exit, Exit::Call { .. });
            let node = self.add(depth + block.depth, loops, steps, exit);
            if is_call {
                self.calls.push((loops, Reverse(node)));
            }
        }
        first
    }

    /// How many of the loops of `routine` are around `address`.
    fn loops_around(&self, routine: &Routine, address: Address) -> u32 {
        let around = self.summaries.whole.loops_around(address).take(8);
        around.filter(|&found| routine.holds(found)).count() as u32
    }

    fn translate(
        &mut self,
        start: Address,
        block: &Block,
        frame: FrameId,
        node_at: &dyn Fn(Address) -> NodeId,
    ) -> (Vec<Step>, Exit) {
        let mut steps = Vec::new();
        let mut depth = block.depth;
        // Each run is paid for in advance. Only its last instruction can be noticed, so it makes
        // no difference that a run with too few steps left does not begin.
        for run in block.code.split_inclusive(|&(_, instruction)| can_be_noticed(instruction)) {
            if self.counting {
                steps.push(Step::Pay(run.len() as u32, self.site(run[0].0, frame)));
            }
            for &(address, instruction) in run {
                let step = self.step(address, instruction, frame);
                if self.marks_lines && (step.is_some() || instruction.opcode == Opcode::Call) {
                    steps.push(Step::Line(address));
                }
                steps.extend(step);
                depth = depth + instruction.opcode.pushes() - instruction.opcode.pops();
            }
        }
        let Some(&(address, last)) = block.code.last() else { return (steps, Exit::Leave(start)) };
        let (target, next) = (last.operand.cast_unsigned(), address + last.opcode.width());
        let exit = match last.opcode {
            Opcode::Jmp => Exit::Goto(node_at(target)),
            Opcode::Jpnz => {
                Exit::Branch([node_at(target), node_at(next)], self.profile.odds(address))
            }
            Opcode::Jpz => {
                Exit::Branch([node_at(next), node_at(target)], self.profile.odds(address))
            }
            Opcode::Call => {
                let site = self.site(address, frame);
                let locals = self.interpreter.frame_sizes.locals(target);
                self.sites[site as usize].operands = depth as u32;
                self.sites[site as usize].callee_frame = (locals + LINK_CELLS) as u32;
                Exit::Call { callee: target, site, next: node_at(next) }
            }
            Opcode::Ret => {
                steps.extend(std::iter::repeat_n(Step::Drop, depth));
                self.copies[frame].then.map_or(Exit::Return, Exit::Goto)
            }
            Opcode::Halt | Opcode::Trap => Exit::Stop(self.site(address, frame)),
            _ => Exit::Goto(node_at(next)),
        };
        (steps, exit)
    }

    /// `None` for an instruction that only steers control.
    fn step(&mut self, address: Address, instruction: Instruction, frame: FrameId) -> Option<Step> {
        let opcode = instruction.opcode;
        Some(match self.variable(instruction, frame) {
            Some(var) if opcode.pops() > 0 => Step::Set(var),
            Some(var) => Step::Get(var),
            None if opcode == Opcode::Set => Step::Push(instruction.operand),
            None if opcode.is_jump() || opcode.pops() + opcode.pushes() == 0 => return None,
            None => Step::Do(instruction, self.site(address, frame)),
        })
    }

    fn variable(&self, instruction: Instruction, frame: FrameId) -> Option<Var> {
        Var::of(instruction, frame, self.program(), self.summaries.whole)
    }

    fn site(&mut self, address: Address, frame: FrameId) -> SiteId {
        self.sites.push(Site {
            address,
            frame,
            caller: self.copies[frame].call,
            expects_no_sign: self.profile.is_seldom_negative(address),
            ..Site::default()
        });
        (self.sites.len() - 1) as SiteId
    }

    fn add(&mut self, depth: usize, loops: u32, steps: Vec<Step>, exit: Exit) -> NodeId {
        self.graph.add(Node { depth, loops, is_cold: false, steps, exit })
    }
}

fn is_call_to(instruction: Instruction, callee: Address) -> bool {
    instruction.opcode == Opcode::Call && instruction.operand.cast_unsigned() == callee
}

/// Whether it reads, writes or may fault.
fn can_be_noticed(instruction: Instruction) -> bool {
    use Opcode::*;
    matches!(instruction.opcode, Div | Mod | Rload | Rstore | Check | Emit | Print | Prnt | Getc)
}

/// Whether nothing happens between the call at `address` and a `RET`, but perhaps `return rval`.
fn is_tail_call(program: &Program, address: Address) -> bool {
    const FARTHEST: usize = 16;
    let mut next = address + Opcode::Call.width();
    let store_rval = Instruction { opcode: Opcode::Store, operand: 0 };
    for _ in 0..FARTHEST {
        let Some(Instruction { opcode, operand }) = program.instruction(next) else { break };
        let after = next + opcode.width();
        next = match opcode {
            Opcode::Ret => return true,
            Opcode::Jmp => operand.cast_unsigned(),
            Opcode::Load if operand == 0 && program.instruction(after) == Some(store_rval) => {
                after + Opcode::Store.width()
            }
            _ => break,
        };
    }
    false
}
