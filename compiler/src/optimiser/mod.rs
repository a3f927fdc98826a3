//! The optimiser: a procedure's code goes in, and shorter code that does the same comes out.
//!
//! It is a list of passes. To add one, write a function from code to code and put it in [`PASSES`].
//! Every pass keeps three promises:
//!
//! - An instruction that can fault stays, with its span, unless it can never run or never fault.
//! - A statement leaves the stack as it found it, and a loop keeps its one jump back. The
//!   interpreter and the JIT are fast on code of that shape.
//! - Its time is in proportion to the length of the code, and it does not recurse.

mod flow;
mod rules;
mod show;
mod window;

use enkel_bytecode::DebugInfo;

use crate::Options;
use crate::code::Item;

struct Pass {
    name: &'static str,
    run: fn(&[Item]) -> Vec<Item>,
}

/// The passes, in the order that they run.
const PASSES: &[Pass] = &[
    Pass { name: "fold constants", run: |code| window::slide(code, rules::fold_constants) },
    Pass { name: "gather constants", run: |code| window::slide(code, rules::gather_constants) },
    Pass { name: "peephole", run: |code| window::slide(code, rules::peephole) },
    Pass { name: "decide branches", run: |code| window::slide(code, rules::decide_branches) },
    Pass { name: "thread jumps", run: flow::thread_jumps },
    Pass { name: "remove dead code", run: flow::remove_dead_code },
    Pass { name: "remove idle jumps", run: flow::remove_idle_jumps },
];

/// One pass can make work for an earlier one, so the list runs again, up to this many times in all.
const MOST_ROUNDS: usize = 4;

/// What one run of a pass did to one procedure.
struct Change {
    pass: &'static str,
    /// The procedure's index in the debug information.
    procedure: usize,
    before: Vec<Item>,
    after: Vec<Item>,
}

/// Takes the procedures of one program, in order.
pub struct Optimiser {
    is_on: bool,
    procedures_seen: usize,
    /// `None` unless they are to be shown.
    changes: Option<Vec<Change>>,
}

impl Optimiser {
    /// An optimiser that does as much as `options` ask for, which may be nothing.
    pub fn new(options: &Options) -> Optimiser {
        let changes = options.show_passes.then(Vec::new);
        Optimiser { is_on: options.optimise, procedures_seen: 0, changes }
    }

    /// Improves the code of the next procedure.
    pub fn optimise(&mut self, mut code: Vec<Item>) -> Vec<Item> {
        for _ in 0..MOST_ROUNDS {
            if !self.is_on || !self.run_passes(&mut code) {
                break;
            }
        }
        self.procedures_seen += 1;
        code
    }

    /// Runs each pass once, and tells whether any changed `code`.
    fn run_passes(&mut self, code: &mut Vec<Item>) -> bool {
        let mut has_changed = false;
        for pass in PASSES {
            let after = (pass.run)(code);
            if after != *code {
                has_changed = true;
                let before = std::mem::replace(code, after);
                if let Some(changes) = &mut self.changes {
                    let (pass, procedure) = (pass.name, self.procedures_seen);
                    changes.push(Change { pass, procedure, before, after: code.clone() });
                }
            }
        }
        has_changed
    }

    /// What each pass changed in the program with this debug information, if that was asked for.
    pub fn show(&self, debug: &DebugInfo) -> Option<String> {
        self.changes.as_ref().map(|changes| show::changes(changes, debug))
    }
}
