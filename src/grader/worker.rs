//! A worker process: paths come on standard input and replies go to standard output, as JSON lines.

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::mpsc;
use std::time::Duration;
use std::{env, fs, process, thread};

use serde::{Deserialize, Serialize};

use super::verdict::Verdict;
use super::{Rules, judge};
use crate::failure::cause;
use crate::student::process::kill_group;
use crate::student::{Compiler, mebibytes};

/// A worker has the grader's own command line, and this in its environment. It names the folder
/// for a compiler's scratch files, which the grader removes.
pub(crate) const WORKER_VARIABLE: &str = "ENKEL_TEST_WORKER";

pub(super) const SCRATCH_PREFIX: &str = "enkel-test-";

const MEMORY_CHECK_INTERVAL: Duration = Duration::from_millis(10);

/// What a worker says about its case.
#[derive(Serialize, Deserialize)]
pub(super) enum Reply {
    /// The `--compiler` is done, and the program's own time begins.
    Compiled,
    Judged(Verdict),
    OutOfMemory,
    /// It cannot be started, for this reason.
    NoCompiler(String),
}

impl Reply {
    fn send(&self) {
        // If the grader has gone, the thread that reads its jobs is about to end this process.
        let _ = io::stdout().write_all(line(self).as_bytes());
    }
}

pub(super) fn line(message: &impl Serialize) -> String {
    serde_json::to_string(message).expect("a message has no map in it") + "\n"
}

pub(crate) fn is_worker() -> bool {
    env::var_os(WORKER_VARIABLE).is_some()
}

/// Only a folder that the grader has made counts, since it gets removed.
fn scratch() -> Option<PathBuf> {
    let path = PathBuf::from(env::var_os(WORKER_VARIABLE)?);
    path.file_name()?.to_str()?.starts_with(SCRATCH_PREFIX).then_some(path)
}

/// Judges each program that the grader names.
pub(crate) fn work(rules: &Rules) {
    #[cfg(windows)]
    let _job = job_object();
    let (sender, programs) = mpsc::channel();
    thread::spawn(move || {
        let path = |line: io::Result<String>| serde_json::from_str::<OsString>(&line.ok()?).ok();
        let _ = io::stdin().lines().map_while(path).try_for_each(|it| sender.send(it));
        // The grader has gone, perhaps by Ctrl-C, which does not reach this process group.
        if let Some(scratch) = scratch() {
            let _ = fs::remove_dir_all(scratch);
        }
        kill_group(process::id());
        process::exit(0);
    });
    let most_bytes = mebibytes(rules.limits.max_memory);
    thread::spawn(move || watch_memory(most_bytes));
    programs.into_iter().for_each(|program| answer(program.into(), rules).send());
}

fn watch_memory(most_bytes: usize) {
    loop {
        thread::sleep(MEMORY_CHECK_INTERVAL);
        // No verdict may slip out between the look and the reply, or the next case would be blamed.
        let _replies = io::stdout().lock();
        if memory_stats::memory_stats().is_some_and(|used| used.physical_mem > most_bytes) {
            return Reply::OutOfMemory.send();
        }
    }
}

fn answer(program: PathBuf, rules: &Rules) -> Reply {
    let compiled = match rules.compiler().zip(scratch()) {
        Some((compiler, scratch)) => match (Compiler { scratch, ..compiler }).run(&program, &[]) {
            Ok(compiled) => Some(compiled),
            Err(error) => return Reply::NoCompiler(cause(&error)),
        },
        None => None,
    };
    if compiled.is_some() {
        Reply::Compiled.send();
    }
    Reply::Judged(judge::judge(&program, compiled, rules))
}

/// Puts this process, and so all that it starts, in a job that Windows ends when its handle closes.
/// Only this process has that handle, so nothing outlives it, however it ends.
#[cfg(windows)]
fn job_object() -> Result<win32job::Job, win32job::JobError> {
    let mut limits = win32job::ExtendedLimitInfo::new();
    let job = win32job::Job::create_with_limit_info(limits.limit_kill_on_job_close())?;
    job.assign_current_process()?;
    Ok(job)
}
