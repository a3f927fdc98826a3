//! Running to a breakpoint at full speed, as a native debugger does: by patching the code.
//!
//! A copy of the superinstructions lacks those that would pass a trap. The dispatch loop stops
//! there by itself, and has nothing to look for.

use enkel_vm::{Change, Host, Machine, Stop, Traps};

/// A machine with a dispatch loop.
pub(crate) trait Dispatching: Machine {
    /// Brings its [`Patched`] code up to date.
    fn patch(&mut self, traps: Traps);

    /// Runs that code, for at most `steps`.
    fn dispatch(&mut self, traps: Traps, steps: u64);
}

/// What patching has to know of a superinstruction.
pub(crate) trait Patchable: Copy {
    /// The one that leaves its instruction to the plain loop.
    const NONE: Self;

    /// How many addresses it covers.
    fn length(&self) -> usize;

    fn is_return(&self) -> bool;
}

/// The superinstructions for the latest traps, which a debugger passes again and again.
pub(crate) struct Patched<S> {
    pub code: Vec<S>,
    traps: Vec<bool>,
    stops_at_returns: bool,
}

impl<S: Patchable> Patched<S> {
    pub fn new() -> Patched<S> {
        Patched { code: Vec::new(), traps: Vec::new(), stops_at_returns: false }
    }

    pub fn update(&mut self, whole: &[S], traps: Traps) {
        // A return may lead to where few enough calls are open for the other traps.
        let stops_at_returns = traps.depth_limit > 0;
        let is_same = self.traps == traps.always && self.stops_at_returns == stops_at_returns;
        if is_same && self.code.len() == whole.len() {
            return;
        }
        let patch = |(address, &usual): (usize, &S)| {
            let mut covered = traps.always.iter().skip(address).take(usual.length());
            let must_stop = covered.any(|&trap| trap) || stops_at_returns && usual.is_return();
            if must_stop { S::NONE } else { usual }
        };
        let code = whole.iter().enumerate().map(patch).collect();
        *self = Patched { code, traps: traps.always.to_vec(), stops_at_returns };
    }
}

pub(crate) fn advance_until(
    machine: &mut impl Dispatching,
    host: &mut dyn Host,
    steps: u64,
    traps: Traps,
) -> (Stop, Option<Change>) {
    if !traps.watches.is_empty() {
        return traps.step_until(machine, host, steps);
    }
    machine.patch(traps);
    let last_step = machine.steps().saturating_add(steps);
    while machine.steps() < last_step {
        let stop = machine.advance(host, 1);
        if !matches!(stop, Stop::Paused) {
            return (stop, None);
        }
        if machine.call_depth() >= traps.depth_limit {
            machine.dispatch(traps, last_step - machine.steps());
        }
        let is_to_write = !traps.writes.is_empty()
            && machine.data_flow().is_some_and(|flow| flow.effect().writes_any(traps.writes));
        if is_to_write || traps.is_at(machine.address(), machine.call_depth()) {
            break;
        }
    }
    // This finds out whether the dispatch loop has come to the end of the program.
    (machine.advance(host, 0), None)
}
