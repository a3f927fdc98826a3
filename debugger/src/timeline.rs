//! Checkpoint and replay: a machine's run, which can be entered at any step.
//!
//! Checkpoints lie at even distances. When they get too many or too large, the distance doubles
//! and those in between are dropped. So a jump replays a small share of the run, however long it is.

use std::io;

use enkel_vm::{Budget, Change, Checkpoint, Machine, Stop, Traps, locate};

use crate::tape::{Cursor, Tape};
use crate::{Options, Status};

const MOST_CHECKPOINTS: usize = 256;
const FIRST_SPACING: u64 = 1 << 10;
/// After a checkpoint, a step is run for every so many bytes that it cost, before the next is made.
/// That bounds the share of the time that checkpoints take.
const EFFORT_PER_STEP: usize = 2;

pub(crate) struct Timeline {
    pub machine: Box<dyn Machine>,
    pub tape: Tape,
    /// In order of step. The first is at step 0.
    saved: Vec<Saved>,
    budget: Budget,
    spacing: u64,
    /// The step at which the next checkpoint is due.
    due: u64,
    pub furthest: u64,
    /// The step that the run cannot pass, and why.
    pub end: Option<(u64, Status)>,
    options: Options,
}

struct Saved {
    step: u64,
    checkpoint: Checkpoint,
    cursor: Cursor,
}

/// Why the next instruction did not happen, though it may later.
pub(crate) enum Blocked {
    ByInput,
    /// It would write past the fence that [`Timeline::advance_to_output`] has put up.
    ByFence,
}

impl Timeline {
    pub fn new(machine: Box<dyn Machine>, options: Options) -> Timeline {
        let mut timeline = Timeline {
            machine,
            tape: Tape::new(&options),
            saved: Vec::new(),
            // There is no way back without the first checkpoint, whatever it takes.
            budget: Budget::new(usize::MAX),
            spacing: FIRST_SPACING,
            due: 0,
            furthest: 0,
            end: options.max_steps.map(|last| (last, Status::OutOfSteps)),
            options,
        };
        timeline.save();
        timeline.budget = Budget::new(options.checkpoint_bytes);
        timeline
    }

    pub fn step(&self) -> u64 {
        self.machine.steps()
    }

    /// Why the run goes no further, if this is its last step.
    pub fn ending(&self) -> Option<&Status> {
        self.end.as_ref().filter(|(last, _)| *last == self.step()).map(|(_, status)| status)
    }

    pub fn checkpoint_bytes(&self) -> usize {
        self.options.checkpoint_bytes - self.budget.left()
    }

    /// The step of the last checkpoint that is not after `step`.
    pub fn checkpoint_before(&self, step: u64) -> u64 {
        self.last_saved(|saved| saved.step <= step).map_or(0, |saved| saved.step)
    }

    /// The step of the last checkpoint at which the byte at `offset` was yet to be written.
    pub fn checkpoint_before_output(&self, offset: usize) -> u64 {
        self.last_saved(|saved| saved.cursor.output <= offset).map_or(0, |saved| saved.step)
    }

    fn last_saved(&self, is_early: impl Fn(&Saved) -> bool) -> Option<&Saved> {
        self.saved[..self.saved.partition_point(is_early)].last()
    }

    /// Gets as near to `step` as it can without running, and without passing it.
    pub fn approach(&mut self, step: u64) {
        if !(self.checkpoint_before(step)..=step).contains(&self.step()) {
            self.rewind(step);
        }
    }

    fn rewind(&mut self, step: u64) {
        let after = self.saved.partition_point(|saved| saved.step <= step);
        if let Some(saved) = self.saved[..after].last() {
            self.machine.restore(&saved.checkpoint);
            self.tape.cursor = saved.cursor;
        }
    }

    /// Runs at most `steps` instructions. It may come back sooner, for a trap or for no reason.
    pub fn advance(&mut self, steps: u64, traps: Option<Traps>) -> Result<Option<Change>, Blocked> {
        let last = self.end.as_ref().map_or(self.due, |&(last, _)| last.min(self.due));
        let steps = steps.min(last - self.step());
        let (stop, change) = match traps {
            Some(traps) => self.machine.advance_until(&mut self.tape, steps, traps),
            None => (self.machine.advance(&mut self.tape, steps), None),
        };
        let step = self.step();
        self.furthest = self.furthest.max(step);
        match stop {
            Stop::Paused => {}
            Stop::Finished => self.end = Some((step, Status::Finished)),
            Stop::Fault(fault) => {
                let fault = locate(self.machine.as_ref(), *fault);
                self.end = Some((step, Status::Fault(Box::new(fault))));
            }
            Stop::Io(error) if error.kind() == io::ErrorKind::WouldBlock => {
                return Err(Blocked::ByInput);
            }
            Stop::Io(_) => {
                self.undo_half_a_write();
                if self.tape.fence < self.options.output_bytes {
                    return Err(Blocked::ByFence);
                }
                self.end = Some((step, Status::OutputFull));
            }
        }
        if step == self.due {
            self.save();
        }
        Ok(change)
    }

    /// Like [`advance`](Timeline::advance), but does not write the byte at `offset`.
    pub fn advance_to_output(
        &mut self,
        steps: u64,
        offset: usize,
    ) -> Result<Option<Change>, Blocked> {
        self.tape.fence = offset.min(self.options.output_bytes);
        let result = self.advance(steps, None);
        self.tape.fence = self.options.output_bytes;
        result
    }

    /// An instruction may write twice, and have been refused only the second time.
    fn undo_half_a_write(&mut self) {
        let step = self.step();
        self.rewind(step);
        let steps = step - self.step();
        self.machine.advance(&mut self.tape, steps);
    }

    fn save(&mut self) {
        let step = self.step();
        let checkpoint = self.machine.checkpoint(&self.budget);
        let pause = checkpoint.as_ref().map_or(0, |made| made.effort() / EFFORT_PER_STEP) as u64;
        match checkpoint {
            Some(checkpoint) => {
                self.saved.push(Saved { step, checkpoint, cursor: self.tape.cursor })
            }
            None => self.thin(step / self.saved.len().max(1) as u64),
        }
        if self.saved.len() > MOST_CHECKPOINTS {
            self.thin(self.spacing);
        }
        self.due = step.saturating_add(self.spacing.max(pause));
    }

    /// Doubles the distance between checkpoints, which has been `spacing`.
    fn thin(&mut self, spacing: u64) {
        self.spacing = spacing.max(self.spacing).saturating_mul(2);
        let mut last_stretch = None;
        self.saved.retain(|saved| {
            let stretch = Some(saved.step / self.spacing);
            std::mem::replace(&mut last_stretch, stretch) != stretch
        });
    }
}
