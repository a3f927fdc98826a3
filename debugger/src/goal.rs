//! The goal of a stride: the traps that end it, from the breakpoints and the watchpoints.

use enkel_vm::{Slot, Traps, Watch};

use crate::breakpoint::{Breakpoint, Condition};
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
    /// Addresses, in order, with their lines and conditions.
    breakpoints: Vec<(usize, usize, Option<Condition>)>,
    watches: Vec<Watch>,
    /// It also ends ahead of a write to one of these.
    writes: Vec<Slot>,
    /// For each address, whether it is among `breakpoints`.
    traps: Vec<bool>,
}

impl Goal {
    /// The end of a `stride` that begins with `depth` calls open.
    pub fn new(
        stride: Stride,
        depth: usize,
        lines: &Lines,
        breakpoints: &[Breakpoint],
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
        let mut traps = everywhere(false);
        let mut by_address = Vec::new();
        for Breakpoint { line, addresses, condition, .. } in breakpoints {
            for &address in addresses {
                traps[address] = true;
                by_address.push((address, *line, condition.clone()));
            }
        }
        by_address.sort_by_key(|&(address, line, _)| (address, line));
        let watches = watches.to_vec();
        Goal { stops, depth_limit, breakpoints: by_address, watches, writes: Vec::new(), traps }
    }

    /// The steps at which one of `slots` is about to be written.
    pub fn writing(slots: Vec<Slot>) -> Goal {
        Goal { writes: slots, ..Goal::default() }
    }

    /// `None` if there is nothing to stop for, so that the machine may run at full speed.
    pub fn traps(&self) -> Option<Traps<'_>> {
        let can_stop = self.depth_limit > 0
            || self.breakpoints.len() + self.watches.len() + self.writes.len() > 0;
        let mut traps = Traps::default();
        (traps.always, traps.watches, traps.writes) = (&self.traps, &self.watches, &self.writes);
        (traps.if_shallow, traps.depth_limit) = (&self.stops, self.depth_limit);
        can_stop.then_some(traps)
    }

    /// Why the stride ends at the present step, if it does.
    pub fn status_at(&self, timeline: &Timeline) -> Option<Status> {
        let machine = timeline.machine.as_ref();
        let (address, depth) = (machine.address(), machine.call_depth());
        let first = self.breakpoints.partition_point(|&(at, ..)| at < address);
        for (_, line, condition) in
            self.breakpoints[first..].iter().take_while(|it| it.0 == address)
        {
            if condition.as_ref().is_none_or(|condition| condition.holds(machine)) {
                return Some(Status::Breakpoint(*line));
            }
        }
        if !self.writes.is_empty() && machine.data_flow()?.effect().writes_any(&self.writes) {
            return Some(Status::Arrived);
        }
        // Past the last instruction there is nothing left to wait for.
        let is_stop = self.stops.get(address).is_none_or(|&stop| stop);
        (is_stop && depth < self.depth_limit).then_some(Status::Arrived)
    }
}
