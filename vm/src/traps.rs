//! What a debugger can ask a running machine to stop for.

use crate::debugging::Target;
use crate::{Host, Machine, Slot, Stop};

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
    /// It stops ahead of an instruction that writes one of these.
    #[doc(hidden)]
    pub writes: &'a [Slot],
}

#[doc(hidden)]
impl Traps<'_> {
    /// Whether to stop ahead of `address`, with `depth` calls open.
    #[inline]
    pub fn is_at(self, address: usize, depth: usize) -> bool {
        self.always.get(address) == Some(&true)
            || depth < self.depth_limit && self.if_shallow.get(address) == Some(&true)
    }

    /// [`Machine::advance_until`] for any machine: it looks at the watches after every instruction.
    pub fn step_until(
        self,
        machine: &mut (impl Machine + ?Sized),
        host: &mut dyn Host,
        steps: u64,
    ) -> (Stop, Option<Change>) {
        let before = Vec::from_iter(self.watches.iter().map(|watch| machine.value(&watch.place)));
        for _ in 0..steps {
            let address = machine.address();
            let stop = machine.advance(host, 1);
            for (Watch { name, place, .. }, old) in self.watches.iter().zip(&before) {
                let new = machine.value(place);
                if new != *old {
                    let change = Change { address, name: name.clone(), old: old.clone(), new };
                    return (stop, Some(change));
                }
            }
            if !matches!(stop, Stop::Paused) || self.is_at(machine.address(), machine.call_depth())
            {
                return (stop, None);
            }
        }
        (Stop::Paused, None)
    }
}

/// A variable, register or cell that [`Machine::watch`] has found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Watch {
    pub(crate) name: String,
    /// Its name to the machine, which a source map may have translated.
    pub(crate) place: String,
    /// Where the enkel0 machine keeps it. Other machines go by `place`.
    pub(crate) target: Option<Target>,
}

impl Watch {
    /// A watch on what [`Machine::value`] reads under `name`.
    #[doc(hidden)]
    pub fn of_place(name: &str) -> Watch {
        Watch { name: name.to_owned(), place: name.to_owned(), target: None }
    }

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
