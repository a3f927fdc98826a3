//! The watch on the editor's process. An editor that crashes may leave the server's input open, if
//! something else that it started holds the pipe.

use std::time::Duration;
use std::{process, thread};

use sysinfo::{Pid, ProcessRefreshKind, ProcessStatus, ProcessesToUpdate, System};

use crate::failure::Status;

const INTERVAL: Duration = Duration::from_millis(500);

/// Ends this process when `editor` ends, with the status of an `exit` without `shutdown`.
///
/// One that cannot be seen now is not watched: the server may be in a container.
pub(super) fn end_with(editor: u32) {
    let (mut system, editor) = (System::new(), Pid::from_u32(editor));
    let Some(started) = start_time(&mut system, editor) else { return };
    // Without the thread, the end of the input still ends the server.
    let _ = thread::Builder::new().spawn(move || {
        // A later process may get the same number, but not the same time.
        while start_time(&mut system, editor) == Some(started) {
            thread::sleep(INTERVAL);
        }
        process::exit(Status::Refused as i32);
    });
}

/// When the process began, if it is alive.
fn start_time(system: &mut System, process: Pid) -> Option<u64> {
    let wanted = ProcessRefreshKind::nothing().without_tasks();
    system.refresh_processes_specifics(ProcessesToUpdate::Some(&[process]), true, wanted);
    let alive = system.process(process).filter(|it| it.status() != ProcessStatus::Zombie)?;
    Some(alive.start_time())
}
