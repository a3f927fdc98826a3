//! The cost model of if-conversion. Its unit is a simple instruction, of which a processor does
//! about three in a cycle.

use std::collections::BTreeSet;

use enkel_bytecode::Opcode;

use super::super::symbolic_execution::{Cells, Executor, State};
use super::Side;
use crate::jit::branch_profile::Odds;
use crate::jit::graph::Step;
use crate::jit::terms::{Term, TermId, Terms};

const BRANCH: f32 = 3.0;
const MISPREDICTION: f32 = 45.0;
const SELECT: f32 = 1.0;
/// For a `select` that the next round of a loop has to wait for.
const WAITING: f32 = 3.0;
/// For a store that has to load the cell first, in case it is not meant.
const STORING_BACK: f32 = 4.0;

pub(super) fn of_branch(odds: Odds) -> f32 {
    BRANCH + MISPREDICTION * odds.missed
}

/// For choosing so many variables, one of which the next round may read.
pub(super) fn of_choosing(variables: usize, is_carried: bool) -> f32 {
    SELECT * variables as f32 + if is_carried { WAITING } else { 0.0 }
}

/// What the two sides do in vain, on average. What the `test` ahead of them has worked out is free.
pub(super) fn of_speculating(test: &[Step], sides: &[Side; 2], odds: Odds) -> f32 {
    let (mut executor, mut before) = (Executor::new(Cells::Separate), State::default());
    executor.run(0, test, &mut before);
    let mut cost = 0.0;
    for (number, side) in sides.iter().enumerate() {
        let (first_new, mut state) = (executor.terms.len(), before.clone());
        executor.run(0, &side.steps, &mut state);
        let stored = state.cells.into_iter().flat_map(|(address, value)| [address, value]);
        let is_used = executor.terms.needed_by(state.values.into_values().chain(stored));
        let addresses = BTreeSet::from_iter(executor.uses.iter().map(|used| used.operand));
        let new = (first_new..is_used.len()).filter(|&term| is_used[term]);
        let work: f32 = new.map(|term| of_term(&executor.terms, term, &addresses)).sum();
        cost += work * (1.0 - odds.of_side(number));
        if !super::share_a_store(sides) {
            cost += STORING_BACK * side.stores() as f32;
        }
    }
    cost
}

fn of_term(terms: &Terms, term: TermId, addresses: &BTreeSet<TermId>) -> f32 {
    let has_neighbour = || addresses.range(..term).any(|&it| terms.distance(it, term).is_some());
    let is_shift = |divisor| terms.as_constant(divisor).is_some_and(|it| it.count_ones() == 1);
    match terms[term] {
        Term::Start(_) | Term::Unknown(_) => 0.0,
        Term::Sum(..) if addresses.contains(&term) && has_neighbour() => 0.0,
        Term::Sum(_, ref summands) => summands.len().min(2) as f32,
        Term::Apply(Opcode::Div | Opcode::Mod, _, divisor) if is_shift(divisor) => 3.0,
        Term::Apply(Opcode::Div | Opcode::Mod, ..) => 8.0,
        Term::Apply(..) => 1.0,
        Term::Load(_) | Term::Min(..) | Term::Max(..) | Term::Select(..) => 2.0,
    }
}
