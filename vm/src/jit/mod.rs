//! The JIT: an interpreter goes in, and its run is finished with native code where that pays.
//!
//! | Stage | Gives |
//! | --- | --- |
//! | [`heat`] | the loops and calls that are worth compiling, as [`Region`]s |
//! | [`routine`] | basic blocks, for code whose stack depth is known |
//! | [`inline`] | one [`graph`] of a routine and its small callees, with tail calls as loops |
//! | [`reshape`] | a graph with fewer jumps |
//! | [`ranges`] | a graph without the checks that cannot fail |
//! | [`promote`], [`transfer`] | the globals to keep in registers, and where to load and store them |
//! | [`emit`] | Cranelift's input |
//! | [`compiler`], [`placement`], [`native`] | machine code, and the way into it and out again |
//! | [`unwind`] | the interpreter's frames, once the run has ended in native code |
//! | [`listing`] | that code as text, if the host asks for it |

mod catalogue;
mod compiler;
mod containment;
mod emit;
mod graph;
mod heat;
mod inline;
mod listing;
mod native;
mod placement;
mod promote;
mod ranges;
mod reshape;
mod routine;
mod survey;
#[cfg(test)]
mod tests;
mod transfer;
mod unwind;

use std::collections::HashMap;
use std::time::Instant;

use enkel_bytecode::Address;

use crate::Host;
use crate::interpreter::{Failure, Interpreter};
use crate::state::State;
use compiler::{Compiler, Entries};
pub(crate) use containment::OnFailure;
use heat::Heat;
pub(crate) use heat::Policy;
use native::{Entry, NativeStack};
use routine::Region;
use survey::Survey;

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
        let survey = on_failure.contain(|| Survey::of(&interpreter.program))?;
        let start = || Compiler::new(interpreter, &survey, stack, max_steps.is_some());
        let compiler = on_failure.contain(start)??;
        let (heat, hot) = (Heat::new(&survey, policy), HashMap::new());
        Some(Driver { interpreter, compiler, heat, hot, on_failure }.run(host, policy, end))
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
    heat: Heat<'a>,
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
                uncharged += heat::charge_for_native_code(start.elapsed());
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
        let sample = || self.heat.sample(steps, self.interpreter, &mut self.compiler.catalogue);
        for region in self.on_failure.contain(sample).unwrap_or_default() {
            self.interpreter.fused.watch(region.entry);
            // The jump that closes a loop may have been fused so that it skips the entry.
            self.interpreter.fused.watch(region.last);
            self.hot.insert(region.entry, Hot::Waiting(region));
        }
    }

    fn entry_at(&mut self, address: Address, host: &mut dyn Host) -> Option<Entry> {
        let (region, entries) = match *self.hot.get(&address)? {
            Hot::Compiled(entry) => return Some(entry),
            Hot::Waiting(region) if self.heat.is_outermost_loop(region, self.interpreter) => {
                (region, Entries::OnlyNow)
            }
            Hot::Waiting(region) | Hot::Returning(region) => (region, Entries::Any),
        };
        self.hot.remove(&address);
        self.compiler.listing = host.native_listing().map(|_| String::new());
        let entry = self.compiler.compile(self.interpreter, region, entries, self.on_failure)?;
        if let Some((text, listing)) = self.compiler.listing.take().zip(host.native_listing()) {
            // The run goes on, whether or not anyone reads this.
            let _ = listing.write_all(text.as_bytes());
        }
        let next =
            if entries == Entries::Any { Hot::Compiled(entry) } else { Hot::Returning(region) };
        self.hot.insert(address, next);
        Some(entry)
    }
}
