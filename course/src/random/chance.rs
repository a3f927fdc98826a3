//! Random choices that are the same on every platform.
//!
//! fastrand's own `usize`, `choice` and `shuffle` draw other numbers where `usize` has 32 bits.

use fastrand::Rng;

pub trait Chance {
    /// A number in `0..bound`, which must not be empty.
    fn below(&mut self, bound: usize) -> usize;

    fn one_in(&mut self, times: u32) -> bool;

    fn one_of<T>(&mut self, choices: impl IntoIterator<Item = T>) -> Option<T> {
        let mut choices: Vec<T> = choices.into_iter().collect();
        (!choices.is_empty()).then(|| choices.swap_remove(self.below(choices.len())))
    }

    /// The Fisher-Yates shuffle.
    fn mix<T>(&mut self, items: &mut [T]) {
        for index in 1..items.len() {
            items.swap(index, self.below(index + 1));
        }
    }
}

impl Chance for Rng {
    fn below(&mut self, bound: usize) -> usize {
        self.u64(0..bound as u64) as usize
    }

    fn one_in(&mut self, times: u32) -> bool {
        self.u32(0..times) == 0
    }
}
