//! The goal of a stride: the traps that end it, from the breakpoints and the watchpoints.

use std::collections::BTreeSet;

use enkel_vm::{Traps, Watch};

use crate::lines::Lines;
use crate::timeline::Timeline;
use crate::{Status, Stride};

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
        let mut traps = Traps::default();
        (traps.always, traps.watches) = (&self.traps, &self.watches);
        (traps.if_shallow, traps.depth_limit) = (&self.stops, self.depth_limit);
        can_stop.then_some(traps)
    }

    /// Why the stride ends at the present step, if it does.
    pub fn status_at(&self, timeline: &Timeline) -> Option<Status> {
        let (address, depth) = (timeline.machine.address(), timeline.machine.call_depth());
        if let Ok(found) = self.breakpoints.binary_search_by_key(&address, |&(at, _)| at) {
            return Some(Status::Breakpoint(self.breakpoints[found].1));
        }
        // Past the last instruction there is nothing left to wait for.
        let is_stop = self.stops.get(address).is_none_or(|&stop| stop);
        (is_stop && depth < self.depth_limit).then_some(Status::Arrived)
    }
}
