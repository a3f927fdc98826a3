//! Runs the passes over the flat program, in their order.

use crate::dead_stores::remove_dead_stores;
use crate::effects::Effects;
use crate::flat::{Entry, Program, Routine};
use crate::loop_invariants::hoist_invariants;
use crate::propagation::propagate;
use crate::value::Variable;

/// Each pass makes room for the other, but later rounds find little.
const MOST_ROUNDS: usize = 5;

pub fn optimise(program: &mut Program) {
    let effects = Effects::of(program);
    for routine in &mut program.routines {
        clean_up(routine, &effects);
        let mut new_variable = || match routine.entry {
            Entry::Main => Variable::Global(take_next(&mut program.global_count)),
            Entry::Procedure(_) => Variable::Local(take_next(&mut routine.local_count)),
        };
        hoist_invariants(&mut routine.nodes, &effects, &mut new_variable);
        clean_up(routine, &effects);
    }
}

fn clean_up(routine: &mut Routine, effects: &Effects) {
    for _ in 0..MOST_ROUNDS {
        let before = routine.nodes.clone();
        propagate(routine, effects);
        remove_dead_stores(routine, effects);
        if routine.nodes == before {
            return;
        }
    }
}

fn take_next(count: &mut usize) -> usize {
    *count += 1;
    *count - 1
}
