//! The second thread, with which `enkelc` compiles a large file sooner.

use std::thread;

use enkel_compiler::Join;
use enkel_loader::Input;

/// A smaller file is done before a second thread has paid for itself.
const WORTH_A_THREAD: usize = 64 << 10;

/// A second thread, if `input` is large enough.
pub(crate) fn for_file(input: &Input) -> Option<Join> {
    (input.bytes().len() >= WORTH_A_THREAD).then_some(side_by_side)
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
