//! Procedure summaries: whether each can be compiled, and which globals it may read and write.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use enkel_bytecode::{Address, Program};

use super::graph::Var;
use super::routine::Routine;
use super::whole_program::WholeProgram;

/// A set of globals. Beyond the first 128 they share bits, so it may hold some too many.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Globals(u128);

impl Globals {
    fn bit(global: u32) -> u128 {
        // `rval` keeps a bit to itself.
        if global == 0 { 1 } else { 2 << ((global - 1) % 127) }
    }

    pub fn contains(self, var: Var) -> bool {
        matches!(var, Var::Global(global) if self.0 & Globals::bit(global) != 0)
    }
}

/// The globals that some code may touch, with all that it calls.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Effects {
    pub uses: Globals,
    /// These are among `uses` too.
    pub writes: Globals,
}

impl Effects {
    fn and(self, other: Effects) -> Effects {
        Effects {
            uses: Globals(self.uses.0 | other.uses.0),
            writes: Globals(self.writes.0 | other.writes.0),
        }
    }
}

/// Whether a routine can be compiled, with everything that it may call.
pub(super) enum Reach {
    /// It can, and these procedures are new. Callees mostly come after their callers.
    Procedures(Vec<Address>),
    OverBudget,
    Impossible,
}

pub(super) struct Summaries<'a> {
    pub whole: &'a WholeProgram,
    /// `None` for a procedure that cannot be compiled.
    routines: HashMap<Address, Option<Rc<Routine>>>,
    /// Known for the procedures that have been reached from a compiled region.
    effects: HashMap<Address, Effects>,
}

impl Summaries<'_> {
    pub fn new(whole: &WholeProgram) -> Summaries<'_> {
        Summaries { whole, routines: HashMap::new(), effects: HashMap::new() }
    }

    /// The routine of a procedure that [`Summaries::reach`] has listed.
    pub fn routine(&self, entry: Address) -> &Rc<Routine> {
        self.routines[&entry].as_ref().expect("a listed procedure can be compiled")
    }

    /// The effects of a procedure that has been admitted.
    pub fn effects(&self, entry: Address) -> Effects {
        self.effects[&entry]
    }

    /// Looks at what `routine` may call, as long as the new procedures' effort is within `budget`.
    pub fn reach(&mut self, program: &Program, routine: &Routine, mut budget: usize) -> Reach {
        let (mut found, mut seen) = (Vec::new(), HashSet::new());
        let mut waiting: Vec<Address> = routine.callees().collect();
        while let Some(entry) = waiting.pop() {
            if self.effects.contains_key(&entry) || !seen.insert(entry) {
                continue;
            }
            let analyse = || Routine::of_procedure(program, &self.whole.graph, entry).map(Rc::new);
            let Some(callee) = self.routines.entry(entry).or_insert_with(analyse) else {
                return Reach::Impossible;
            };
            let Some(left) = budget.checked_sub(callee.effort()) else { return Reach::OverBudget };
            budget = left;
            waiting.extend(callee.callees());
            found.push(entry);
        }
        Reach::Procedures(found)
    }

    /// Works out the effects of new procedures. Recursion takes several rounds.
    pub fn admit(&mut self, program: &Program, procedures: &[Address]) {
        self.effects.extend(procedures.iter().map(|&entry| (entry, Effects::default())));
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &entry in procedures.iter().rev() {
                let effects = self.effects_of(program, self.routine(entry));
                changed |= self.effects.insert(entry, effects) != Some(effects);
            }
        }
    }

    /// The effects of a routine whose callees have been admitted.
    pub fn effects_of(&self, program: &Program, routine: &Routine) -> Effects {
        let own = routine.instructions().filter_map(|instruction| {
            let Var::Global(global) = Var::of(instruction, 0, program, self.whole)? else {
                return None;
            };
            let uses = Globals(Globals::bit(global));
            let writes = if instruction.opcode.pops() > 0 { uses } else { Globals::default() };
            Some(Effects { uses, writes })
        });
        let called = routine.callees().map(|callee| self.effects(callee));
        own.chain(called).fold(Effects::default(), Effects::and)
    }
}
