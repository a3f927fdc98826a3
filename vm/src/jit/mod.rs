//! The JIT, which finishes a run with native code where that pays.
//!
//! It enters that code by on-stack replacement: native code takes over a loop that the interpreter
//! has begun, with the interpreter's frame, and hands back where the loop ends.
//!
//! | Stage | Gives |
//! | --- | --- |
//! | [`hot_spots`] | the loops and calls that are worth compiling, as [`Region`]s |
//! | [`branch_profile`] | the odds of their branches |
//! | [`routine`] | their basic blocks, if the stack depth is known |
//! | [`inline`] | one [`graph`] of a routine, its small callees and the [`base_cases`] of others |
//! | [`passes`] | a better graph, perhaps with a [`vector_loop`] in [`terms`] here and there |
//! | [`emit`] | SSA form, for Cranelift |
//! | [`compiler`], [`alignment`], [`native`] | machine code, and the way into it and out again |
//! | [`unwind`] | the interpreter's frames, once the run has ended in native code |

mod alignment;
mod base_cases;
mod branch_profile;
mod compiler;
mod containment;
mod emit;
mod graph;
mod hot_spots;
mod inline;
mod listing;
mod native;
mod passes;
mod routine;
mod summaries;
mod terms;
#[cfg(test)]
mod tests;
mod unwind;
mod vector_loop;
mod whole_program;

use std::time::Instant;

use enkel_bytecode::Address;

use crate::Host;
use crate::interpreter::{Failure, Interpreter};
use crate::state::State;
use compiler::{Compiler, Entries};
pub(crate) use containment::OnFailure;
pub(crate) use hot_spots::Policy;
use hot_spots::{HotSpots, Sample};
use listing::Listing;
use native::{Entry, NativeStack};
use routine::Region;
use whole_program::WholeProgram;

/// Compiling is part of the run, and the standard hash function would take a tenth of its time.
type HashMap<K, V> = std::collections::HashMap<K, V, foldhash::fast::FixedState>;

/// Runs the program to its end, or for `max_steps`.
pub(crate) fn finish(
    interpreter: &mut Interpreter,
    host: &mut dyn Host,
    policy: Policy,
    on_failure: OnFailure,
    max_steps: Option<u64>,
) -> Result<(), Failure> {
    let end = interpreter.state.steps.saturating_add(max_steps.unwrap_or(u64::MAX));
    // A short run ends here, and never pays for any of the rest.
    let warm_up = policy.warm_up(&interpreter.program);
    interpreter.run(host, warm_up.min(end - interpreter.state.steps))?;
    if interpreter.state.halted || interpreter.state.steps == end {
        return Ok(());
    }
    let State { cells, arrays, stack_base, .. } = &interpreter.state;
    let are_memories_fixed = cells.is_whole() && arrays.is_whole();
    let stack_cells = cells.size() - stack_base;
    let drive = |stack| {
        let whole = on_failure.contain(|| WholeProgram::of(&interpreter.program))?;
        let counts_steps = max_steps.is_some();
        let compiler =
            on_failure.contain(|| Compiler::new(interpreter, &whole, stack, counts_steps));
        let compiler = compiler.flatten()?;
        let hot_spots = HotSpots::new(&whole, policy);
        let mut driver =
            Driver { interpreter, compiler, hot_spots, hot: HashMap::default(), on_failure };
        Some(driver.run(host, policy, end))
    };
    let natively = if are_memories_fixed { NativeStack::enter(stack_cells, drive) } else { None };
    // Cranelift does not know every processor, and there may be no room for a native stack.
    natively.flatten().unwrap_or_else(|| interpreter.run_to(host, end))
}

/// Compiles the main program and all that it calls, and gives the listing. Nothing is run.
pub(crate) fn list(
    interpreter: &Interpreter,
    is_ssa: bool,
    on_failure: OnFailure,
) -> Option<Vec<(Option<Address>, String)>> {
    let program = &interpreter.program;
    let last = program.instructions().last()?.0;
    let main = Region { entry: program.start(), first: 0, last };
    let list = |stack| {
        let whole = on_failure.contain(|| WholeProgram::of(program))?;
        let mut compiler =
            on_failure.contain(|| Compiler::new(interpreter, &whole, stack, false))??;
        compiler.listing = Some(Listing::new(is_ssa));
        compiler.compile(interpreter, main, Entries::Any, on_failure)?;
        compiler.listing.take().map(|listing| listing.lines)
    };
    NativeStack::enter(0, list).flatten()
}

/// A region that has been found hot. It is compiled only when the program gets there again.
#[derive(Clone, Copy)]
enum Hot {
    Waiting(Region),
    /// It has run as code that was good for one entry only.
    Returning(Region),
    Compiled(Entry),
}

/// Switches between the interpreter and native code.
struct Driver<'a> {
    interpreter: &'a mut Interpreter,
    compiler: Compiler<'a>,
    hot_spots: HotSpots<'a>,
    /// By the address at which each is entered.
    hot: HashMap<Address, Hot>,
    on_failure: OnFailure,
}

impl Driver<'_> {
    fn run(&mut self, host: &mut dyn Host, policy: Policy, end: u64) -> Result<(), Failure> {
        let mut uncharged = policy.slice;
        while !self.interpreter.state.halted && self.interpreter.state.steps < end {
            if uncharged >= policy.slice {
                let watched = self.sample(std::mem::take(&mut uncharged));
                if watched > 0 {
                    let until = end.min(self.interpreter.state.steps + watched);
                    self.compiler.profile.observe(self.interpreter, host, until)?;
                    continue;
                }
            }
            let pc = self.interpreter.state.pc;
            if let Some(entry) = self.entry_at(pc, host) {
                let start = Instant::now();
                if let Some(trail) = self.compiler.enter(entry, self.interpreter, host, end) {
                    return unwind::finish(trail, self.compiler.sites(), self.interpreter);
                }
                uncharged += self.hot_spots.charge_for_native_code(start.elapsed());
                if self.interpreter.state.pc != pc {
                    continue;
                }
            }
            let before = self.interpreter.state.steps;
            let charge = self.hot_spots.charge_for_step();
            let until_sample = (policy.slice.saturating_sub(uncharged) / charge).max(1);
            self.interpreter.run(host, until_sample.min(end - before))?;
            uncharged += (self.interpreter.state.steps - before) * charge;
        }
        Ok(())
    }

    /// Gives the number of steps for which the branches should now be watched.
    fn sample(&mut self, steps: u64) -> u64 {
        let sample =
            || self.hot_spots.sample(steps, self.interpreter, &mut self.compiler.summaries);
        let Sample { hot, steps_to_profile } = self.on_failure.contain(sample).unwrap_or_default();
        for region in hot {
            self.interpreter.superinstructions.watch(region.entry);
            // The jump that closes a loop may have become a superinstruction that skips the entry.
            self.interpreter.superinstructions.watch(region.last);
            self.hot.insert(region.entry, Hot::Waiting(region));
        }
        steps_to_profile
    }

    fn entry_at(&mut self, address: Address, host: &mut dyn Host) -> Option<Entry> {
        let (region, entries) = match *self.hot.get(&address)? {
            Hot::Compiled(entry) => return Some(entry),
            Hot::Waiting(region) if self.hot_spots.is_outermost_loop(region, self.interpreter) => {
                (region, Entries::OnlyNow)
            }
            Hot::Waiting(region) | Hot::Returning(region) => (region, Entries::Any),
        };
        self.hot.remove(&address);
        let is_ssa = host.lists_ssa();
        self.compiler.listing = host.native_listing().map(|_| Listing::new(is_ssa));
        let entry = self.compiler.compile(self.interpreter, region, entries, self.on_failure)?;
        if let Some((listing, out)) = self.compiler.listing.take().zip(host.native_listing()) {
            // The run goes on, whether or not anyone reads this.
            let _ = out.write_all(listing.text().as_bytes());
        }
        let next =
            if entries == Entries::Any { Hot::Compiled(entry) } else { Hot::Returning(region) };
        self.hot.insert(address, next);
        Some(entry)
    }
}
