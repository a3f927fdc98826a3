//! A persistent copy of some cells, which shares what it can with the copy before it.
//!
//! An image is a list of pages. A page is a plain copy from some time ago, and a chain of patches
//! with the cells that were written since. So memory follows the number of writes, however they are
//! scattered. When a chain gets too heavy, a new copy takes its place.

use std::sync::Arc;

use super::written::Written;
use crate::cells::PAGE_CELLS;
use crate::checkpoint::{Budget, Charge};

/// What a patch weighs beside its cells. That also bounds the length of a chain.
const PATCH_WEIGHT: usize = 32;
/// What a cell takes in a patch.
const CELL_BYTES: usize = size_of::<u16>() + size_of::<i32>();

#[derive(Clone, Default)]
pub(super) struct Image(Arc<[Page]>);

#[derive(Clone, Default)]
struct Page {
    /// `None` stands for zeros.
    base: Option<Arc<(Box<[i32]>, Charge)>>,
    latest: Option<Arc<Patch>>,
}

struct Patch {
    earlier: Option<Arc<Patch>>,
    offsets: Box<[u16]>,
    values: Box<[i32]>,
    /// Of the whole chain, in cells.
    weight: usize,
    _charge: Charge,
}

impl Image {
    /// An image of `cells`, which may differ from this one anywhere.
    pub fn copied(&self, cells: &[i32], budget: &Budget) -> Option<Image> {
        let pages = cells.chunks(PAGE_CELLS).enumerate();
        let pages = pages.map(|(number, cells)| Page::copy(cells, self.page(number), budget));
        pages.collect::<Option<_>>().map(Image)
    }

    /// An image of `cells`, which differ from this one only where they were `written`.
    pub fn patched(&self, cells: &[i32], written: &Written, budget: &Budget) -> Option<Image> {
        let mut pages: Vec<Page> = Vec::new();
        for (number, cells) in cells.chunks(PAGE_CELLS).enumerate() {
            let (old, offsets) = (self.page(number), written.offsets(number));
            pages.push(if offsets.is_empty() {
                old.clone()
            } else if old.weight_with(&offsets) < cells.len() / 2 {
                old.patched(cells, &offsets, budget)?
            } else {
                // A loop that fills an array tends to leave one page like the next.
                Page::copy(cells, pages.last().unwrap_or(old), budget)?
            });
        }
        Some(Image(pages.into()))
    }

    /// Copies this image to `cells`.
    pub fn overwrite(&self, cells: &mut [i32]) {
        for (page, cells) in self.0.iter().zip(cells.chunks_mut(PAGE_CELLS)) {
            page.overwrite(cells);
        }
    }

    /// The same, for `cells` that differ from `present` only where they were `written`.
    pub fn restore(&self, cells: &mut [i32], present: &Image, written: &Written) {
        for (number, cells) in cells.chunks_mut(PAGE_CELLS).enumerate() {
            self.page(number).restore(cells, present.page(number), &written.offsets(number));
        }
    }

    /// The size of the list of pages, which unlike their content is not charged to a budget.
    pub fn own_bytes(&self) -> usize {
        size_of_val(&*self.0)
    }

    fn page(&self, number: usize) -> &Page {
        self.0.get(number).unwrap_or(&Page { base: None, latest: None })
    }
}

impl Page {
    /// A page without patches. It shares the base of `similar`, if that is equal to `cells`.
    fn copy(cells: &[i32], similar: &Page, budget: &Budget) -> Option<Page> {
        let base = if similar.base() == Some(cells) {
            similar.base.clone()
        } else if cells.iter().all(|&cell| cell == 0) {
            None
        } else {
            let charge = budget.charge(size_of_val(cells))?;
            Some(Arc::new((cells.into(), charge)))
        };
        Some(Page { base, latest: None })
    }

    fn patched(&self, cells: &[i32], offsets: &[u16], budget: &Budget) -> Option<Page> {
        let bytes = PATCH_WEIGHT * size_of::<i32>() + offsets.len() * CELL_BYTES;
        let patch = Patch {
            _charge: budget.charge(bytes)?,
            earlier: self.latest.clone(),
            weight: self.weight_with(offsets),
            values: offsets.iter().map(|&offset| cells[usize::from(offset)]).collect(),
            offsets: offsets.into(),
        };
        Some(Page { base: self.base.clone(), latest: Some(Arc::new(patch)) })
    }

    fn weight_with(&self, offsets: &[u16]) -> usize {
        self.latest.as_ref().map_or(0, |patch| patch.weight) + PATCH_WEIGHT + offsets.len()
    }

    fn overwrite(&self, cells: &mut [i32]) {
        match self.base() {
            Some(base) => cells.copy_from_slice(base),
            None => cells.fill(0),
        }
        self.patches().iter().for_each(|patch| patch.apply(cells));
    }

    /// Touches only cells that have been written, so that the others still cost no memory.
    fn restore(&self, cells: &mut [i32], present: &Page, written: &[u16]) {
        if !is_same(&self.base, &present.base) {
            return self.overwrite(cells);
        }
        if written.is_empty() && is_same(&self.latest, &present.latest) {
            return;
        }
        let (wanted, present) = (self.patches(), present.patches());
        let common =
            wanted.iter().zip(&present).take_while(|(a, b)| std::ptr::eq(**a, **b)).count();
        let base = self.base();
        for offsets in present[common..].iter().map(|patch| &*patch.offsets).chain([written]) {
            for offset in offsets.iter().copied().map(usize::from) {
                cells[offset] = base.map_or(0, |base| base[offset]);
            }
        }
        wanted.iter().for_each(|patch| patch.apply(cells));
    }

    fn base(&self) -> Option<&[i32]> {
        self.base.as_ref().map(|base| &*base.0)
    }

    /// The earliest comes first.
    fn patches(&self) -> Vec<&Patch> {
        let chain = std::iter::successors(self.latest.as_deref(), |patch| patch.earlier.as_deref());
        let mut patches: Vec<_> = chain.collect();
        patches.reverse();
        patches
    }
}

impl Patch {
    fn apply(&self, cells: &mut [i32]) {
        for (&offset, &value) in self.offsets.iter().zip(&self.values) {
            cells[usize::from(offset)] = value;
        }
    }
}

fn is_same<T>(one: &Option<Arc<T>>, other: &Option<Arc<T>>) -> bool {
    one.as_ref().map(Arc::as_ptr) == other.as_ref().map(Arc::as_ptr)
}
