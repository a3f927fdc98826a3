//! A memory of the machine, which takes room from the system only as it is used.
//!
//! The system usually grants all of it at once, and supplies each page when it is first touched.
//! Under a cap on the address space it may refuse. The memory then starts empty, and grows.

use std::ops::{Deref, DerefMut};

use crate::fault::Fault;

/// A memory grows by whole pages of this many cells.
pub(crate) const PAGE_CELLS: usize = 1 << 16;
/// What is left to the rest of the process, which would abort if an allocation failed.
const SPARE_BYTES: usize = 33 << 20;

/// As a slice, it is the cells that have been taken so far. Those beyond are all 0.
#[derive(Default)]
pub(crate) struct Cells {
    taken: Vec<i32>,
    size: usize,
}

impl Cells {
    pub fn new(size: usize) -> Cells {
        Cells { taken: untouched(size).unwrap_or_default(), size }
    }

    /// How many cells the program may use.
    pub fn size(&self) -> usize {
        self.size
    }

    /// Whether all of them have been taken. They then never move.
    #[cfg(feature = "jit")]
    pub fn is_whole(&self) -> bool {
        self.taken.len() == self.size
    }

    /// The value of a cell, whether or not it has been taken.
    pub fn read(&self, index: usize) -> Option<i32> {
        (index < self.size).then(|| self.taken.get(index).copied().unwrap_or(0))
    }

    /// Takes the first `count` cells, or all if there are fewer.
    #[inline]
    pub fn take(&mut self, count: usize) -> Result<(), Fault> {
        if count <= self.taken.len() { Ok(()) } else { self.grow(count) }
    }

    #[cold]
    fn grow(&mut self, count: usize) -> Result<(), Fault> {
        let taken = self.taken.len();
        let wanted = count.max(taken + taken / 4).next_multiple_of(PAGE_CELLS).min(self.size);
        let more = wanted - taken;
        if more > 0 && !(has_room(bytes(more)) && self.taken.try_reserve_exact(more).is_ok()) {
            return Err(Fault::NoMemory { cells: wanted });
        }
        self.taken.resize(wanted, 0);
        Ok(())
    }
}

impl Deref for Cells {
    type Target = [i32];

    fn deref(&self) -> &[i32] {
        &self.taken
    }
}

impl DerefMut for Cells {
    fn deref_mut(&mut self) -> &mut [i32] {
        &mut self.taken
    }
}

/// Whether the system would grant this many bytes, and leave some to spare.
pub(crate) fn has_room(bytes: usize) -> bool {
    let mut trial = Vec::<u8>::new();
    let is_granted = trial.try_reserve_exact(bytes.saturating_add(SPARE_BYTES)).is_ok();
    // Or the compiler would leave out an allocation that nothing uses.
    std::hint::black_box(trial);
    is_granted
}

/// Zeros whose pages come from the system only when they are touched.
fn untouched(cells: usize) -> Option<Vec<i32>> {
    // glibc reuses a freed block of up to 32 MiB, and has to clear all of it. That would take
    // longer than most programs do in a process that runs many, so a large block is made larger.
    const ALWAYS_FRESH: usize = (32 << 20) / size_of::<i32>() + 1;
    let is_small = cells < PAGE_CELLS;
    let asked = if is_small { cells } else { cells.max(ALWAYS_FRESH) };
    if !is_small && !has_room(bytes(asked)) {
        return None;
    }
    let mut memory = bytemuck::try_zeroed_vec(asked).ok()?;
    memory.truncate(cells);
    Some(memory)
}

fn bytes(cells: usize) -> usize {
    cells.saturating_mul(size_of::<i32>())
}
