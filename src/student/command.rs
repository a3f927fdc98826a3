//! A student's compiler, run as a command on one source file.
//!
//! There is no time limit here: the pool ends a worker that takes too long, and its children.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

use enkel_source::{printable, shortened};

use super::worker;
use crate::input::MOST_BYTES;

/// How much of the command's standard error is kept.
const MOST_MESSAGE_BYTES: usize = 4096;
/// How long its output is waited for once it has ended. A child may hold the pipe open for ever.
const GRACE: Duration = Duration::from_secs(1);

/// The words of a command.
#[derive(Clone)]
pub(super) struct Compiler(Vec<String>);

/// How the command ended, and its standard error as printable lines.
pub(super) struct Compiled {
    pub(super) ending: Ending,
    pub(super) stderr: String,
}

pub(super) enum Ending {
    /// It succeeded, and printed this.
    Printed(Vec<u8>),
    /// It ended with a status other than 0, as it should for a wrong program.
    Refused,
    /// It went wrong, in these words.
    Failed(String),
}

enum Event {
    Output(Vec<u8>),
    Message(Vec<u8>),
    Ended(io::Result<ExitStatus>),
}

impl Compiler {
    pub(super) fn parse(command: &str) -> Result<Compiler, &'static str> {
        match split(command) {
            None => Err("a quote is never closed"),
            Some(words) if words.is_empty() => Err("the command is empty"),
            Some(words) => Ok(Compiler(words)),
        }
    }

    pub(super) fn name(&self) -> String {
        self.0[0].clone()
    }

    /// The files that the command names, such as the compiler's script, each by its canonical path.
    pub(super) fn files(&self) -> Vec<PathBuf> {
        let paths = self.0.iter().filter_map(|word| Path::new(word).canonicalize().ok());
        paths.filter(|path| path.is_file()).collect()
    }

    /// Runs the command on `source`. An error means that it cannot be started at all.
    pub(super) fn run(&self, source: &Path) -> io::Result<Compiled> {
        let names_file = self.0.iter().any(|word| word.contains("{}"));
        let stdin = match File::open(source) {
            Ok(_) if names_file => Stdio::null(),
            Ok(file) => file.into(),
            Err(error) => {
                let ending = Ending::Failed(format!("could not be given the file: {error}"));
                return Ok(Compiled { ending, stderr: String::new() });
            }
        };
        let mut child = Command::new(&self.0[0])
            .args(self.0[1..].iter().map(|word| with_file(word, source)))
            .env_remove(worker::VARIABLE)
            .stdin(stdin)
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()?;
        let (sender, events) = mpsc::sync_channel(4);
        forward(child.stdout.take().expect("it is piped"), Event::Output, sender.clone());
        forward(child.stderr.take().expect("it is piped"), Event::Message, sender.clone());
        thread::spawn(move || sender.send(Event::Ended(child.wait())));
        Ok(collect(&events))
    }
}

/// The words of `command`, as a Unix shell finds them. On Windows a backslash escapes nothing.
fn split(command: &str) -> Option<Vec<String>> {
    if !cfg!(windows) {
        return shlex::split(command);
    }
    // No argument can hold a NUL, so it can stand in for the backslash meanwhile.
    let words = shlex::split(&command.replace('\\', "\0"))?;
    Some(words.iter().map(|word| word.replace('\0', "\\")).collect())
}

/// `word` with `file` for each `{}`.
fn with_file(word: &str, file: &Path) -> OsString {
    let looks_like_flag = file.as_os_str().as_encoded_bytes().starts_with(b"-");
    let file = Path::new(if looks_like_flag { "." } else { "" }).join(file);
    word.split("{}").map(OsString::from).collect::<Vec<_>>().join(file.as_os_str())
}

fn forward(
    mut pipe: impl Read + Send + 'static,
    event: fn(Vec<u8>) -> Event,
    sender: SyncSender<Event>,
) {
    thread::spawn(move || {
        let mut buffer = vec![0; 64 << 10];
        while let Ok(length @ 1..) = pipe.read(&mut buffer)
            && sender.send(event(buffer[..length].to_vec())).is_ok()
        {}
    });
}

fn collect(events: &Receiver<Event>) -> Compiled {
    let (mut output, mut messages, mut status) = (Vec::new(), Vec::new(), None);
    let mut deadline: Option<Instant> = None;
    while output.len() <= MOST_BYTES {
        let event = match deadline {
            Some(at) => (at.checked_duration_since(Instant::now()))
                .and_then(|left| events.recv_timeout(left).ok()),
            None => events.recv().ok(),
        };
        match event {
            Some(Event::Output(bytes)) => output.extend(bytes),
            Some(Event::Message(bytes)) => {
                messages.extend(bytes.into_iter().take(MOST_MESSAGE_BYTES - messages.len()));
            }
            Some(Event::Ended(ended)) => {
                (status, deadline) = (ended.ok(), Some(Instant::now() + GRACE));
            }
            None => break,
        }
    }
    let ending = match status.and_then(|status| status.code()) {
        _ if output.len() > MOST_BYTES => {
            Ending::Failed(format!("printed more than {} MiB", MOST_BYTES >> 20))
        }
        Some(0) => Ending::Printed(output),
        Some(_) => {
            // A compiler in enkel0 has nowhere but standard output to say what is wrong.
            if messages.is_empty() {
                messages = output.split_off(output.len().saturating_sub(MOST_MESSAGE_BYTES));
            }
            Ending::Refused
        }
        None => Ending::Failed("crashed, or was killed".to_owned()),
    };
    let messages = String::from_utf8_lossy(&messages);
    let lines = messages.lines().take(20).map(|line| printable(&shortened(line, 200)).into_owned());
    Compiled { ending, stderr: lines.map(|line| line + "\n").collect() }
}
