//! The optimiser: rewrites each routine into code that does the same in fewer steps.
//!
//! It is a list of passes. To add one, write a function from code to code and put it in [`PASSES`].
//! Every pass keeps four promises:
//!
//! - An instruction that can fault stays, with its span, unless it can never run or never fault.
//! - No run takes more steps, not even one that a fault cuts short, and no frame grows.
//! - A statement leaves the stack as it found it, and a loop keeps its one jump back. The
//!   interpreter and the JIT are fast on code of that shape.
//! - Its time is in proportion to the length of the code, and it does not recurse.

// The passes.
mod common_subexpressions;
mod dead_stores;
mod inlining;
mod jumps;
mod loop_invariants;
mod loop_inversion;
mod propagation;
mod reassociation;
mod rules;

// What they share.
mod available;
mod context;
mod edits;
mod expressions;
mod flow;

use self::context::{Context, callees_first};
use self::rules::slide;
use crate::code::{Code, Item};

/// One way to improve a routine.
pub struct Pass {
    /// What `--show-passes` calls it.
    pub name: &'static str,
    run: fn(&[Item], &mut Context) -> Vec<Item>,
}

/// The passes, in the order that they run.
pub const PASSES: &[Pass] = &[
    Pass { name: "inline", run: inlining::inline_calls },
    Pass { name: "propagate constants", run: propagation::propagate_constants },
    Pass { name: "propagate copies", run: propagation::propagate_copies },
    Pass { name: "fold constants", run: |code, _| slide(code, rules::fold_constants) },
    Pass { name: "gather constants", run: |code, _| reassociation::gather_constants(code) },
    Pass { name: "peephole", run: |code, _| slide(code, rules::peephole) },
    Pass { name: "decide branches", run: |code, _| slide(code, rules::decide_branches) },
    Pass { name: "invert loops", run: loop_inversion::invert_loops },
    Pass { name: "thread jumps", run: |code, _| jumps::thread_jumps(code) },
    Pass { name: "remove dead code", run: |code, _| jumps::remove_dead_code(code) },
    Pass { name: "remove idle jumps", run: |code, _| jumps::remove_idle_jumps(code) },
    Pass { name: "hoist invariants", run: loop_invariants::hoist_invariants },
    Pass { name: "remove dead stores", run: dead_stores::remove_dead_stores },
    Pass { name: "reuse expressions", run: common_subexpressions::reuse_expressions },
    Pass { name: "share expressions", run: common_subexpressions::share_expressions },
];

/// One pass can make work for an earlier one, so the list runs again, up to this many times in all.
const MOST_ROUNDS: usize = 6;

/// What one run of a pass did to one routine.
pub struct Change {
    /// The name of the pass.
    pub pass: &'static str,
    /// The routine's index.
    pub routine: usize,
    /// Its code as the pass found it.
    pub before: Vec<Item>,
    /// Its code as the pass left it.
    pub after: Vec<Item>,
}

/// Runs the passes on each routine, and notes their changes in `log`, if there is one.
pub fn optimise(mut code: Code, log: &mut Option<Vec<Change>>) -> Code {
    let mut context = Context::new(&code);
    // A procedure is done before its callers, so that they inline it at its best.
    for (routine, may_recurse) in callees_first(&code) {
        let items = &mut code.routines[routine].items;
        context.begin_routine(items, routine == code.main.0 as usize, may_recurse);
        run_passes(items, routine, &mut context, log);
        context.inlinable[routine] = inlining::Callee::of(items, &context);
    }
    code.memory.globals = context.global_count();
    code
}

/// Runs the passes in turn, until none of them finds anything more to do.
fn run_passes(
    items: &mut Vec<Item>,
    routine: usize,
    context: &mut Context,
    log: &mut Option<Vec<Change>>,
) {
    let mut idle_passes = 0;
    for pass in PASSES.iter().cycle().take(MOST_ROUNDS * PASSES.len()) {
        if idle_passes == PASSES.len() {
            break;
        }
        let after = (pass.run)(items, context);
        if after == *items {
            idle_passes += 1;
            continue;
        }
        idle_passes = 0;
        let before = std::mem::replace(items, after);
        if let Some(log) = log {
            log.push(Change { pass: pass.name, routine, before, after: items.clone() });
        }
    }
}
