//! The parser of the command line, which also prints help and mistakes.
//!
//! Clap does the work. This file makes its messages obey `--color` and `--error-format`.

use std::env;
use std::ffi::OsString;
use std::process::ExitCode;

use clap::{Args, Command, FromArgMatches, Parser};

use crate::failure::Failure;
use crate::report::Reporter;
use crate::slips;

/// The parsed command line, or the status to end with.
pub(crate) fn parse<T: Parser>() -> Result<T, ExitCode> {
    let error = match T::try_parse() {
        Ok(command) => return Ok(command),
        Err(error) => error,
    };
    let reporter = reporter_alone().unwrap_or_default();
    if let Some(failure) = slips::explain(&error, &T::command()) {
        return Err(reporter.conclude(Err(failure)));
    }
    if error.use_stderr() && reporter.is_one_line() {
        return Err(reporter.conclude(Err(as_failure(&error))));
    }
    let error = error.with_cmd(&T::command().color(reporter.color));
    // If this cannot be printed, there is nowhere left to say so.
    let _ = error.print();
    Err(ExitCode::from(error.exit_code() as u8))
}

/// The flags for messages, picked out of a command line that does not parse as a whole.
fn reporter_alone() -> Option<Reporter> {
    let command = Reporter::augment_args(Command::new("")).no_binary_name(true);
    let is_flag = |word: &str| {
        let name = word.split('=').next().and_then(|flag| flag.strip_prefix("--"));
        command.get_arguments().any(|flag| flag.get_long() == name)
    };
    let (mut words, mut picked) = (env::args_os().take_while(|word| word != "--"), Vec::new());
    while let Some(word) = words.next() {
        if let Some(flag) = word.to_str().filter(|word| is_flag(word)) {
            picked.push(OsString::from(flag));
            picked.extend(if flag.contains('=') { None } else { words.next() });
        }
    }
    Reporter::from_arg_matches(&command.try_get_matches_from(picked).ok()?).ok()
}

/// The first paragraph of clap's message says what is wrong.
fn as_failure(error: &clap::Error) -> Failure {
    let text = error.to_string();
    let lines = text.trim_start_matches("error: ").lines().take_while(|line| !line.is_empty());
    Failure::usage(lines.map(str::trim).collect::<Vec<_>>().join(" "), "`--help` lists the flags")
}
