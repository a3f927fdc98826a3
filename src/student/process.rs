//! A child process within bounds on its time, its memory and what it writes.

use std::collections::HashMap;
use std::io;
use std::path::Path;
use std::process::{Child, Command, ExitStatus};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use enkel_source::words::byte_size;
use sysinfo::{Pid, Process, ProcessRefreshKind, ProcessesToUpdate, System};

use crate::input::MOST_BYTES;

/// How often to look whether it has ended, and how often at what it uses.
const GLANCE: Duration = Duration::from_millis(1);
const INSPECTION: Duration = Duration::from_millis(30);

#[derive(Clone, Copy)]
pub(crate) struct Bounds {
    pub(crate) time: Duration,
    /// The resident memory of the process and its descendants, in bytes.
    pub(crate) memory: usize,
    /// The flags that set those two, to name in a message.
    pub(crate) flags: [&'static str; 2],
    /// Whether it gets a process group of its own, which ends with it. Ctrl-C then passes it by.
    pub(crate) has_own_group: bool,
}

pub(crate) enum Exit {
    Status(i32),
    /// The system has ended it, for this reason.
    Signal(String),
    /// We have, since it did this.
    Stopped(String),
}

/// Runs `command`, which writes to the files `outputs`. An error means that it cannot be started.
pub(crate) fn run(mut command: Command, bounds: Bounds, outputs: &[&Path]) -> io::Result<Exit> {
    if !bounds.has_own_group {
        return watch(&mut command.spawn()?, bounds, outputs);
    }
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    let mut child = {
        let mut leaders = leaders();
        command.spawn().inspect(|child| leaders.push(child.id()))?
    };
    let exit = watch(&mut child, bounds, outputs);
    kill_group(child.id());
    leaders().retain(|&leader| leader != child.id());
    exit
}

/// The running children that have a process group of their own.
fn leaders() -> MutexGuard<'static, Vec<u32>> {
    static LEADERS: Mutex<Vec<u32>> = Mutex::new(Vec::new());
    LEADERS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Ends those groups. While the result is held, no other starts, and no such [`run`] returns.
#[cfg(unix)]
pub(crate) fn kill_all_groups() -> impl Sized {
    let leaders = leaders();
    leaders.iter().copied().for_each(kill_group);
    leaders
}

fn watch(child: &mut Child, bounds: Bounds, outputs: &[&Path]) -> io::Result<Exit> {
    let (start, mut due, mut system) = (Instant::now(), INSPECTION, System::new());
    let is_flood =
        || outputs.iter().any(|it| it.metadata().is_ok_and(|it| it.len() > MOST_BYTES as u64));
    let flooded = || format!("printed more than {}", byte_size(MOST_BYTES));
    loop {
        if let Some(status) = child.try_wait()? {
            return Ok(if is_flood() { Exit::Stopped(flooded()) } else { exit(status) });
        }
        thread::sleep(GLANCE);
        if start.elapsed() < due {
            continue;
        }
        let family = family(&mut system, Pid::from_u32(child.id()));
        let complaint = if family.iter().map(|it| it.memory()).sum::<u64>() > bounds.memory as u64 {
            format!("used more than {} MiB of memory ({})", bounds.memory >> 20, bounds.flags[1])
        } else if is_flood() {
            flooded()
        } else if start.elapsed() > bounds.time {
            format!("took more than {} s ({})", bounds.time.as_secs_f64(), bounds.flags[0])
        } else {
            due = start.elapsed() + INSPECTION;
            continue;
        };
        family.iter().for_each(|process| _ = process.kill());
        let _ = child.kill();
        child.wait()?;
        return Ok(Exit::Stopped(complaint));
    }
}

/// The process `root` and its descendants.
fn family(system: &mut System, root: Pid) -> Vec<&Process> {
    let wanted = ProcessRefreshKind::nothing().with_memory().without_tasks();
    system.refresh_processes_specifics(ProcessesToUpdate::All, true, wanted);
    let mut children: HashMap<Option<Pid>, Vec<&Process>> = HashMap::new();
    for process in system.processes().values() {
        children.entry(process.parent()).or_default().push(process);
    }
    let (mut family, mut next) = (Vec::from_iter(system.process(root)), 0);
    while let Some(parent) = family.get(next) {
        family.extend(children.remove(&Some(parent.pid())).unwrap_or_default());
        next += 1;
    }
    family
}

fn exit(status: ExitStatus) -> Exit {
    match status.code() {
        // Windows has no signals, and gives an exception's code in their place.
        Some(code) if cfg!(windows) && code.cast_unsigned() >> 28 == 0xC => {
            Exit::Signal(format!("exception {code:#X}"))
        }
        Some(code) => Exit::Status(code),
        None => Exit::Signal(status.to_string().replace("signal:", "signal")),
    }
}

/// Ends the process with this number, which leads a group, and all that it has started.
#[cfg(unix)]
pub(crate) fn kill_group(leader: u32) {
    use rustix::process::{Pid, Signal, kill_process_group};
    if let Some(group) = Pid::from_raw(leader.cast_signed()) {
        let _ = kill_process_group(group, Signal::KILL);
    }
}

/// Windows has no process groups. There a job object does their work.
#[cfg(windows)]
pub(crate) fn kill_group(_: u32) {}
