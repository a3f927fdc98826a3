//! The ways in which a command can end early, and the exit status of each.

use std::io;

use enkel_source::Diagnostic;

pub(crate) type Result<T = ()> = std::result::Result<T, Failure>;

/// Why a command stops, and what it has left to say.
#[derive(Debug)]
pub(crate) struct Failure {
    pub(crate) status: Status,
    pub(crate) diagnostics: Vec<Diagnostic>,
}

/// An exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    /// Whoever read our output has seen enough, which is no error.
    ClosedPipe = 0,
    /// The program was refused before it ran, or a check failed.
    Refused = 1,
    /// A bad command line, or a file that cannot be read or written.
    Usage = 2,
    /// A run-time error.
    Fault = 3,
    /// `--max-steps` was reached.
    OutOfSteps = 4,
}

impl Failure {
    pub(crate) fn new(status: Status, diagnostic: Diagnostic) -> Failure {
        Failure { status, diagnostics: vec![diagnostic] }
    }

    /// A command line that parses, but asks for something that cannot be done.
    pub(crate) fn usage(message: impl Into<String>, help: impl Into<String>) -> Failure {
        Failure::new(Status::Usage, Diagnostic::error("E0007", message).with_help(help))
    }

    pub(crate) fn cannot_read(name: &str, error: &io::Error) -> Failure {
        let message = format!("cannot read this file: {}", cause(error));
        Failure::new(Status::Usage, Diagnostic::error("E0001", message).in_file(name))
    }

    pub(crate) fn cannot_write(name: &str, error: &io::Error) -> Failure {
        Failure::of_stream(error, |cause| {
            Diagnostic::error("E0002", format!("cannot write here: {cause}")).in_file(name)
        })
    }

    /// The input or output of a running program has failed.
    pub(crate) fn of_program_io(error: &io::Error) -> Failure {
        Failure::of_stream(error, |cause| {
            Diagnostic::error("E0002", format!("the program's input or output failed: {cause}"))
        })
    }

    fn of_stream(error: &io::Error, word: impl FnOnce(String) -> Diagnostic) -> Failure {
        match error.kind() {
            io::ErrorKind::BrokenPipe => {
                Failure { status: Status::ClosedPipe, diagnostics: vec![] }
            }
            _ => Failure::new(Status::Usage, word(cause(error))),
        }
    }
}

/// What the libraries return is always a refusal.
impl From<Vec<Diagnostic>> for Failure {
    fn from(diagnostics: Vec<Diagnostic>) -> Failure {
        Failure { status: Status::Refused, diagnostics }
    }
}

impl From<Box<Diagnostic>> for Failure {
    fn from(diagnostic: Box<Diagnostic>) -> Failure {
        Failure::new(Status::Refused, *diagnostic)
    }
}

/// The system's words for `error`, without its number.
pub(crate) fn cause(error: &io::Error) -> String {
    if error.kind() == io::ErrorKind::IsADirectory {
        return "it is a directory (a folder), not a file".to_owned();
    }
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_lowercase()
}
