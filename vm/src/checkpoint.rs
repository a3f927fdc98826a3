//! Saved states of a machine, and the memory that they may take together.

use std::any::Any;
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

/// A machine's state at one step. Only the machine that made it can read it.
pub struct Checkpoint {
    state: Box<dyn Any>,
    effort: usize,
    _charge: Charge,
}

impl Checkpoint {
    /// A checkpoint that holds the result of `copy`, if `budget` has `bytes` left for that.
    pub fn new<T: Any>(budget: &Budget, bytes: usize, copy: impl FnOnce() -> T) -> Option<Self> {
        let charge = budget.charge(size_of::<T>() + bytes)?;
        Some(Checkpoint { state: Box::new(copy()), effort: bytes, _charge: charge })
    }

    pub(crate) fn with_effort(self, effort: usize) -> Checkpoint {
        Checkpoint { effort, ..self }
    }

    /// What [`new`](Checkpoint::new) was given.
    ///
    /// # Panics
    ///
    /// If that was no `T`, which means that another kind of machine made the checkpoint.
    pub fn state<T: Any>(&self) -> &T {
        self.state.downcast_ref().expect("a checkpoint goes back to the machine that made it")
    }

    /// About how many bytes had to be compared or copied to make it.
    pub fn effort(&self) -> usize {
        self.effort
    }
}

/// The memory that is left for checkpoints. What one takes comes back when it is dropped.
#[derive(Debug)]
pub struct Budget {
    left: Arc<AtomicUsize>,
}

impl Budget {
    /// A budget of this many bytes.
    pub fn new(bytes: usize) -> Budget {
        Budget { left: Arc::new(AtomicUsize::new(bytes)) }
    }

    /// The bytes that are not in use.
    pub fn left(&self) -> usize {
        self.left.load(Relaxed)
    }

    pub(crate) fn charge(&self, bytes: usize) -> Option<Charge> {
        self.left.fetch_update(Relaxed, Relaxed, |left| left.checked_sub(bytes)).ok()?;
        Some(Charge { left: Arc::clone(&self.left), bytes })
    }
}

/// A part of a [`Budget`], which is in use for as long as this lives.
pub(crate) struct Charge {
    left: Arc<AtomicUsize>,
    bytes: usize,
}

impl Drop for Charge {
    fn drop(&mut self) {
        self.left.fetch_add(self.bytes, Relaxed);
    }
}
