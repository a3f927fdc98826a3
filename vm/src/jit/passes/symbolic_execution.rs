//! Symbolic execution: steps are run on [`Terms`] in place of numbers.

use std::collections::BTreeMap;

use enkel_bytecode::{Instruction, Opcode};

use crate::jit::graph::{NodeId, Step, Var};
use crate::jit::terms::{Term, TermId, Terms};

/// What is taken for granted of array memory.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cells {
    /// Nothing, so whatever is loaded is unknown.
    MayOverlap,
    /// Addresses that are different terms are different cells.
    Separate,
}

/// What the steps so far have changed.
#[derive(Clone, Default)]
pub(super) struct State {
    pub values: BTreeMap<Var, TermId>,
    /// By address. Where cells may overlap, only those that have been stored on every path.
    pub cells: BTreeMap<TermId, TermId>,
}

/// A step that may fault, with the operand that decides it: an address, an index or a divisor.
pub(super) struct Use {
    pub node: NodeId,
    pub step: usize,
    pub instruction: Instruction,
    pub operand: TermId,
}

pub(super) struct Executor {
    pub terms: Terms,
    pub uses: Vec<Use>,
    /// Whether the states tell all that has happened: no input or output, and no counting of steps.
    pub is_complete: bool,
    cells: Cells,
}

impl Executor {
    pub fn new(cells: Cells) -> Executor {
        Executor { terms: Terms::default(), uses: Vec::new(), is_complete: true, cells }
    }

    /// Runs the steps of a node. Gives what they leave on the stack: the condition of its branch.
    pub fn run(&mut self, node: NodeId, steps: &[Step], state: &mut State) -> Option<TermId> {
        use Opcode::{Check, Div, Mod, Rload, Rstore};
        let mut stack = Vec::new();
        for (index, &step) in steps.iter().enumerate() {
            let (pops, pushes) = step.stack_effect();
            let operands = stack.split_off(stack.len() - pops);
            let depth = stack.len() + pushes;
            stack.extend(self.step(step, &operands, state));
            stack.resize_with(depth, || self.terms.unknown());
            if let (Some(instruction), Some(&operand)) = (step.instruction(), operands.last())
                && matches!(instruction.opcode, Rload | Rstore | Check | Div | Mod)
            {
                self.uses.push(Use { node, step: index, instruction, operand });
            }
        }
        stack.pop()
    }

    /// Gives the step's result, if it has one that is known.
    fn step(&mut self, step: Step, operands: &[TermId], state: &mut State) -> Option<TermId> {
        let (terms, are_separate) = (&mut self.terms, self.cells == Cells::Separate);
        match (step, step.opcode(), operands) {
            (Step::Push(number), ..) => return Some(terms.constant(number)),
            (Step::Get(var), ..) => return Some(state.value(var, terms)),
            (Step::Set(var), _, &[value]) => _ = state.values.insert(var, value),
            (Step::Drop | Step::Line(_), ..) => {}
            (Step::Select, _, &[is, yes, no]) => return Some(terms.select(is, yes, no)),
            (Step::Clamp(..), _, &[index, _]) => {
                // It is nearly always the index itself, which is good enough for a guess at costs.
                self.is_complete = false;
                return are_separate.then_some(index);
            }
            (_, Some(Opcode::Rload), &[at]) => return are_separate.then(|| state.cell(at, terms)),
            (_, Some(Opcode::Rstore), &[value, at]) => _ = state.cells.insert(at, value),
            (_, Some(Opcode::Check), &[index]) => return Some(index),
            (_, Some(Opcode::Umin), &[value]) => return Some(terms.times(value, -1)),
            (_, Some(opcode), &[a, b]) => return Some(terms.apply(opcode, a, b)),
            _ => self.is_complete = false,
        }
        None
    }

    /// The state where the two sides of a branch on `condition` meet.
    pub fn choose(&mut self, condition: TermId, yes: &State, no: &State) -> State {
        let (terms, mut state) = (&mut self.terms, State::default());
        for &var in yes.values.keys().chain(no.values.keys()) {
            let [yes, no] = [yes, no].map(|side| side.value(var, terms));
            state.values.insert(var, terms.select(condition, yes, no));
        }
        for &address in yes.cells.keys().chain(no.cells.keys()) {
            let is_on_both = yes.cells.contains_key(&address) && no.cells.contains_key(&address);
            if is_on_both || self.cells == Cells::Separate {
                let [yes, no] = [yes, no].map(|side| side.cell(address, terms));
                state.cells.insert(address, terms.select(condition, yes, no));
            }
        }
        state
    }
}

impl State {
    fn value(&self, var: Var, terms: &mut Terms) -> TermId {
        self.values.get(&var).copied().unwrap_or_else(|| terms.add(Term::Start(var)))
    }

    fn cell(&self, address: TermId, terms: &mut Terms) -> TermId {
        self.cells.get(&address).copied().unwrap_or_else(|| terms.add(Term::Load(address)))
    }
}
