//! The flags that name a student's compiler, and the way from a file to a machine with or without one.

use std::env;
use std::io::Write;
use std::path::Path;
use std::time::Duration;

use clap::{Args, value_parser};
use enkel_loader::Input;
use enkel_source::Diagnostic;
use regex_lite::{Regex, RegexBuilder};

use super::process::Bounds;
use super::{CommandLine, Compiler, Ending};
use crate::failure::{Failure, Result, Status, cause};
use crate::flags::{CompileFlags, MachineFlags};
use crate::input::{self, is_dash};
use crate::load::{self, Loaded};
use crate::report::tell;

/// For a command at which somebody sits.
const USUAL_BOUNDS: Bounds = Bounds {
    time: Duration::from_secs(60),
    memory: 2000 << 20,
    flags: ["--compiler-timeout", "--compiler-memory"],
    has_own_group: false,
};

#[derive(Args, Default)]
#[command(next_help_heading = "Your own compiler")]
pub(crate) struct CompilerFlags {
    /// Compile with this command, which writes a program for any of the machines
    ///
    /// `{}` stands for the source file; with no `{}`, the source is on standard input. `{out}` is a
    /// file to write the code to; without it, the code is printed. The command is split at spaces
    /// outside quotes, and no shell runs it.
    #[arg(long, value_name = "COMMAND", value_parser = CommandLine::parse)]
    pub(crate) compiler: Option<CommandLine>,

    /// The file that the compiler writes, if it chooses the name: `out.vm` or `{stem}.vm`
    #[arg(long, value_name = "PATTERN", requires = "compiler", value_parser = relative_path)]
    compiler_output: Option<String>,

    /// What the compiler says when it refuses a program; any other failure is then a crash
    #[arg(long, value_name = "REGEX", requires = "compiler", value_parser = pattern)]
    refusal: Option<Regex>,

    /// The time that the compiler gets [default: 60, or what a test case gets]
    #[arg(long, value_name = "SECONDS", requires = "compiler", value_parser = seconds)]
    compiler_timeout: Option<Duration>,

    /// The memory that it gets, in MiB [default: 2000, or what a test case gets]
    #[arg(long, value_name = "MIB", requires = "compiler")]
    #[arg(value_parser = value_parser!(u32).range(1..))]
    compiler_memory: Option<u32>,
}

impl CompilerFlags {
    /// The compiler, if there is one. Where the flags set no bound, it has those of `bounds`.
    pub(crate) fn compiler(&self, mut bounds: Bounds) -> Option<Compiler> {
        if let Some(time) = self.compiler_timeout {
            (bounds.time, bounds.flags[0]) = (time, USUAL_BOUNDS.flags[0]);
        }
        if let Some(memory) = self.compiler_memory {
            (bounds.memory, bounds.flags[1]) = (mebibytes(memory), USUAL_BOUNDS.flags[1]);
        }
        let (command, output) = (self.compiler.clone()?, self.compiler_output.clone());
        let (refusal, scratch) = (self.refusal.clone(), env::temp_dir());
        Some(Compiler { command, output, refusal, bounds, folder: None, scratch })
    }

    /// Loads the file at `path`, or what the compiler makes of it, whose messages are passed on.
    pub(crate) fn load(
        &self,
        path: &Path,
        compiling: &CompileFlags,
        running: &MachineFlags,
    ) -> Result<(Input, Loaded)> {
        let Some(compiler) = self.compiler(USUAL_BOUNDS) else {
            let (input, kind) = load::file(path, running)?;
            let loaded = load::machine(&input, kind, None, compiling, running)?;
            return Ok((input, loaded));
        };
        // A file that cannot be read gets the usual message, and a stream can be read only once.
        let source = input::read(path)?;
        let copy = match is_dash(path) || !path.is_file() {
            true => Some(
                saved(&source).map_err(|error| Failure::cannot_write("a scratch file", &error))?,
            ),
            false => None,
        };
        let path = copy.as_ref().map_or(path, |copy| copy.path());

        let compiled = compiler.run(path, &[]);
        let mut compiled = compiled.map_err(|error| compiler.cannot_start(&cause(&error)))?;
        let loaded = compiled.load(path, compiling, running);
        tell(&compiled.messages);
        loaded.ok_or_else(|| failure(compiled.ending, &source.name, &compiler))
    }
}

impl Compiler {
    pub(crate) fn cannot_start(&self, cause: &str) -> Failure {
        let message = format!("cannot start the compiler `{}`: {cause}", self.command.program());
        Failure::new(Status::Usage, Diagnostic::error("E0802", message))
    }
}

fn saved(source: &Input) -> std::io::Result<tempfile::NamedTempFile> {
    let mut file = tempfile::Builder::new().prefix("stdin-").tempfile()?;
    file.write_all(source.bytes()).map(|()| file)
}

fn failure(ending: Ending, source: &str, compiler: &Compiler) -> Failure {
    let advice = match compiler.writes_file() {
        true => "if it has refused the program, give its words for that with `--refusal`",
        false => "if it writes its code to a file, name that with `{out}` or `--compiler-output`",
    };
    let error = |code, words: &str| {
        Diagnostic::error(code, format!("the compiler {words}")).in_file(source)
    };
    Failure::from(match ending {
        Ending::Code(_) | Ending::Refused => vec![error("E0810", "refused this program")],
        Ending::Crashed { words, .. } => vec![error("E0811", &words)],
        Ending::NoCode(words) => vec![error("E0812", &words).with_help(advice)],
        Ending::Failed(words) => vec![error("E0812", &words)],
        // Only a text that no machine knows is read as assembly without a `START`.
        Ending::Unloadable(errors)
            if errors.iter().any(|it| it.code == "E0507" && it.span.is_none()) =>
        {
            let unknown = error("E0812", "wrote something that is no program for any machine");
            errors.into_iter().take(1).chain([unknown.with_help(advice)]).collect()
        }
        Ending::Unloadable(errors) => errors,
    })
}

pub(crate) fn mebibytes(count: u32) -> usize {
    (count as usize).saturating_mul(1 << 20)
}

pub(crate) fn seconds(text: &str) -> std::result::Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero()).ok_or("expected a number of seconds above 0, such as 2.5")
}

fn pattern(text: &str) -> std::result::Result<Regex, regex_lite::Error> {
    RegexBuilder::new(text).multi_line(true).crlf(true).build()
}

fn relative_path(text: &str) -> std::result::Result<String, &'static str> {
    match Path::new(text).has_root() || text.is_empty() {
        true => {
            Err("expected a relative path, such as `out.vm`, so that each run can have its own")
        }
        false => Ok(text.to_owned()),
    }
}
