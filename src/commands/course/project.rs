//! A student's project: a folder, and the commands of its `enkel.toml`.

use std::io;
use std::path::{Path, PathBuf};

use enkel_course::stages::Stage;
use enkel_source::{Diagnostic, printable};
use serde::Deserialize;

use crate::failure::{Failure, Result, Status, cause};
use crate::input;
use crate::student::CommandLine;

pub(super) const FILE: &str = "enkel.toml";
/// Far more than a few commands need.
const MOST_BYTES: u64 = 64 << 10;

pub(super) struct Project {
    pub(super) folder: PathBuf,
    pub(super) build: Option<Command>,
    pub(super) compiler: Command,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
struct Manifest {
    build: Option<Command>,
    compiler: Option<Command>,
    tokens: Option<Command>,
    tree: Option<Command>,
}

/// A command as it was written, and as words.
#[derive(Clone, Deserialize)]
#[serde(try_from = "String")]
pub(super) struct Command {
    pub(super) text: String,
    pub(super) line: CommandLine,
}

impl Project {
    /// The project in `folder`, whose compiler is `chosen`, or else its own for `stage`.
    pub(super) fn open(folder: &Path, chosen: Option<&Command>, stage: Stage) -> Result<Project> {
        let path = folder.join(FILE);
        let manifest = match path.metadata() {
            // Reading a pipe might never end.
            Ok(file) if !file.is_file() || file.len() > MOST_BYTES => {
                return Err(Failure::new(Status::Usage, unusable("it is no small, ordinary file")));
            }
            Ok(_) => read(&path)?,
            Err(_) if chosen.is_some() => Manifest::default(),
            Err(_) => {
                let error =
                    Diagnostic::error("E0871", format!("there is no `{FILE}` in this folder"))
                        .with_help(
                            "go to the folder that `enkel course init` made, or use `--compiler`",
                        );
                return Err(Failure::new(Status::Usage, error));
            }
        };
        let for_stage = match stage {
            Stage::Tokens => manifest.tokens,
            Stage::Tree => manifest.tree,
            Stage::Code => None,
        };
        let compiler = chosen.cloned().or(for_stage).or(manifest.compiler);
        let compiler = compiler
            .ok_or_else(|| Failure::new(Status::Usage, unusable("it has no `compiler`")))?;
        Ok(Project { folder: folder.to_owned(), build: manifest.build, compiler })
    }
}

fn read(path: &Path) -> Result<Manifest> {
    let source = input::read(path).and_then(|file| Ok(file.text()?));
    let source = source.map_err(|failure| Failure { status: Status::Usage, ..failure })?;
    toml::from_str(source.text()).map_err(|error| {
        let place = error.span().unwrap_or_default().into();
        Failure::new(
            Status::Usage,
            unusable(error.message()).in_source(&source.renamed(FILE)).at(place),
        )
    })
}

fn unusable(why: &str) -> Diagnostic {
    Diagnostic::error("E0872", format!("`{FILE}` cannot be used: {why}"))
}

impl Command {
    pub(super) fn parse(text: &str) -> std::result::Result<Command, &'static str> {
        Ok(Command { text: text.to_owned(), line: CommandLine::parse(text)? })
    }

    /// The stages of which it asks for enkel's own result, in order.
    pub(super) fn given(&self) -> impl Iterator<Item = Stage> {
        Stage::ALL.into_iter().filter(|stage| self.line.has(stage.placeholder()))
    }

    pub(super) fn cannot_start(&self, error: &io::Error) -> Failure {
        let program = printable(self.line.program());
        let is_toolchain = !program.contains(['/', '\\']);
        let error = match error.kind() {
            io::ErrorKind::NotFound if is_toolchain => Diagnostic::error(
                "E0873",
                format!("`{program}` is not installed, or not on your PATH"),
            )
            .with_help(format!("install it, or name another program in `{FILE}`")),
            _ => Diagnostic::error("E0873", format!("cannot start `{program}`: {}", cause(error))),
        };
        Failure::new(Status::Usage, error)
    }
}

impl TryFrom<String> for Command {
    type Error = &'static str;

    fn try_from(text: String) -> std::result::Result<Command, &'static str> {
        Command::parse(&text)
    }
}

/// `word` as the user's shell needs it to stay one word.
pub(super) fn quoted(word: &str) -> String {
    match shlex::try_quote(word) {
        Ok(quoted) if !cfg!(windows) || quoted == word => quoted.into_owned(),
        _ => format!("\"{}\"", word.replace('"', "\\\"")),
    }
}
