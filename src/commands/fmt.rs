//! `enkel fmt`, which gives enkel0 files the canonical layout.

use std::path::{Path, PathBuf};

use clap::Args;
use enkel_loader::{Input, Kind};
use enkel_source::{Diagnostic, Source, Span};

use crate::failure::{Failure, Result, Status};
use crate::input::{self, MOST_BYTES, is_dash};
use crate::report::Reporter;
use crate::{output, walk};

const EXAMPLES: &str = "\
Examples:
  enkel fmt hello.e0        format one file in place
  enkel fmt --check .       name the files below this folder that are not formatted
  enkel fmt - < hello.e0    print the result, and leave the file alone

Only white space changes. A file with a syntax error is reported and left as it is.";

/// Give enkel0 programs the canonical layout
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Fmt {
    /// Files, or folders to search for .e0 and .p files; `-` filters standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// Change nothing, and end with status 1 if a file is not formatted
    #[arg(long)]
    check: bool,
}

impl Fmt {
    /// A failure does not stop the files after it. The gravest gives the status.
    pub(crate) fn execute(self, reporter: Reporter) -> Result {
        let files = self.paths.iter().flat_map(|path| programs_at(path));
        let format = |file: PathBuf| self.format(&file, reporter);
        let failures = files.filter_map(|file| file.and_then(format).err());
        let statuses = failures.map(|failure| {
            reporter.report(&failure.diagnostics);
            failure.status
        });
        match statuses.max_by_key(|&status| status as u8) {
            Some(status) => Err(Failure { status, diagnostics: Vec::new() }),
            None => Ok(()),
        }
    }

    fn format(&self, path: &Path, reporter: Reporter) -> Result {
        let input = input::read(path)?;
        if !is_dash(path) && !matches!(Kind::of(&input, None), Kind::Source) {
            let message = format!("`{}` is not enkel0 source", input.name);
            return Err(Failure::usage(message, "`enkel fmt` is for .e0 and .p files"));
        }
        let source = input.text()?;
        let (text, warnings) = enkel_editor::format_and_warn(&source)?;
        reporter.report(&warnings);
        let is_stream = is_dash(path) || !path.is_file();
        match (self.check, text == source.text()) {
            (false, _) if is_stream => output::print(&encode(&input, &source, &text)?),
            (_, true) => Ok(()),
            (true, false) => Err(not_formatted(&source, &text)),
            (false, false) => output::write(path, &encode(&input, &source, &text)?),
        }
    }
}

/// The source files below a folder. Any other path stands for itself.
fn programs_at(path: &Path) -> Vec<Result<PathBuf>> {
    if is_dash(path) || !path.is_dir() {
        return vec![Ok(path.to_owned())];
    }
    let is_program =
        |file: &PathBuf| matches!(Kind::by_extension(file), Some(Kind::Source)) && file.is_file();
    let found: Vec<_> =
        walk::files(path).filter(|it| it.as_ref().map_or(true, is_program)).collect();
    if found.is_empty() {
        let message = format!("there is no .e0 or .p file in or below `{}`", path.display());
        return vec![Err(Failure::usage(
            message,
            "name a file itself if it has another extension",
        ))];
    }
    found
}

/// `text` in the encoding of `input`. That is often a guess, so it is checked both ways: it must
/// give back the old bytes, and be guessed again for the new ones.
fn encode(input: &Input, source: &Source, text: &str) -> Result<Vec<u8>> {
    let refusal = |message| {
        let error = Diagnostic::error("E0861", message).with_help("save it in UTF-8 first");
        Failure::new(Status::Refused, error.in_source(source))
    };
    if source.encode(source.text()).is_none_or(|bytes| bytes != input.bytes) {
        return Err(refusal("this file mixes two encodings, so it cannot be written back"));
    }
    let reads_back = |bytes: &Vec<u8>| {
        bytes.len() <= MOST_BYTES && Source::decode("", bytes).is_ok_and(|it| it.text() == text)
    };
    let bytes = source.encode(text).filter(reads_back);
    bytes.ok_or_else(|| refusal("once formatted, this file could not be read in its encoding"))
}

/// Points at the first place that would change.
fn not_formatted(source: &Source, formatted: &str) -> Failure {
    let same = source.text().bytes().zip(formatted.bytes()).take_while(|(old, new)| old == new);
    let at = source.text().floor_char_boundary(same.count());
    let error = Diagnostic::error("E0860", "this file is not formatted")
        .in_source(source)
        .at(Span::from(at..at))
        .with_label("the first change would be here")
        .with_help("run `enkel fmt` without `--check`");
    Failure::new(Status::Refused, error)
}
