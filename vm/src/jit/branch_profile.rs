//! Branch profiling: which way each branch goes, and whether a processor could foresee that.
//!
//! The interpreter is watched for a few short stretches. A simple predictor runs beside it, which
//! expects a branch to do what it did when its last eight outcomes were last the same. The sign of
//! a dividend counts as a branch too, since a division has to tell the two cases apart.

use enkel_bytecode::{Address, Opcode};

use super::HashMap;
use crate::Host;
use crate::interpreter::{Failure, Interpreter};
use crate::state::State;

/// What is known of a branch.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Odds {
    /// How often it was seen.
    pub count: u32,
    /// The share of those times at which its condition held.
    pub holds: f32,
    /// The share at which it would be mispredicted.
    pub missed: f32,
}

impl Odds {
    pub const UNKNOWN: Odds = Odds { count: 0, holds: 0.5, missed: 0.25 };

    /// How likely the branch is to go to its first or its second side.
    pub fn of_side(self, side: usize) -> f32 {
        if side == 0 { self.holds } else { 1.0 - self.holds }
    }
}

struct Record {
    count: u32,
    held: u32,
    /// The latest outcomes, a bit each.
    history: u8,
    /// What followed each history the last time.
    followed: [Option<bool>; 256],
    predictions: u32,
    misses: u32,
}

#[derive(Default)]
pub(super) struct BranchProfile {
    records: HashMap<Address, Box<Record>>,
}

impl BranchProfile {
    /// Whether nothing has been watched, so that a branch without a count may be hot all the same.
    pub fn is_empty(&self) -> bool {
        self.records.is_empty()
    }

    /// Runs the program up to step number `end`, and notes its branches.
    pub fn observe(
        &mut self,
        interpreter: &mut Interpreter,
        host: &mut dyn Host,
        end: u64,
    ) -> Result<(), Failure> {
        while interpreter.state.steps < end && !interpreter.state.halted {
            let State { pc, cells, registers, .. } = &interpreter.state;
            let operand = |depth| cells.get(registers.sp.wrapping_sub(depth)).copied().unwrap_or(0);
            match interpreter.program.instruction(*pc).map(|instruction| instruction.opcode) {
                Some(Opcode::Jpz | Opcode::Jpnz) => self.note(*pc, operand(1) != 0),
                Some(Opcode::Div | Opcode::Mod) => self.note(*pc, operand(2) < 0),
                _ => {}
            }
            interpreter.step_whole(host)?;
        }
        Ok(())
    }

    fn note(&mut self, address: Address, holds: bool) {
        let record = self.records.entry(address).or_insert_with(|| {
            let followed = [None; 256];
            Box::new(Record { count: 0, held: 0, history: 0, followed, predictions: 0, misses: 0 })
        });
        if let Some(predicted) = record.followed[usize::from(record.history)].replace(holds) {
            record.predictions += 1;
            record.misses += u32::from(predicted != holds);
        }
        record.count += 1;
        record.held += u32::from(holds);
        record.history = record.history << 1 | u8::from(holds);
    }

    /// For the `DIV` or `MOD` at `address`.
    pub fn is_seldom_negative(&self, address: Address) -> bool {
        self.odds(address).holds < 0.02
    }

    /// For the `JPZ` or `JPNZ` at `address`. The fewer times it was seen, the nearer its odds are
    /// to the unknown ones.
    pub fn odds(&self, address: Address) -> Odds {
        let Some(record) = self.records.get(&address) else { return Odds::UNKNOWN };
        let holds = (record.held as f32 + 0.5) / (record.count as f32 + 1.0);
        // Always to expect the commoner side would miss this often.
        let at_worst = holds.min(1.0 - holds);
        let missed = (record.misses as f32 + 4.0 * at_worst) / (record.predictions as f32 + 4.0);
        Odds { count: record.count, holds, missed: missed.min(at_worst) }
    }
}

#[cfg(test)]
#[test]
fn only_a_branch_without_a_pattern_is_often_missed() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut profile = BranchProfile::default();
    for round in 0..1_000 {
        profile.note(0, true);
        profile.note(1, round % 3 == 0);
        profile.note(2, random.bool());
    }
    let percentages = [0, 1, 2].map(|address| {
        let Odds { holds, missed, .. } = profile.odds(address);
        [holds, missed].map(|share| (share * 10.0).round() as u32 * 10)
    });
    assert_eq!(percentages, [[100, 0], [30, 0], [50, 50]]);
}
