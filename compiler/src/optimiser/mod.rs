//! The optimiser: rewrites each routine into shorter code that does the same.
//!
//! It is a list of passes. To add one, write a function from code to code and put it in [`PASSES`].
//! Every pass keeps three promises:
//!
//! - An instruction that can fault stays, with its span, unless it can never run or never fault.
//! - A statement leaves the stack as it found it, and a loop keeps its one jump back. The
//!   interpreter and the JIT are fast on code of that shape.
//! - Its time is in proportion to the length of the code, and it does not recurse.

mod jumps;
mod rules;

use self::rules::slide;
use crate::code::{Code, Item};

/// One way to improve a routine.
pub struct Pass {
    /// What `--show-passes` calls it.
    pub name: &'static str,
    run: fn(&[Item]) -> Vec<Item>,
}

/// The passes, in the order that they run.
pub const PASSES: &[Pass] = &[
    Pass { name: "fold constants", run: |code| slide(code, rules::fold_constants) },
    Pass { name: "gather constants", run: |code| slide(code, rules::gather_constants) },
    Pass { name: "peephole", run: |code| slide(code, rules::peephole) },
    Pass { name: "decide branches", run: |code| slide(code, rules::decide_branches) },
    Pass { name: "thread jumps", run: jumps::thread_jumps },
    Pass { name: "remove dead code", run: jumps::remove_dead_code },
    Pass { name: "remove idle jumps", run: jumps::remove_idle_jumps },
];

/// One pass can make work for an earlier one, so the list runs again, up to this many times in all.
const MOST_ROUNDS: usize = 4;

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
    for (index, routine) in code.routines.iter_mut().enumerate() {
        for _ in 0..MOST_ROUNDS {
            let has_changed = run_passes(&mut routine.items, index, log);
            if !has_changed {
                break;
            }
        }
    }
    code
}

/// Runs each pass once, and tells whether any changed `items`.
fn run_passes(items: &mut Vec<Item>, routine: usize, log: &mut Option<Vec<Change>>) -> bool {
    let mut has_changed = false;
    for pass in PASSES {
        let after = (pass.run)(items);
        if after == *items {
            continue;
        }
        has_changed = true;
        let before = std::mem::replace(items, after);
        if let Some(log) = log {
            log.push(Change { pass: pass.name, routine, before, after: items.clone() });
        }
    }
    has_changed
}
