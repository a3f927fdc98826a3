//! The call graph of a program, found from its code alone, since assembly declares no procedures.

use std::collections::{HashMap, HashSet};

use crate::flow::{FlowGraph, Graph};
use crate::{Address, Instruction, Opcode, Program};

/// The code that one call, or the main program, can run.
pub(super) struct Routine {
    pub entry: Address,
    /// It opens with the instructions that run in a straight line from the entry.
    pub instructions: Vec<Instruction>,
    pub calls: Vec<Call>,
    /// The first call of it that was found; `None` for the main program.
    pub first_call: Option<Call>,
}

/// A `CALL`, with the routines at its ends as indexes into [`CallGraph::routines`].
#[derive(Clone, Copy)]
pub(super) struct Call {
    pub address: Address,
    pub caller: usize,
    pub callee: usize,
}

/// The routines that a run can reach.
pub(super) struct CallGraph {
    /// The main program comes first.
    pub routines: Vec<Routine>,
    /// An instruction that two routines run, as only code written by hand has. It counts for the
    /// first of them, so what is known of the second is incomplete.
    pub shared: Option<Address>,
}

impl CallGraph {
    pub fn of(program: &Program) -> CallGraph {
        let flow = FlowGraph::of(program);
        let mut search = Search {
            graph: CallGraph { routines: Vec::new(), shared: None },
            by_entry: HashMap::new(),
            owners: vec![None; flow.node_count()],
        };
        search.routine_at(program.start());
        let mut next = 0;
        while next < search.graph.routines.len() {
            search.explore(program, &flow, next);
            next += 1;
        }
        search.graph
    }

    /// For each routine, the most calls that can be open below it; `None` if recursion leaves that
    /// open. This is a longest path, worked out in topological order from the leaves up.
    pub fn depths(&self) -> Vec<Option<usize>> {
        let mut callers = vec![Vec::new(); self.routines.len()];
        for call in self.routines.iter().flat_map(|routine| &routine.calls) {
            callers[call.callee].push(call.caller);
        }
        let mut calls_left: Vec<_> = self.routines.iter().map(|it| it.calls.len()).collect();
        let mut ready: Vec<_> = (0..calls_left.len()).filter(|&it| calls_left[it] == 0).collect();
        let mut depths = vec![None; self.routines.len()];
        while let Some(routine) = ready.pop() {
            let below = self.routines[routine].calls.iter().filter_map(|call| depths[call.callee]);
            depths[routine] = Some(below.max().map_or(0, |deepest: usize| deepest + 1));
            for &caller in &callers[routine] {
                calls_left[caller] -= 1;
                if calls_left[caller] == 0 {
                    ready.push(caller);
                }
            }
        }
        depths
    }
}

impl Routine {
    /// The operand of each instruction with this opcode.
    pub fn operands(&self, opcode: Opcode) -> impl Iterator<Item = i32> {
        self.instructions.iter().filter(move |it| it.opcode == opcode).map(|it| it.operand)
    }

    /// The cells that it is sure to `store` in before any instruction can `load` them.
    pub fn stored_first(&self, load: Opcode, store: Opcode) -> HashSet<i32> {
        let goes_straight_on =
            |it: &&Instruction| !it.opcode.is_jump() && it.opcode != Opcode::Call;
        let (mut loaded, mut stored) = (HashSet::new(), HashSet::new());
        for &Instruction { opcode, operand } in
            self.instructions.iter().take_while(goes_straight_on)
        {
            if opcode == load {
                loaded.insert(operand);
            } else if opcode == store && !loaded.contains(&operand) {
                stored.insert(operand);
            }
        }
        stored
    }
}

struct Search {
    graph: CallGraph,
    by_entry: HashMap<Address, usize>,
    /// For each basic block, the routine that reached it first.
    owners: Vec<Option<usize>>,
}

impl Search {
    fn routine_at(&mut self, entry: Address) -> usize {
        *self.by_entry.entry(entry).or_insert_with(|| {
            let (instructions, calls) = (Vec::new(), Vec::new());
            self.graph.routines.push(Routine { entry, instructions, calls, first_call: None });
            self.graph.routines.len() - 1
        })
    }

    /// Follows every path from the entry of `routine`, depth first.
    fn explore(&mut self, program: &Program, flow: &FlowGraph, routine: usize) {
        let mut waiting = vec![flow.block_at(self.graph.routines[routine].entry)];
        while let Some(id) = waiting.pop() {
            let block = flow.blocks()[id];
            if let Some(owner) = self.owners[id] {
                let first = program.instruction(block.start).map(|first| first.opcode);
                if owner != routine && !matches!(first, Some(Opcode::Ret | Opcode::Halt)) {
                    self.graph.shared.get_or_insert(block.start);
                }
                continue;
            }
            self.owners[id] = Some(routine);
            for (address, instruction) in block.instructions(program) {
                self.graph.routines[routine].instructions.push(instruction);
                if instruction.opcode == Opcode::Call {
                    self.add_call(address, routine, instruction.operand.cast_unsigned());
                }
            }
            waiting.extend(block.successors().iter().rev());
        }
    }

    fn add_call(&mut self, address: Address, caller: usize, entry: Address) {
        let known = self.graph.routines.len();
        let call = Call { address, caller, callee: self.routine_at(entry) };
        self.graph.routines[caller].calls.push(call);
        if call.callee == known {
            self.graph.routines[call.callee].first_call = Some(call);
        }
    }
}
