//! A motion goes in, and is carried out a slice at a time until a reason to stop comes out.

use std::collections::BTreeSet;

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
    /// A machine cannot run backwards. So this runs through the stretch from a checkpoint up to
    /// step `before`, and keeps the last stop in it. If there is none, it tries the stretch before.
    Backward {
        goal: Goal,
        from: u64,
        before: u64,
        found: Option<(u64, Status)>,
    },
}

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

    pub fn backward(timeline: &mut Timeline, goal: Goal, before: u64) -> Search {
        let Some(last) = before.checked_sub(1) else {
            return Search::step(timeline, 0, Status::AtStart);
        };
        let from = timeline.checkpoint_before(last);
        timeline.approach(from);
        let found = goal.status_at(timeline).map(|status| (from, status));
        Search::Backward { goal, from, before, found }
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
            Search::Backward { goal, from, before, found } if *before == now => {
                *self = match found.take() {
                    Some((step, status)) => Search::step(timeline, step, status),
                    None => Search::backward(timeline, std::mem::take(goal), *from),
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
            Search::Backward { goal, before, found, .. } => {
                let change = timeline.advance(steps.min(*before - now), goal.traps())?;
                let step = timeline.step();
                if let Some(change) = change {
                    *found = Some((step - 1, Status::Watchpoint(change)));
                }
                if step < *before
                    && let Some(status) = goal.status_at(timeline)
                {
                    *found = Some((step, status));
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
    /// The addresses of both the stops and the breakpoints.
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
        let mut traps = stops.clone();
        breakpoints.iter().for_each(|&(address, _)| traps[address] = true);
        Goal { stops, depth_limit, breakpoints, watches: watches.to_vec(), traps }
    }

    /// `None` if there is nothing to stop for, so that the machine may run at full speed.
    pub fn traps(&self) -> Option<Traps<'_>> {
        let can_stop = self.depth_limit > 0 || self.breakpoints.len() + self.watches.len() > 0;
        can_stop.then_some(Traps { addresses: &self.traps, watches: &self.watches })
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
