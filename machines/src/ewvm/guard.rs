//! A guard on some cells, which makes the dispatch loop stop ahead of any write to one of them.

use enkel_vm::Slot;

pub(super) trait Guard: Copy {
    fn allows(self, slot: Slot) -> bool;
}

/// An ordinary run has no guard, and pays nothing.
impl Guard for () {
    #[inline(always)]
    fn allows(self, _: Slot) -> bool {
        true
    }
}

#[derive(Clone, Copy)]
pub(super) struct Guarded<'a> {
    slots: &'a [Slot],
    /// The [`bit`] of each, which rules out nearly every write with one test.
    bits: u64,
}

impl Guarded<'_> {
    pub fn new(slots: &[Slot]) -> Guarded<'_> {
        Guarded { slots, bits: slots.iter().fold(0, |bits, &slot| bits | bit(slot)) }
    }
}

impl Guard for Guarded<'_> {
    #[inline(always)]
    fn allows(self, slot: Slot) -> bool {
        self.bits & bit(slot) == 0 || !self.slots.contains(&slot)
    }
}

#[inline(always)]
fn bit(slot: Slot) -> u64 {
    match slot {
        Slot::Stack(index) | Slot::Heap(index) => 1 << (index & 63),
        Slot::Global(_) | Slot::Local { .. } => 0,
    }
}
