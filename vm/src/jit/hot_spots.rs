//! Hot-spot detection by sampling: which loops and calls are worth compiling.
//!
//! The interpreter counts nothing. It is paused after each slice of steps, and the whole slice
//! is charged to the loops and calls that it is then in. A region is hot once it has been charged
//! about half of what compiling it would take, so compiling never outweighs running by much.

use std::collections::HashMap;
use std::time::Duration;

use enkel_bytecode::{Address, Opcode, Program};

use super::routine::{Region, Routine};
use super::summaries::{Reach, Summaries};
use super::whole_program::WholeProgram;
use crate::interpreter::Interpreter;

/// How many frames of a sample are charged, and how many loops in each.
const LEVELS_CHARGED: usize = 8;

/// How soon to compile. All figures are in interpreted steps.
#[derive(Clone, Copy)]
pub(crate) struct Policy {
    /// The distance between samples.
    pub(super) slice: u64,
    /// The price of compiling one instruction. At 0, everything is hot from the start.
    pub(super) price: u64,
}

/// A compilation has fixed costs, as high as those of this many instructions.
const OVERHEAD: u64 = 60;

impl Policy {
    pub const WHEN_HOT: Policy = Policy { slice: 40_000, price: 6_000 };
    pub const AT_ONCE: Policy = Policy { slice: u64::MAX, price: 0 };

    /// The steps that pay for the analysis of the whole `program`.
    pub(super) fn warm_up(self, program: &Program) -> u64 {
        self.price * (OVERHEAD + program.code().len() as u64 / 100) / 4
    }
}

/// What a visit to native code is charged, in interpreted steps, each of which takes about a
/// nanosecond. Compiling the loop around it saves the switch, and a part of the time spent there.
pub(super) fn charge_for_native_code(time: Duration) -> u64 {
    const SWITCH: u64 = 100;
    SWITCH + time.as_nanos() as u64 / 4
}

#[derive(Default)]
struct Account {
    charged: u64,
    /// There is no need to work out the price again before this much has been charged.
    due: u64,
}

pub(super) struct HotSpots<'a> {
    whole: &'a WholeProgram,
    policy: Policy,
    accounts: HashMap<Region, Account>,
}

impl HotSpots<'_> {
    pub fn new(whole: &WholeProgram, policy: Policy) -> HotSpots<'_> {
        HotSpots { whole, policy, accounts: HashMap::new() }
    }

    /// Charges `steps`, and gives the regions that have become hot. Where two share an entry, the
    /// later is the larger.
    pub fn sample(
        &mut self,
        steps: u64,
        interpreter: &Interpreter,
        summaries: &mut Summaries,
    ) -> Vec<Region> {
        let program = &interpreter.program;
        if self.policy.price == 0 {
            return self.everything(program, interpreter.state.pc);
        }
        let mut regions = Vec::new();
        for frame in interpreter.state.frames().take(LEVELS_CHARGED) {
            let call = is_call(program, frame.address).then_some(Region::at(frame.address));
            let loops = self.whole.loops_around(frame.address).take(LEVELS_CHARGED);
            for region in call.into_iter().chain(loops) {
                if !regions.contains(&region) {
                    regions.push(region);
                }
            }
        }
        regions.retain(|&region| self.charge(region, steps, program, summaries));
        regions
    }

    /// Whether `region` is a loop with no other around it, nor around any open call. Such a loop
    /// is seldom entered twice.
    pub fn is_outermost_loop(&self, region: Region, interpreter: &Interpreter) -> bool {
        let state = &interpreter.state;
        let mut loops = state.frames().flat_map(|frame| self.whole.loops_around(frame.address));
        region.first != region.last
            && state.registers.depth < LEVELS_CHARGED
            && loops.all(|around| around.entry == region.entry)
    }

    /// Whether `region` has just become hot.
    fn charge(
        &mut self,
        region: Region,
        steps: u64,
        program: &Program,
        summaries: &mut Summaries,
    ) -> bool {
        let price = self.policy.price;
        let account = self.accounts.entry(region).or_default();
        account.charged += steps;
        if account.charged < account.due.max(price * OVERHEAD) {
            return false;
        }
        let affordable = (account.charged / price - OVERHEAD) as usize;
        let reach = match Routine::of_region(program, &self.whole.graph, region) {
            Some(routine) if routine.effort() > affordable => Reach::OverBudget,
            Some(routine) => summaries.reach(program, &routine, affordable - routine.effort()),
            None => Reach::Impossible,
        };
        account.due = match reach {
            Reach::OverBudget => account.charged + account.charged / 4,
            Reach::Procedures(_) | Reach::Impossible => u64::MAX,
        };
        matches!(reach, Reach::Procedures(_))
    }

    /// Every call and every loop, and the whole main program if that is short. Cranelift's time
    /// grows faster than a function does, both with its length and with the depth of its loops.
    fn everything(&self, program: &Program, pc: Address) -> Vec<Region> {
        const LONGEST_MAIN: usize = 1_000;
        const DEEPEST_NEST: usize = 16;
        let addresses = || program.instructions().map(|(address, _)| address);
        let calls = addresses().filter(|&address| is_call(program, address)).map(Region::at);
        let main = addresses().last().map(|last| Region { entry: pc, first: 0, last });
        let is_short = |&main: &Region| {
            pc == program.start()
                && Routine::of_region(program, &self.whole.graph, main)
                    .is_some_and(|routine| routine.size <= LONGEST_MAIN)
        };
        calls.chain(self.whole.loops(DEEPEST_NEST)).chain(main.filter(is_short)).collect()
    }
}

fn is_call(program: &Program, address: Address) -> bool {
    program.instruction(address).is_some_and(|instruction| instruction.opcode == Opcode::Call)
}
