//! Fault containment: a bug in the JIT costs speed, and never the run.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

thread_local! {
    /// Set while this thread does work whose panic nobody should hear of.
    static IS_CONTAINED: Cell<bool> = const { Cell::new(false) };
}

/// What happens when the JIT itself fails.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum OnFailure {
    /// The code stays with the interpreter, and nothing is said.
    Interpret,
    /// For tests and debug builds, so that no bug hides behind the interpreter.
    Panic,
}

impl OnFailure {
    /// Does `work`, which must not run the program. `None` if it has panicked.
    pub(super) fn contain<T>(self, work: impl FnOnce() -> T) -> Option<T> {
        if self == OnFailure::Panic {
            return Some(work());
        }
        silence_contained_panics();
        IS_CONTAINED.set(true);
        let result = panic::catch_unwind(AssertUnwindSafe(work));
        IS_CONTAINED.set(false);
        result.ok()
    }
}

/// The hook that prints a panic belongs to the whole process, so all others are passed on to it.
fn silence_contained_panics() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if !IS_CONTAINED.get() {
                usual(panic);
            }
        }));
    });
}
