//! The pool of worker processes among which the cases are shared.

use std::env;
use std::io::{self, BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use enkel_source::Diagnostic;
use tempfile::TempDir;

use super::Rules;
use super::verdict::{Graded, Verdict};
use super::worker::{self, Reply};
use crate::failure::{Failure, Result, Status, cause};
use crate::student::process::kill_group;

/// Next to a case that takes this long, starting a new worker costs little.
const LONG_RUN: Duration = Duration::from_millis(50);

/// A worker stops a slow compiler itself, and gets this long to say so.
const GRACE: Duration = Duration::from_secs(5);

/// Grades `programs`, `jobs` at a time, and gives each to `done`.
pub(crate) fn grade_all(
    programs: &[PathBuf],
    rules: &Rules,
    jobs: usize,
    mut done: impl FnMut(Graded) -> Result,
) -> Result {
    let next = &AtomicUsize::new(0);
    thread::scope(|scope| {
        let (sender, results) = mpsc::channel();
        for _ in 0..jobs.min(programs.len()) {
            let sender = sender.clone();
            let supervise = move || {
                let mut idle = None;
                loop {
                    let index = next.fetch_add(1, Ordering::Relaxed);
                    let Some(program) = programs.get(index) else { break };
                    let (name, start) = (program.to_string_lossy().into_owned(), Instant::now());
                    let graded = grade(program, rules, &mut idle).map(|verdict| {
                        let seconds = start.elapsed().as_millis() as f64 / 1000.0;
                        Graded { index, name, seconds, verdict }
                    });
                    if sender.send(graded).is_err() {
                        break;
                    }
                }
            };
            thread::Builder::new().spawn_scoped(scope, supervise).map_err(no_worker)?;
        }
        drop(sender);
        results.into_iter().try_for_each(|graded| done(graded?))
    })
}

/// Has the `idle` worker, or a new one, grade `program`. Puts it back if it is fit to go on.
fn grade(program: &Path, rules: &Rules, idle: &mut Option<Worker>) -> Result<Verdict> {
    let compiler = rules.compiler();
    let new_worker = || Worker::start(compiler.is_some());
    let mut worker = idle.take().map_or_else(new_worker, Ok).map_err(no_worker)?;
    // If this fails the worker has died, which waiting for its reply will show.
    let _ = worker.jobs.write_all(worker::line(&program.as_os_str()).as_bytes());
    let (limits, start) = (&rules.limits, Instant::now());
    let (mut busy, mut patience) = match &compiler {
        Some(compiler) => ("the compiler", compiler.bounds.time.saturating_add(GRACE)),
        None => ("the program", limits.timeout),
    };
    let complaint = loop {
        match worker.replies.recv_timeout(patience) {
            Ok(Reply::Compiled) => (busy, patience) = ("the program", limits.timeout),
            Ok(Reply::Judged(verdict)) => {
                // A compiler may leave children behind, and a long run memory. Both go with the worker.
                let is_clean = compiler.is_none() && start.elapsed() < LONG_RUN;
                *idle = is_clean.then_some(worker);
                return Ok(verdict);
            }
            Ok(Reply::NoCompiler(cause)) => {
                return Err(compiler.expect("only a compiler is started").cannot_start(&cause));
            }
            Ok(Reply::OutOfMemory) => {
                break format!("used more than {} MiB of memory (--max-memory)", limits.max_memory);
            }
            Err(RecvTimeoutError::Timeout) => {
                break format!("took more than {} s (--timeout)", limits.timeout.as_secs_f64());
            }
            Err(RecvTimeoutError::Disconnected) => break "crashed, or was killed".to_owned(),
        }
    };
    Ok(Verdict::failed(format!("{busy} {complaint}")))
}

/// A running copy of this command, which ends, with all that it started, when it is dropped.
struct Worker {
    process: Child,
    jobs: ChildStdin,
    replies: Receiver<Reply>,
    _scratch: Option<TempDir>,
}

impl Worker {
    fn start(needs_scratch: bool) -> io::Result<Worker> {
        let folder = || tempfile::Builder::new().prefix(worker::SCRATCH_PREFIX).tempdir();
        let scratch = needs_scratch.then(folder).transpose()?;
        let value = scratch.as_ref().map_or(Path::new("1"), TempDir::path);
        let mut command = Command::new(env::current_exe()?);
        command.args(env::args_os().skip(1)).env(worker::WORKER_VARIABLE, value);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let mut process = command.spawn()?;
        let pipes = process.stdin.take().zip(process.stdout.take());
        let (jobs, output) = pipes.expect("both are piped");
        let (sender, replies) = mpsc::channel();
        thread::Builder::new().spawn(move || {
            let reply = |line: io::Result<String>| serde_json::from_str(&line.ok()?).ok();
            BufReader::new(output).lines().map_while(reply).try_for_each(|it| sender.send(it))
        })?;
        Ok(Worker { process, jobs, replies, _scratch: scratch })
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        kill_group(self.process.id());
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

fn no_worker(error: io::Error) -> Failure {
    let message = format!("cannot start a process to run the tests in: {}", cause(&error));
    Failure::new(Status::Usage, Diagnostic::error("E0802", message))
}
