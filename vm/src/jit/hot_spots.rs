//! Hot-spot detection by sampling: which loops and calls are worth compiling.
//!
//! The interpreter counts nothing. It is paused after each slice of steps, and the whole slice
//! is charged to the loops and calls that it is then in. A region is hot once it has been charged
//! about half of what compiling it would take, so compiling never outweighs running by much. Only
//! the first few regions of a run are compiled sooner: at worst that wastes some milliseconds.

use std::ops::Range;
use std::time::Duration;

use enkel_bytecode::{Address, Opcode, Program};

use super::HashMap;
use super::routine::{Region, Routine};
use super::summaries::{Reach, Summaries};
use super::whole_program::WholeProgram;
use crate::interpreter::Interpreter;

/// How many frames of a sample are charged, and how many loops in each.
const LEVELS_CHARGED: usize = 8;
/// Branches are watched after these samples of a region, and whenever one has become hot.
const PROFILED_SAMPLES: Range<u64> = 1..8;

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
/// Until this many regions have become hot, each step is charged as [`HASTE`] steps.
const HASTY_REGIONS: usize = 8;
const HASTE: u64 = 4;
/// A loop is compiled in place of a hot region within it, if so many times its charge would pay.
const WIDER: u64 = 2;

impl Policy {
    pub const WHEN_HOT: Policy = Policy { slice: 40_000, price: 6_000 };
    pub const AT_ONCE: Policy = Policy { slice: u64::MAX, price: 0 };

    /// The steps that pay for the analysis of the whole `program`.
    pub(super) fn warm_up(self, program: &Program) -> u64 {
        self.price * (OVERHEAD / HASTE + program.code().len() as u64 / 100) / 4
    }
}

const NEVER: u64 = u64::MAX;

#[derive(Clone, Copy, Default)]
struct Account {
    charged: u64,
    /// There is no need to work out the price again before this much has been charged.
    due: u64,
    samples: u64,
}

#[derive(Default)]
pub(super) struct Sample {
    /// The regions that have become hot. Where two share an entry, the later is the larger.
    pub hot: Vec<Region>,
    pub steps_to_profile: u64,
}

pub(super) struct HotSpots<'a> {
    whole: &'a WholeProgram,
    policy: Policy,
    accounts: HashMap<Region, Account>,
    /// How many have become hot.
    found: usize,
}

impl HotSpots<'_> {
    pub fn new(whole: &WholeProgram, policy: Policy) -> HotSpots<'_> {
        HotSpots { whole, policy, accounts: HashMap::default(), found: 0 }
    }

    /// What each interpreted step is charged.
    pub fn charge_for_step(&self) -> u64 {
        if self.found < HASTY_REGIONS { HASTE } else { 1 }
    }

    /// What a visit to native code is charged, in steps, each of which takes about a nanosecond.
    /// Compiling the loop around it saves the switch, and a small part of the time spent there.
    pub fn charge_for_native_code(&self, time: Duration) -> u64 {
        const SWITCH: u64 = 100;
        SWITCH * self.charge_for_step() + time.as_nanos() as u64 / 24
    }

    /// Charges `steps` to the regions that the interpreter is in.
    pub fn sample(
        &mut self,
        steps: u64,
        interpreter: &Interpreter,
        summaries: &mut Summaries,
    ) -> Sample {
        let program = &interpreter.program;
        if self.policy.price == 0 {
            let hot = self.everything(program, interpreter.state.pc);
            return Sample { hot, steps_to_profile: 0 };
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
        let samples = regions.first().and_then(|innermost| self.accounts.get(innermost));
        let is_warm = samples.is_some_and(|account| PROFILED_SAMPLES.contains(&account.samples));
        for &region in &regions {
            let account = self.accounts.entry(region).or_default();
            account.charged += steps;
            account.samples += 1;
        }
        let hot = self.hottest(&regions, program, summaries);
        self.found += usize::from(hot.is_some());
        // Watching is several times slower than interpreting, but far quicker than compiling.
        let steps_to_profile = match hot {
            Some(_) => self.policy.slice / 4,
            None => u64::from(is_warm) * self.policy.slice / 32,
        };
        Sample { hot: Vec::from_iter(hot), steps_to_profile }
    }

    /// Of `regions`, each within the next, the one to compile now.
    fn hottest(
        &mut self,
        regions: &[Region],
        program: &Program,
        summaries: &mut Summaries,
    ) -> Option<Region> {
        let place = regions.iter().position(|&it| self.is_due(it, program, summaries))?;
        let mut loops = regions[place + 1..].iter().rev().filter(|it| it.first != it.last);
        let wider = loops.find(|&&around| {
            let Account { charged, due, .. } = self.accounts[&around];
            due != NEVER
                && matches!(
                    self.reach(around, WIDER * charged, program, summaries),
                    Reach::Procedures(_)
                )
        });
        // If the wider loop does not come round soon, the inner region gets its turn after all.
        self.accounts.entry(regions[place]).and_modify(|it| it.due = it.charged + it.charged / 2);
        let hot = wider.copied().unwrap_or(regions[place]);
        self.accounts.entry(hot).and_modify(|account| account.due = NEVER);
        Some(hot)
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

    /// Whether `region` has been charged enough.
    fn is_due(&mut self, region: Region, program: &Program, summaries: &mut Summaries) -> bool {
        let Account { charged, due, .. } = self.accounts[&region];
        if charged < due.max(self.policy.price * OVERHEAD) {
            return false;
        }
        let due = match self.reach(region, charged, program, summaries) {
            Reach::Procedures(_) => return true,
            Reach::OverBudget => charged + charged / 4,
            Reach::Impossible => NEVER,
        };
        self.accounts.entry(region).and_modify(|account| account.due = due);
        false
    }

    /// Whether `region`, and all that it calls, can be compiled for `steps`.
    fn reach(
        &self,
        region: Region,
        steps: u64,
        program: &Program,
        summaries: &mut Summaries,
    ) -> Reach {
        let affordable = (steps / self.policy.price).saturating_sub(OVERHEAD) as usize;
        match Routine::of_region(program, &self.whole.graph, region) {
            Some(routine) if routine.effort() > affordable => Reach::OverBudget,
            Some(routine) => summaries.reach(program, &routine, affordable - routine.effort()),
            None => Reach::Impossible,
        }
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
