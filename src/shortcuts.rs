//! What `enkelc` does to compile a large file sooner.

use std::thread;

use enkel_compiler::Shortcuts;
use enkel_loader::Input;

/// A smaller file is done before a second thread has paid for itself.
const LARGE_FILE: usize = 64 << 10;

/// For a process that compiles `input`, and then ends.
pub(crate) fn for_only(input: &Input) -> Shortcuts {
    let is_large = input.bytes.len() >= LARGE_FILE;
    Shortcuts { join: is_large.then_some(side_by_side), leak_tree: true }
}

fn side_by_side(first: &mut (dyn FnMut() + Send), second: &mut dyn FnMut()) {
    let has_thread = thread::scope(|scope| {
        let started = thread::Builder::new().spawn_scoped(scope, &mut *first);
        second();
        started.is_ok()
    });
    if !has_thread {
        first();
    }
}
