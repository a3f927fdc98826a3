//! What came of a compiler's run: code, a refusal, a crash, or some other failure.

use std::path::Path;

use enkel_loader::{Input, Kind};
use enkel_source::Diagnostic;

use super::messages::{cause_of_crash, first_lines, last_lines};
use super::process::Exit;
use super::{CODE_NAME, Compiler};
use crate::flags::{CompileFlags, MachineFlags};
use crate::load::{self, Loaded};

pub(crate) struct Compiled {
    pub(crate) ending: Ending,
    /// What it had to say, as printable lines.
    pub(crate) messages: String,
    /// Its exit status, if it ended by itself.
    pub(crate) status: Option<i32>,
    /// Its standard error as it was written, without the middle if that is long.
    pub(crate) stderr: String,
    /// Whether its messages fit the pattern of a proper refusal.
    has_refused: bool,
}

/// Each text goes on from "the compiler".
pub(crate) enum Ending {
    Code(Vec<u8>),
    /// It refused the program, as it should a wrong one.
    Refused,
    /// With no pattern for a refusal, a crash that ends in a status still counts as one.
    Crashed {
        words: String,
        counts_as_refusal: bool,
    },
    /// It met a limit, or could not be given its source.
    Failed(String),
    /// It ended well, but wrote no instruction.
    NoCode(String),
    /// What it wrote is no program, for these reasons.
    Unloadable(Vec<Diagnostic>),
}

/// The text on its two streams.
pub(super) struct Said {
    pub(super) stdout: String,
    pub(super) stderr: String,
    /// The complaint, should there be no code.
    pub(super) no_code: String,
}

impl Compiled {
    pub(super) fn failed(words: String) -> Compiled {
        let (messages, status, stderr) = Default::default();
        Compiled { ending: Ending::Failed(words), messages, status, stderr, has_refused: false }
    }

    pub(super) fn of(exit: Exit, code: Vec<u8>, said: &Said, compiler: &Compiler) -> Compiled {
        let Said { stdout, stderr, no_code } = said;
        let writes_file = compiler.writes_file();
        let is_refusal = |text: &str| compiler.refusal.as_ref().is_some_and(|it| it.is_match(text));
        let cause = cause_of_crash(stderr);
        let has_refused = match &cause {
            // Any traceback has "line 12" in it somewhere, so only its exception can refuse.
            Some(cause) => is_refusal(cause),
            None => is_refusal(stderr) || is_refusal(stdout),
        };
        let crashed = |words, counts_as_refusal| Ending::Crashed { words, counts_as_refusal };
        let has_pattern = compiler.refusal.is_some();
        let status = if let Exit::Status(status) = exit { Some(status) } else { None };
        let ending = match (exit, &cause) {
            (Exit::Stopped(words), _) => Ending::Failed(words),
            (Exit::Signal(signal), _) => {
                crashed(format!("crashed, or was killed: {signal}"), false)
            }
            // After a syntax error, a generated parser goes on, and some code comes out all the same.
            (Exit::Status(0), None) if is_refusal(stderr) || writes_file && has_refused => {
                Ending::Refused
            }
            (Exit::Status(0), _) if !code.trim_ascii().is_empty() => Ending::Code(code),
            (Exit::Status(_), _) if has_refused => Ending::Refused,
            (Exit::Status(0), _) => Ending::NoCode(no_code.clone()),
            (Exit::Status(_), Some(cause)) => crashed(format!("crashed: {cause}"), !has_pattern),
            (Exit::Status(status), None) if has_pattern => crashed(
                format!("crashed: it ended with status {status}, and no proper refusal"),
                false,
            ),
            (Exit::Status(_), None) => Ending::Refused,
        };

        let is_crash = cause.is_some() || matches!(ending, Ending::Crashed { .. });
        let mut messages = if is_crash { last_lines(stderr) } else { first_lines(stderr) };
        // A compiler in enkel0, for one, has nowhere but standard output to say what is wrong.
        let has_given_up = matches!(ending, Ending::Refused | Ending::Crashed { .. });
        if writes_file || has_given_up && (messages.is_empty() || is_refusal(stdout)) {
            messages += &last_lines(stdout);
        }
        Compiled { ending, messages, status, stderr: stderr.clone(), has_refused }
    }

    /// Loads the code that was made of `source`. If that fails, `ending` says why.
    pub(crate) fn load(
        &mut self,
        source: &Path,
        compiling: &CompileFlags,
        running: &MachineFlags,
    ) -> Option<(Input, Loaded)> {
        let Ending::Code(bytes) = &mut self.ending else { return None };
        let code = Input::new(CODE_NAME, std::mem::take(bytes));
        let kind = Kind::of_code(&code, running.machine);
        self.ending = match load::machine(&code, kind, Some(source), compiling, running) {
            Ok(loaded) if !loaded.machine.addresses().is_empty() => return Some((code, loaded)),
            // Many a compiler prints its message where the code would be, and ends with status 0.
            _ if self.has_refused => {
                self.messages += &last_lines(&String::from_utf8_lossy(code.bytes()));
                Ending::Refused
            }
            Ok(_) => Ending::NoCode("wrote no code, only comments".to_owned()),
            Err(failure) => Ending::Unloadable(failure.diagnostics),
        };
        None
    }
}
