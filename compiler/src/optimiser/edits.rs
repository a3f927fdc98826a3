//! Changes to a routine's code, gathered first and then made in one sweep, so that the places
//! which an analysis speaks of hold until a pass is done.

use std::ops::Range;

use enkel_source::Span;

use crate::code::{Item, Op};

/// No two may overlap.
#[derive(Default)]
pub struct Edits(Vec<(Range<usize>, Vec<Item>)>);

impl Edits {
    pub fn replace(&mut self, old: Range<usize>, new: Vec<Item>) {
        self.0.push((old, new));
    }

    pub fn remove(&mut self, old: Range<usize>) {
        self.replace(old, Vec::new());
    }

    pub fn insert_before(&mut self, place: usize, new: Vec<Item>) {
        self.replace(place..place, new);
    }

    pub fn apply(mut self, code: &[Item]) -> Vec<Item> {
        self.0.sort_by_key(|(old, _)| (old.start, old.end));
        let mut edited = Vec::with_capacity(code.len());
        let mut done = 0;
        for (old, new) in self.0 {
            edited.extend(&code[done..old.start]);
            edited.extend(new);
            done = old.end;
        }
        edited.extend(&code[done..]);
        edited
    }
}

/// `ops` as items that all come from `span`.
pub fn at_span(span: Span, ops: impl IntoIterator<Item = Op>) -> Vec<Item> {
    ops.into_iter().map(|op| Item { op, span }).collect()
}
