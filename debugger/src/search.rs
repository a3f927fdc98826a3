//! A motion goes in, and is carried out a slice at a time until a reason to stop comes out.

use std::collections::BTreeSet;
use std::ops::Range;

use enkel_vm::{Traps, Watch};

use crate::lines::Lines;
use crate::timeline::{Blocked, Timeline};
use crate::{Status, Stride};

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

    pub fn backward(timeline: &mut Timeline, goal: Goal) -> Search {
        Search::before(timeline.step(), FIRST_REACH, timeline, goal)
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

/// The steps at which a stride ends. They are the same in both directions.
#[derive(Default)]
pub(crate) struct Goal {
    /// For each address, whether the stride ends there if few enough calls are open.
    stops: Vec<bool>,
    /// That is, fewer than this many.
    depth_limit: usize,
    /// Addresses and their lines, in order.
    breakpoints: Vec<(usize, usize)>,
    watches: Vec<Watch>,
    /// For each address, whether it is among `breakpoints`.
    traps: Vec<bool>,
}

impl Goal {
    /// The end of a `stride` that begins with `depth` calls open.
    pub fn new(
        stride: Stride,
        depth: usize,
        lines: &Lines,
        breakpoints: &BTreeSet<usize>,
        watches: &[Watch],
    ) -> Goal {
        let everywhere = |stop| vec![stop; lines.stops.len()];
        let (stops, depth_limit) = match stride {
            Stride::Instruction => (everywhere(true), usize::MAX),
            Stride::Line => (lines.stops.clone(), usize::MAX),
            Stride::Over => (lines.stops.clone(), depth + 1),
            Stride::Out => (everywhere(depth > 0), depth),
            Stride::Continue => (everywhere(false), 0),
        };
        let starts = |&line| lines.starts(line).map(move |address| (address, line));
        let mut breakpoints: Vec<_> = breakpoints.iter().flat_map(starts).collect();
        breakpoints.sort_unstable();
        let mut traps = everywhere(false);
        breakpoints.iter().for_each(|&(address, _)| traps[address] = true);
        Goal { stops, depth_limit, breakpoints, watches: watches.to_vec(), traps }
    }

    /// `None` if there is nothing to stop for, so that the machine may run at full speed.
    pub fn traps(&self) -> Option<Traps<'_>> {
        let can_stop = self.depth_limit > 0 || self.breakpoints.len() + self.watches.len() > 0;
        let Goal { traps, stops, depth_limit, watches, .. } = self;
        can_stop.then_some(Traps {
            always: traps,
            if_shallow: stops,
            depth_limit: *depth_limit,
            watches,
        })
    }

    fn status_at(&self, timeline: &Timeline) -> Option<Status> {
        let (address, depth) = (timeline.machine.address(), timeline.machine.call_depth());
        if let Ok(found) = self.breakpoints.binary_search_by_key(&address, |&(at, _)| at) {
            return Some(Status::Breakpoint(self.breakpoints[found].1));
        }
        // Past the last instruction there is nothing left to wait for.
        let is_stop = self.stops.get(address).is_none_or(|&stop| stop);
        (is_stop && depth < self.depth_limit).then_some(Status::Arrived)
    }
}
