//! Data flow in a run: the places that one instruction reads and writes.

use std::ops::RangeInclusive;

use crate::Row;

/// A place that holds one value. Only its machine knows what the number means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Slot {
    /// A cell of the operand stack.
    Stack(i64),
    /// A variable that lies in no frame.
    Global(i64),
    /// A local of the call whose frame pointer is `frame`.
    Local {
        /// The frame pointer.
        frame: usize,
        /// The local's index.
        number: u32,
    },
    /// A cell of an array or a block.
    Heap(i64),
}

/// What the next instruction is about to do with values.
#[derive(Debug, Default)]
pub struct Effect {
    /// The operands that it takes from the stack, the lowest first.
    pub operands: Vec<Slot>,
    /// What it writes. If two of these overlap, the first holds.
    pub writes: Vec<Write>,
}

/// A new value in some slots.
#[derive(Debug)]
pub struct Write {
    /// Where it goes.
    pub slots: RangeInclusive<Slot>,
    /// The slots whose values it is made from, or copied from.
    pub sources: Vec<Slot>,
}

impl Effect {
    /// The sources of what goes into `slot`; `None` if nothing does.
    pub fn sources_of(&self, slot: Slot) -> Option<&[Slot]> {
        let write = self.writes.iter().find(|write| write.slots.contains(&slot))?;
        Some(&write.sources)
    }

    /// Whether it writes one of `slots`.
    pub fn writes_any(&self, slots: &[Slot]) -> bool {
        slots.iter().any(|&slot| self.sources_of(slot).is_some())
    }
}

/// A machine that can say where its values come from.
pub trait DataFlow {
    /// The slot that a debugger's `name` means now.
    fn slot(&self, name: &str) -> Option<Slot>;

    /// The slot that a row of a pane shows. Its name alone may mean another, as in an outer call.
    fn slot_of_row(&self, row: &Row) -> Option<Slot> {
        self.slot(&row.name)
    }

    /// The present value in `slot`.
    fn value_in(&self, slot: Slot) -> String;

    /// What the next instruction will do, if it does not fail.
    fn effect(&self) -> Effect;
}
