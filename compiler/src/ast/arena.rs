//! Arenas: all the nodes of one kind lie side by side in a vector, and a parent holds the indexes
//! of its parts.
//!
//! With a `Box` for each node, most of the time to compile a large program would go to allocating
//! its tree, and to waiting for memory. `tree[id]` is what `*boxed` would be.

use std::marker::PhantomData;
use std::num::NonZeroU32;
use std::ops::Index;

/// Which node of an [`Arena`]. It counts from 1, so an `Option` of it takes no more room.
#[derive(Clone, Copy, Debug)]
pub struct Id<T>(NonZeroU32, PhantomData<T>);

/// A run of nodes in an [`Arena`].
#[derive(Clone, Copy, Debug)]
pub struct List<T> {
    start: u32,
    end: u32,
    of: PhantomData<T>,
}

/// The nodes of one kind.
#[derive(Debug)]
pub struct Arena<T> {
    nodes: Vec<T>,
    /// The items of the lists that are still open, the innermost last. They wait here, because the
    /// nodes within one item must not come between it and the next.
    waiting: Vec<T>,
}

/// Where the items of an open list begin.
pub struct OpenList(usize);

impl<T: Copy> Arena<T> {
    /// Stores one node.
    #[inline]
    pub fn add(&mut self, node: T) -> Id<T> {
        let id = NonZeroU32::MIN.saturating_add(self.nodes.len() as u32);
        self.nodes.push(node);
        Id(id, PhantomData)
    }

    /// Begins a list, within any that are open.
    #[inline]
    pub fn open_list(&self) -> OpenList {
        OpenList(self.waiting.len())
    }

    /// Adds an item to the innermost open list.
    #[inline]
    pub fn append(&mut self, item: T) {
        self.waiting.push(item);
    }

    /// Ends the innermost open list with its `last` item.
    #[inline]
    pub fn close_list(&mut self, OpenList(first): OpenList, last: T) -> List<T> {
        let start = self.nodes.len() as u32;
        if first < self.waiting.len() {
            self.nodes.extend_from_slice(&self.waiting[first..]);
            self.waiting.truncate(first);
        }
        self.nodes.push(last);
        List { start, end: self.nodes.len() as u32, of: PhantomData }
    }

    /// Every node, each after the nodes within it.
    pub fn all(&self) -> &[T] {
        &self.nodes
    }
}

impl<T> Default for Arena<T> {
    fn default() -> Self {
        Arena { nodes: Vec::new(), waiting: Vec::new() }
    }
}

impl<T> Default for List<T> {
    fn default() -> Self {
        List { start: 0, end: 0, of: PhantomData }
    }
}

impl<T> Index<Id<T>> for Arena<T> {
    type Output = T;

    #[inline]
    fn index(&self, id: Id<T>) -> &T {
        &self.nodes[id.0.get() as usize - 1]
    }
}

impl<T> Index<List<T>> for Arena<T> {
    type Output = [T];

    #[inline]
    fn index(&self, list: List<T>) -> &[T] {
        &self.nodes[list.start as usize..list.end as usize]
    }
}
