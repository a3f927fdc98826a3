//! Scalar evolution: what one round of a loop does, in terms of the values that it starts with.
//!
//! The round is run on [`Terms`] in place of numbers, along all its paths. If `i` ends as
//! `i + 1`, it is an induction variable, and the address `A + 2 * i` has a *stride* of 2.

use std::collections::BTreeMap;

use enkel_bytecode::{Instruction, Opcode};

use super::loops::Loop;
use crate::jit::graph::{Exit, Graph, NodeId, Step, Var};
use crate::jit::terms::{Term, TermId, Terms};

/// What the analysis may take for granted.
#[derive(Clone, Copy)]
pub(super) enum Assume {
    /// Whatever is loaded from array memory is then unknown.
    Nothing,
    /// Addresses that are different terms are different cells, and a side of a branch whose odds
    /// are below `rare` leaves the loop.
    SeparateCells { rare: f32 },
}

/// The conditions that lead to a place, with the truth of each.
pub(super) type Path = Vec<(TermId, bool)>;

/// A step that depends on one operand being in order: an address, an index or a divisor.
pub(super) struct Use {
    pub node: NodeId,
    pub step: usize,
    pub instruction: Instruction,
    pub operand: TermId,
}

/// What has happened so far in a round.
#[derive(Clone, Default)]
pub(super) struct State {
    path: Path,
    pub values: BTreeMap<Var, TermId>,
    /// By address. If nothing is assumed, only the cells that have been stored on every path.
    pub cells: BTreeMap<TermId, TermId>,
}

pub(super) struct Round {
    pub terms: Terms,
    pub end: State,
    pub uses: Vec<Use>,
    /// The branches that leave the loop, and when.
    pub exits: Vec<(NodeId, Path)>,
    /// Whether the terms tell all that it does: it has no input or output, and counts no steps.
    pub is_complete: bool,
    /// For each term, what each round adds to it, if that is always the same.
    pub strides: Vec<Option<TermId>>,
    assume: Assume,
}

impl Round {
    /// One that has not begun.
    pub fn new(assume: Assume) -> Round {
        Round {
            terms: Terms::default(),
            end: State::default(),
            uses: Vec::new(),
            exits: Vec::new(),
            is_complete: true,
            strides: Vec::new(),
            assume,
        }
    }

    /// `None` if there is a cycle within the loop, or no way round it.
    pub fn of(graph: &Graph, found: &Loop, assume: Assume) -> Option<Round> {
        let mut round = Round::new(assume);
        // For each node, the states on the edges to it. Those of the header have gone round.
        let mut arriving = vec![Vec::new(); found.nodes.len()];
        for (place, &id) in found.nodes.iter().enumerate() {
            let merged = round.merge(std::mem::take(&mut arriving[place]));
            let Some(mut state) = merged.or_else(|| (place == 0).then(State::default)) else {
                continue;
            };
            let condition = round.run(id, &graph.nodes[id].steps, &mut state);
            for (next, state) in round.edges(graph, found, id, state, condition) {
                if next != 0 && next <= place {
                    return None;
                }
                arriving[next].push(state);
            }
        }
        round.end = round.merge(std::mem::take(&mut arriving[0]))?;
        round.find_strides();
        Some(round)
    }

    /// The stride of a term, if it is a constant.
    pub fn stride(&self, term: TermId) -> Option<i32> {
        self.terms.as_constant(self.strides[term]?)
    }

    /// Gives what the steps of a node leave on the stack: the condition of its branch.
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
        let (terms, is_bold) =
            (&mut self.terms, matches!(self.assume, Assume::SeparateCells { .. }));
        let opcode = step.instruction().map(|instruction| instruction.opcode);
        match (step, opcode, operands) {
            (Step::Push(number), ..) => return Some(terms.constant(number)),
            (Step::Get(var), ..) => return Some(state.value(var, terms)),
            (Step::Set(var), _, &[value]) => _ = state.values.insert(var, value),
            (Step::Drop | Step::Line(_), ..) => {}
            (Step::Select, _, &[condition, yes, no]) => {
                return Some(terms.select(condition, yes, no));
            }
            (Step::Clamp(..), _, &[index, _]) if is_bold => {
                self.is_complete = false;
                return Some(index);
            }
            (_, Some(Opcode::Rload), &[address]) => {
                return is_bold.then(|| state.cell(address, terms));
            }
            (_, Some(Opcode::Rstore), &[value, address]) => _ = state.cells.insert(address, value),
            (_, Some(Opcode::Check), &[index]) => return Some(index),
            (_, Some(Opcode::Umin), &[value]) => return Some(terms.times(value, -1)),
            (_, Some(opcode), &[a, b]) => return Some(terms.apply(opcode, a, b)),
            _ => self.is_complete = false,
        }
        None
    }

    /// The edges from a node that stay in the loop: where each leads, as a place among the loop's
    /// nodes, and the state there. The others are noted as exits.
    fn edges(
        &mut self,
        graph: &Graph,
        found: &Loop,
        node: NodeId,
        state: State,
        condition: Option<TermId>,
    ) -> Vec<(usize, State)> {
        let place = |node| found.nodes.iter().position(|&it| it == node);
        let exit = &graph.nodes[node].exit;
        let (&Exit::Branch(sides, odds), Some(condition)) = (exit, condition) else {
            let next = exit.successors().first().copied().and_then(place);
            return Vec::from_iter(next.map(|next| (next, state)));
        };
        let mut places = sides.map(place);
        if let (Assume::SeparateCells { rare }, [Some(_), Some(_)]) = (self.assume, places)
            && let Some(side) = (0..2).find(|&side| odds.of_side(side) < rare)
        {
            places[side] = None;
        }
        let on_side = |side| {
            let mut state = state.clone();
            state.path.push((condition, side == 0));
            state
        };
        match (places, self.terms.as_constant(condition)) {
            ([Some(next), _], Some(1)) | ([_, Some(next)], Some(0)) => vec![(next, state)],
            ([Some(yes), Some(no)], _) => vec![(yes, on_side(0)), (no, on_side(1))],
            ([yes, no], _) => {
                self.exits.push((node, on_side(usize::from(yes.is_some())).path));
                Vec::from_iter(yes.or(no).map(|next| (next, state)))
            }
        }
    }

    /// Where paths meet, two that differ only in their last condition become one, until one is left.
    fn merge(&mut self, mut states: Vec<State>) -> Option<State> {
        states.sort_by_key(|state| state.path.len());
        let mut merged = states.pop()?;
        while !states.is_empty() {
            let last = merged.path.pop();
            let other_side = Path::from_iter(
                merged.path.iter().copied().chain(last.map(|(condition, is)| (condition, !is))),
            );
            let twin = states.iter().position(|state| state.path == other_side);
            let other = states.remove(twin.unwrap_or(0));
            let (condition, holds) = last.filter(|_| twin.is_some()).unwrap_or_else(|| {
                // The paths are tangled, so nothing is known of which was taken.
                self.is_complete = false;
                merged.path = vec![(self.terms.unknown(), true)];
                (self.terms.unknown(), true)
            });
            let path = std::mem::take(&mut merged.path);
            let [yes, no] = if holds { [merged, other] } else { [other, merged] };
            states.push(State { path, ..self.choose(condition, &yes, &no) });
            states.sort_by_key(|state| state.path.len());
            merged = states.pop()?;
        }
        Some(merged)
    }

    fn choose(&mut self, condition: TermId, yes: &State, no: &State) -> State {
        let (terms, mut state) = (&mut self.terms, State::default());
        for &var in yes.values.keys().chain(no.values.keys()) {
            let [yes, no] = [yes, no].map(|side| side.value(var, terms));
            state.values.insert(var, terms.select(condition, yes, no));
        }
        for &address in yes.cells.keys().chain(no.cells.keys()) {
            let is_on_both = yes.cells.contains_key(&address) && no.cells.contains_key(&address);
            if is_on_both || matches!(self.assume, Assume::SeparateCells { .. }) {
                let [yes, no] = [yes, no].map(|side| side.cell(address, terms));
                state.cells.insert(address, terms.select(condition, yes, no));
            }
        }
        state
    }

    /// First the invariants are found. An induction variable is one that grows by one of those.
    fn find_strides(&mut self) {
        let mut growths = BTreeMap::new();
        for (&var, &end) in &self.end.values {
            let start = self.terms.add(Term::Start(var));
            growths.insert(var, self.terms.apply(Opcode::Sub, end, start));
        }
        let zero = self.terms.constant(0);
        let invariants = self.strides_given(|var| match growths.get(&var) {
            Some(&growth) if growth != zero => None,
            _ => Some(zero),
        });
        self.strides = self.strides_given(|var| {
            let growth = growths.get(&var).copied().unwrap_or(zero);
            (invariants[growth] == Some(zero)).then_some(growth)
        });
    }

    fn strides_given(
        &mut self,
        of_variable: impl Fn(Var) -> Option<TermId>,
    ) -> Vec<Option<TermId>> {
        let terms = &mut self.terms;
        let (zero, mut strides) = (terms.constant(0), Vec::<Option<TermId>>::new());
        // A stride may be a new term, which then gets its turn.
        while strides.len() < terms.len() {
            let is_invariant = |term: TermId| strides[term] == Some(zero);
            strides.push(match terms[strides.len()].clone() {
                Term::Start(var) => of_variable(var),
                Term::Unknown(_) => None,
                Term::Load(address) if self.end.cells.contains_key(&address) => None,
                term if term.operands().into_iter().all(is_invariant) => Some(zero),
                Term::Sum(_, summands) => summands.iter().try_fold(zero, |sum, &(term, factor)| {
                    let more = terms.times(strides[term]?, factor);
                    Some(terms.apply(Opcode::Add, sum, more))
                }),
                Term::Apply(Opcode::Mul, a, factor) | Term::Apply(Opcode::Mul, factor, a)
                    if is_invariant(factor) =>
                {
                    strides[a].map(|stride| terms.apply(Opcode::Mul, stride, factor))
                }
                _ => None,
            });
        }
        strides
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
