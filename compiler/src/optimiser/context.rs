//! What a pass knows besides the code in front of it, and where it gets labels and temporaries.
//!
//! A temporary is a new global that only one routine uses. A new local would make each frame
//! larger, and a deep recursion that fitted on the stack might then overflow it.

use std::collections::{BTreeSet, HashMap};

use enkel_bytecode::flow::{CallEffects, Var};
use enkel_bytecode::{Instruction, Opcode};

use super::flow::label_count;
use super::inlining::Callee;
use crate::code::{Code, Item, Label, Op, RoutineId};

/// One serves the whole program.
#[derive(Default)]
pub struct Context {
    /// The globals that some procedure reads, and that some procedure writes.
    pub any_call: CallEffects,
    /// The globals that any code may set to something other than 0.
    ever_set: BTreeSet<Var>,
    /// For each finished routine, what can take the place of a call to it.
    pub inlinable: Vec<Option<Callee>>,
    first_temporary: u32,
    next_temporary: u32,

    /// This and the rest describe the routine that is being optimised.
    is_main: bool,
    /// Whether a call that it makes might run it again, and so overwrite its temporaries.
    pub may_recurse: bool,
    /// For the label at the top of a loop, the steps that have been saved on the way into it.
    pub spare_steps: HashMap<Label, usize>,
    next_label: u32,
}

/// A variable that the optimiser has added.
#[derive(Clone, Copy)]
pub struct Temporary(i32);

impl Temporary {
    pub fn load(self) -> Op {
        Op::Plain(Instruction { opcode: Opcode::Load, operand: self.0 })
    }

    pub fn store(self) -> Op {
        Op::Plain(Instruction { opcode: Opcode::Store, operand: self.0 })
    }
}

impl Context {
    pub fn new(code: &Code) -> Context {
        let mut context = Context::default();
        (context.first_temporary, context.next_temporary) =
            (code.memory.globals, code.memory.globals);
        context.inlinable.resize_with(code.routines.len(), || None);
        for (index, routine) in code.routines.iter().enumerate() {
            let is_main = index == code.main.0 as usize;
            for (place, item) in routine.items.iter().enumerate() {
                let read = Var::read_by(item.op.instruction()).filter(|it| it.is_global());
                let written = Var::written_by(item.op.instruction()).filter(|it| it.is_global());
                if written.is_some() && routine.items[place - 1].op != Op::set(0) {
                    context.ever_set.extend(written);
                }
                if !is_main {
                    context.any_call.reads.extend(read);
                    context.any_call.writes.extend(written);
                }
            }
        }
        context
    }

    pub fn begin_routine(&mut self, code: &[Item], is_main: bool, may_recurse: bool) {
        self.is_main = is_main;
        self.may_recurse = may_recurse && !is_main;
        self.spare_steps = HashMap::new();
        self.next_label = label_count(code) as u32;
    }

    pub fn new_label(&mut self) -> Label {
        self.next_label += 1;
        Label(self.next_label - 1)
    }

    pub fn new_temporary(&mut self) -> Temporary {
        self.next_temporary += 1;
        Temporary(self.next_temporary.cast_signed() - 1)
    }

    pub fn is_temporary(&self, variable: Var) -> bool {
        matches!(variable, Var::Global(global) if global >= self.first_temporary)
    }

    /// Every variable starts as 0, but a procedure may find that a global has been set since.
    pub fn is_zero_at_entry(&self, variable: Var) -> bool {
        self.is_main || !(self.is_temporary(variable) || self.ever_set.contains(&variable))
    }

    /// The program's own globals and the temporaries.
    pub fn global_count(&self) -> u32 {
        self.next_temporary
    }
}

/// The routines in topological order of the call graph, each with whether it may lead to a
/// recursion. Those that may have no such order, and come last.
pub fn callees_first(code: &Code) -> Vec<(usize, bool)> {
    let count = code.routines.len();
    let (mut callers, mut calls_left) = (vec![Vec::new(); count], vec![0; count]);
    for (caller, routine) in code.routines.iter().enumerate() {
        for item in &routine.items {
            if let Op::Call(RoutineId(callee)) = item.op {
                callers[callee as usize].push(caller);
                calls_left[caller] += 1;
            }
        }
    }
    let mut order: Vec<_> =
        (0..count).filter(|&it| calls_left[it] == 0).map(|leaf| (leaf, false)).collect();
    let mut done = 0;
    while let Some(&(callee, _)) = order.get(done) {
        for &caller in &callers[callee] {
            calls_left[caller] -= 1;
            if calls_left[caller] == 0 {
                order.push((caller, false));
            }
        }
        done += 1;
    }
    order.extend((0..count).filter(|&it| calls_left[it] > 0).map(|routine| (routine, true)));
    order
}
