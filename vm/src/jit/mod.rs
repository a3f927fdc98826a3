//! The JIT, which finishes a run with native code where that pays.
//!
//! It enters that code by on-stack replacement: native code takes over a loop that the interpreter
//! has begun, with the interpreter's frame, and hands back where the loop ends.
//!
//! | Stage | Gives |
//! | --- | --- |
//! | [`hot_spots`] | the loops and calls that are worth compiling, as [`Region`]s |
//! | [`routine`] | their basic blocks, if the stack depth is known |
//! | [`inline`] | one [`graph`] of a routine and its small callees, with tail calls as loops |
//! | [`zero_tests`] | a graph in which each test is a comparison |
//! | [`block_merging`], [`if_conversion`], [`loop_inversion`] | a graph with fewer jumps |
//! | [`ranges`] | a graph without the checks that cannot fail |
//! | [`register_promotion`], [`spills`] | the globals to keep in registers, and their loads and stores |
//! | [`emit`] | SSA form, for Cranelift |
//! | [`compiler`], [`alignment`], [`native`] | machine code, and the way into it and out again |
//! | [`unwind`] | the interpreter's frames, once the run has ended in native code |

mod alignment;
mod block_merging;
mod compiler;
mod containment;
mod emit;
mod graph;
mod hot_spots;
mod if_conversion;
mod inline;
mod listing;
mod loop_inversion;
mod native;
mod ranges;
mod register_promotion;
mod routine;
mod spills;
mod summaries;
#[cfg(test)]
mod tests;
mod unwind;
mod whole_program;
mod zero_tests;

use std::collections::HashMap;
use std::time::Instant;

use enkel_bytecode::Address;

use crate::Host;
use crate::interpreter::{Failure, Interpreter};
use crate::state::State;
use compiler::{Compiler, Entries};
pub(crate) use containment::OnFailure;
use hot_spots::HotSpots;
pub(crate) use hot_spots::Policy;
use listing::Listing;
use native::{Entry, NativeStack};
use routine::Region;
use whole_program::WholeProgram;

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
            Driver { interpreter, compiler, hot_spots, hot: HashMap::new(), on_failure };
        Some(driver.run(host, policy, end))
    };
    let natively = if are_memories_fixed { NativeStack::enter(stack_cells, drive) } else { None };
    // Cranelift does not know every processor, and there may be no room for a native stack.
    natively.flatten().unwrap_or_else(|| interpreter.run_to(host, end))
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
                self.sample(std::mem::take(&mut uncharged));
            }
            let pc = self.interpreter.state.pc;
            if let Some(entry) = self.entry_at(pc, host) {
                let start = Instant::now();
                if let Some(trail) = self.compiler.enter(entry, self.interpreter, host, end) {
                    return unwind::finish(trail, self.compiler.sites(), self.interpreter);
                }
                uncharged += hot_spots::charge_for_native_code(start.elapsed());
                if self.interpreter.state.pc != pc {
                    continue;
                }
            }
            let before = self.interpreter.state.steps;
            let until_sample = policy.slice.saturating_sub(uncharged).max(1);
            self.interpreter.run(host, until_sample.min(end - before))?;
            uncharged += self.interpreter.state.steps - before;
        }
        Ok(())
    }

    fn sample(&mut self, steps: u64) {
        let sample =
            || self.hot_spots.sample(steps, self.interpreter, &mut self.compiler.summaries);
        for region in self.on_failure.contain(sample).unwrap_or_default() {
            self.interpreter.superinstructions.watch(region.entry);
            // The jump that closes a loop may have become a superinstruction that skips the entry.
            self.interpreter.superinstructions.watch(region.last);
            self.hot.insert(region.entry, Hot::Waiting(region));
        }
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
        self.compiler.listing =
            host.native_listing().map(|_| Listing { is_ssa, text: String::new() });
        let entry = self.compiler.compile(self.interpreter, region, entries, self.on_failure)?;
        if let Some((listing, out)) = self.compiler.listing.take().zip(host.native_listing()) {
            // The run goes on, whether or not anyone reads this.
            let _ = out.write_all(listing.text.as_bytes());
        }
        let next =
            if entries == Entries::Any { Hot::Compiled(entry) } else { Hot::Returning(region) };
        self.hot.insert(address, next);
        Some(entry)
    }
}
