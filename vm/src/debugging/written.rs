//! Dirty bits: the cells that may have changed, page by page.

use crate::cells::PAGE_CELLS;

const PAGE_WORDS: usize = PAGE_CELLS / 64;

/// The cells that were written. While it is empty, nothing is noted.
#[derive(Default)]
pub(crate) struct Written {
    /// A bit for each cell.
    words: Vec<u64>,
    /// For each page, whether any of its bits is set.
    pages: Vec<bool>,
}

impl Written {
    pub fn none_of(cells: usize) -> Written {
        let pages = cells.div_ceil(PAGE_CELLS);
        Written { words: vec![0; pages * PAGE_WORDS], pages: vec![false; pages] }
    }

    pub fn is_noting(&self) -> bool {
        !self.pages.is_empty()
    }

    #[inline(always)]
    pub fn note(&mut self, cell: usize) {
        if let Some(word) = self.words.get_mut(cell / 64) {
            *word |= 1 << (cell % 64);
            self.pages[cell / PAGE_CELLS] = true;
        }
    }

    /// The offsets of the written cells within the page with this `number`. A `u16` just holds one.
    pub fn offsets(&self, number: usize) -> Vec<u16> {
        if !self.pages[number] {
            return Vec::new();
        }
        let words = &self.words[number * PAGE_WORDS..][..PAGE_WORDS];
        let mut offsets = Vec::new();
        for (first, mut bits) in (0..=u16::MAX).step_by(64).zip(words.iter().copied()) {
            // A loop through an array sets whole words.
            if bits == u64::MAX {
                offsets.extend((0..64).map(|bit| first + bit));
                continue;
            }
            while bits != 0 {
                offsets.push(first + bits.trailing_zeros() as u16);
                bits &= bits - 1;
            }
        }
        offsets
    }

    /// How much there is to look through for the offsets.
    pub fn bytes(&self) -> usize {
        self.pages.iter().filter(|&&is_written| is_written).count() * PAGE_CELLS / 8
    }

    pub fn clear(&mut self) {
        for (words, is_written) in self.words.chunks_mut(PAGE_WORDS).zip(&mut self.pages) {
            if std::mem::take(is_written) {
                words.fill(0);
            }
        }
    }
}
