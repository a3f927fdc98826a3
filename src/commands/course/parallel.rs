//! Work on several threads, whose results come back in order.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;

use enkel_source::Diagnostic;

use crate::failure::{Failure, Result, Status, cause};

/// Does `work` on each of `items`, `jobs` at a time. `take` gets the results until it breaks off.
pub(super) fn in_order<T: Sync, R: Send>(
    items: &[T],
    jobs: usize,
    work: impl Fn(&T) -> Result<R> + Sync,
    mut take: impl FnMut(R) -> ControlFlow<()>,
) -> Result {
    let (next, work) = (&AtomicUsize::new(0), &work);
    thread::scope(|scope| {
        // Once `results` is dropped, each thread ends with the item that it has.
        let (sender, results) = mpsc::sync_channel(jobs.min(items.len()));
        for _ in 0..jobs.min(items.len()) {
            let sender = sender.clone();
            let labour = move || {
                loop {
                    let index = next.fetch_add(1, Ordering::Relaxed);
                    if items.get(index).is_none_or(|it| sender.send((index, work(it))).is_err()) {
                        break;
                    }
                }
            };
            thread::Builder::new().spawn_scoped(scope, labour).map_err(|error| {
                let message = format!("cannot start a thread: {}", cause(&error));
                Failure::new(Status::Usage, Diagnostic::error("E0802", message))
            })?;
        }
        drop(sender);

        let (mut early, mut due) = (BTreeMap::new(), 0);
        for (index, result) in results {
            early.insert(index, result);
            while let Some(result) = early.remove(&due) {
                if take(result?).is_break() {
                    return Ok(());
                }
                due += 1;
            }
        }
        Ok(())
    })
}
