//! The search for where a motion ends, which runs a slice at a time.

use std::ops::Range;

use crate::Status;
use crate::goal::Goal;
use crate::timeline::{Blocked, Timeline};

/// A motion that is under way.
pub(crate) enum Search {
    /// Goes to a step, and there reports this status.
    Step(u64, Status),
    Output(usize),
    Forward(Goal),
    Backward(Goal, Stretch),
}

/// A machine cannot run backwards. So a search runs forward through a stretch that ends where it
/// began, and keeps the last stop in it. If there is none, it tries a longer stretch before that.
pub(crate) struct Stretch {
    steps: Range<u64>,
    last_stop: Option<(u64, Status)>,
    /// The most steps that this one could have had. A checkpoint cuts it short.
    reach: u64,
}

/// Most stops are near, and to look for them is far slower than just to run.
const FIRST_REACH: u64 = 1 << 12;
const REACH_FACTOR: u64 = 1 << 8;

impl Search {
    pub fn step(timeline: &mut Timeline, step: u64, status: Status) -> Search {
        timeline.approach(step);
        Search::Step(step, status)
    }

    /// No motion has led to step 0, so a breakpoint there is yet to be hit.
    pub fn from_the_start(timeline: &Timeline, goal: Goal) -> Search {
        goal.status_at(timeline).map_or(Search::Forward(goal), |status| Search::Step(0, status))
    }

    pub fn output(timeline: &mut Timeline, offset: usize) -> Search {
        let from = timeline.checkpoint_before_output(offset);
        if timeline.step() < from || timeline.tape.cursor.output > offset {
            timeline.approach(from);
        }
        Search::Output(offset)
    }

    pub fn backward_from(end: u64, timeline: &mut Timeline, goal: Goal) -> Search {
        Search::before(end, FIRST_REACH, timeline, goal)
    }

    fn before(end: u64, reach: u64, timeline: &mut Timeline, goal: Goal) -> Search {
        let Some(last) = end.checked_sub(1).filter(|_| goal.traps().is_some()) else {
            return Search::step(timeline, 0, Status::AtStart);
        };
        let start = timeline.checkpoint_before(last).max(end.saturating_sub(reach));
        timeline.approach(start);
        Search::Backward(goal, Stretch { steps: start..end, last_stop: None, reach })
    }

    /// Runs at most `steps` instructions, and gives a status once the motion is over.
    pub fn pursue(
        &mut self,
        timeline: &mut Timeline,
        steps: u64,
    ) -> Result<Option<Status>, Blocked> {
        let now = timeline.step();
        match self {
            Search::Step(step, status) if *step == now => {
                return Ok(Some(timeline.ending().unwrap_or(status).clone()));
            }
            Search::Backward(goal, stretch) if stretch.steps.end == now => {
                let reach = stretch.reach.saturating_mul(REACH_FACTOR);
                *self = match stretch.last_stop.take() {
                    Some((step, status)) => Search::step(timeline, step, status),
                    None => {
                        Search::before(stretch.steps.start, reach, timeline, std::mem::take(goal))
                    }
                };
            }
            _ if timeline.ending().is_some() => return Ok(timeline.ending().cloned()),
            Search::Step(step, _) => drop(timeline.advance(steps.min(*step - now), None)?),
            Search::Output(offset) => drop(timeline.advance_to_output(steps, *offset)?),
            Search::Forward(goal) => {
                if let Some(change) = timeline.advance(steps, goal.traps())? {
                    return Ok(Some(Status::Watchpoint(change)));
                }
                if timeline.step() > now && timeline.ending().is_none() {
                    return Ok(goal.status_at(timeline));
                }
            }
            Search::Backward(_, stretch) if now < stretch.steps.start => {
                timeline.advance(steps.min(stretch.steps.start - now), None)?;
            }
            Search::Backward(goal, stretch) => {
                if let Some(status) = goal.status_at(timeline) {
                    stretch.last_stop = Some((now, status));
                }
                let steps = steps.min(stretch.steps.end - now);
                if let Some(change) = timeline.advance(steps, goal.traps())? {
                    stretch.last_stop = Some((timeline.step() - 1, Status::Watchpoint(change)));
                }
            }
        }
        Ok(None)
    }
}
