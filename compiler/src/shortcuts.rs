//! The time that a command can save and a library cannot: it has threads, and it ends soon.

use crate::resolver::Unit;

/// Runs each of two jobs once, perhaps at the same time.
pub type Join = fn(&mut (dyn FnMut() + Send), &mut dyn FnMut());

/// None of these changes what comes of compiling. The default takes none.
#[derive(Clone, Copy, Debug, Default)]
pub struct Shortcuts {
    /// How to run jobs that do not depend on each other, if not one after the other.
    pub join: Option<Join>,
    /// Never free the tree. The end of the process does that at once, and not node by node.
    pub leak_tree: bool,
}

impl Shortcuts {
    /// The results of both jobs.
    pub(crate) fn both<A: Send, B>(
        self,
        first: impl FnOnce() -> A + Send,
        second: impl FnOnce() -> B,
    ) -> (A, B) {
        let Some(join) = self.join else { return (first(), second()) };
        let (mut a, mut b) = (None, None);
        join(&mut storing(first, &mut a), &mut storing(second, &mut b));
        a.zip(b).expect("a `Join` runs each job once")
    }

    /// Is done with `unit`.
    pub(crate) fn discard(self, unit: Unit) {
        if self.leak_tree {
            std::mem::forget(unit);
        }
    }
}

/// `job`, in the form that a [`Join`] takes.
fn storing<T>(job: impl FnOnce() -> T, result: &mut Option<T>) -> impl FnMut() {
    let mut job = Some(job);
    move || *result = job.take().map(|job| job())
}
