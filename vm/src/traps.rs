//! What a debugger can ask a running machine to stop for.

use crate::debugging::Target;
use crate::{Host, Machine, Stop};

/// Where [`Machine::advance_until`] stops early. By default, nowhere.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Traps<'a> {
    /// For each address, whether to stop when its instruction is next. It may be short.
    pub always: &'a [bool],
    /// The same, but only while fewer than `depth_limit` calls are open.
    pub if_shallow: &'a [bool],
    /// 0 turns `if_shallow` off.
    pub depth_limit: usize,
    /// The machine stops after an instruction that changes one of these.
    pub watches: &'a [Watch],
}

impl Traps<'_> {
    #[inline]
    pub(crate) fn is_at(self, address: usize, depth: usize) -> bool {
        self.always.get(address) == Some(&true)
            || depth < self.depth_limit && self.if_shallow.get(address) == Some(&true)
    }
}

/// A variable, register or cell that [`Machine::watch`] has found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Watch {
    pub(crate) name: String,
    /// Where the enkel0 machine keeps it. Other machines go by the name.
    pub(crate) target: Option<Target>,
}

impl Watch {
    /// Its name. An index is the number that it had when the watch was made.
    pub fn name(&self) -> &str {
        &self.name
    }
}

/// What one instruction did to a [`Watch`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// The address of the instruction.
    pub address: usize,
    /// What it changed. If a whole array is watched, this is one cell.
    pub name: String,
    /// The value before; `None` if the cell did not exist.
    pub old: Option<String>,
    /// The value after; `None` if the cell is gone.
    pub new: Option<String>,
}

/// [`Machine::advance_until`] for any machine: it looks at the watches after every instruction.
pub(crate) fn advance_until(
    machine: &mut (impl Machine + ?Sized),
    host: &mut dyn Host,
    steps: u64,
    traps: Traps,
) -> (Stop, Option<Change>) {
    let before: Vec<_> = traps.watches.iter().map(|watch| machine.value(&watch.name)).collect();
    for _ in 0..steps {
        let address = machine.address();
        let stop = machine.advance(host, 1);
        for (Watch { name, .. }, old) in traps.watches.iter().zip(&before) {
            let new = machine.value(name);
            if new != *old {
                return (stop, Some(Change { address, name: name.clone(), old: old.clone(), new }));
            }
        }
        if !matches!(stop, Stop::Paused) || traps.is_at(machine.address(), machine.call_depth()) {
            return (stop, None);
        }
    }
    (Stop::Paused, None)
}
