//! A slice of cells goes in; out comes a copy that shares what it can with the copy before it.
//!
//! An image is a list of chapters, and a chapter is a list of pages. Neither changes once it is
//! made, and one that holds only zeros is left out.

use std::sync::Arc;

use crate::checkpoint::{Budget, Charge};

/// Small, so that scattered writes cost little.
const PAGE_CELLS: usize = 64;
/// As many as a word of [`Written`] has bits.
const CHAPTER_PAGES: usize = 64;
const CHAPTER_CELLS: usize = CHAPTER_PAGES * PAGE_CELLS;
/// About what `Arc` and the allocator add to each page and chapter.
const OVERHEAD_BYTES: usize = 32;

type Page = Shared<[i32; PAGE_CELLS]>;
type Chapter = Shared<[Page; CHAPTER_PAGES]>;
type Shared<T> = Option<Arc<(T, Charge)>>;

/// One bit for each page that may have changed. While it is empty, nothing is noted.
#[derive(Default)]
pub(crate) struct Written(Vec<u64>);

impl Written {
    pub fn none_of(cells: usize) -> Written {
        Written(vec![0; cells.div_ceil(CHAPTER_CELLS)])
    }

    pub fn all_of(cells: usize) -> Written {
        Written(vec![u64::MAX; cells.div_ceil(CHAPTER_CELLS)])
    }

    pub fn is_noting(&self) -> bool {
        !self.0.is_empty()
    }

    #[inline(always)]
    pub fn note(&mut self, cell: usize) {
        if let Some(pages) = self.0.get_mut(cell / CHAPTER_CELLS) {
            *pages |= 1 << (cell / PAGE_CELLS % CHAPTER_PAGES);
        }
    }

    /// The size of the pages that are noted.
    pub fn bytes(&self) -> usize {
        let pages: usize = self.0.iter().map(|pages| pages.count_ones() as usize).sum();
        pages * size_of::<[i32; PAGE_CELLS]>()
    }

    pub fn clear(&mut self) {
        self.0.fill(0);
    }
}

#[derive(Clone, Default)]
pub(super) struct Image(Arc<[Chapter]>);

impl Image {
    /// An image of `cells`, which differ from this one only where they were `written`.
    pub fn updated(&self, cells: &[i32], written: &Written, budget: &Budget) -> Option<Image> {
        let mut chapters = Vec::with_capacity(written.0.len());
        for (number, (cells, &written)) in cells.chunks(CHAPTER_CELLS).zip(&written.0).enumerate() {
            chapters.push(updated_chapter(self.chapter(number), cells, written, budget)?);
        }
        Some(Image(chapters.into()))
    }

    /// Copies this image to `cells`, which differ from `present` only where they were `written`.
    pub fn restore(&self, cells: &mut [i32], present: &Image, written: &Written) {
        let chapters = cells.chunks_mut(CHAPTER_CELLS).zip(&written.0);
        for (number, (cells, &written)) in chapters.enumerate() {
            let (wanted, present) = (self.chapter(number), present.chapter(number));
            if written == 0 && is_same(wanted, present) {
                continue;
            }
            for (number, cells) in cells.chunks_mut(PAGE_CELLS).enumerate() {
                let wanted = page(wanted, number);
                if written >> number & 1 == 1 || !is_same(wanted, page(present, number)) {
                    cells.copy_from_slice(&content(wanted)[..cells.len()]);
                }
            }
        }
    }

    /// The size of the list of chapters, which unlike them is not charged to a budget.
    pub fn own_bytes(&self) -> usize {
        size_of_val(&*self.0)
    }

    fn chapter(&self, number: usize) -> &Chapter {
        self.0.get(number).unwrap_or(&None)
    }
}

fn updated_chapter(old: &Chapter, cells: &[i32], written: u64, budget: &Budget) -> Option<Chapter> {
    if written == 0 {
        return Some(old.clone());
    }
    let mut pages = None;
    for (number, cells) in cells.chunks(PAGE_CELLS).enumerate() {
        if written >> number & 1 == 1 && *cells != content(page(old, number))[..cells.len()] {
            let mut copy = [0; PAGE_CELLS];
            copy[..cells.len()].copy_from_slice(cells);
            let old_pages = || std::array::from_fn(|number| page(old, number).clone());
            let pages = pages.get_or_insert_with(old_pages);
            // A loop that fills an array tends to leave one page like the next.
            let twin = pages[..number].last().filter(|&before| *content(before) == copy).cloned();
            pages[number] = twin.or_else(|| share(copy, budget))?;
        }
    }
    pages.map_or_else(|| Some(old.clone()), |pages| share(pages, budget))
}

/// `None` if the budget is used up.
fn share<T>(content: T, budget: &Budget) -> Option<Shared<T>> {
    let charge = budget.charge(size_of::<(T, Charge)>() + OVERHEAD_BYTES)?;
    Some(Some(Arc::new((content, charge))))
}

fn page(chapter: &Chapter, number: usize) -> &Page {
    chapter.as_ref().map_or(&None, |chapter| &chapter.0[number])
}

fn content(page: &Page) -> &[i32; PAGE_CELLS] {
    page.as_ref().map_or(&[0; PAGE_CELLS], |page| &page.0)
}

fn is_same<T>(one: &Shared<T>, other: &Shared<T>) -> bool {
    one.as_ref().map(Arc::as_ptr) == other.as_ref().map(Arc::as_ptr)
}
