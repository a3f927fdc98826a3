//! `enkel fmt`, which gives enkel0 files the canonical layout.

use std::path::{Path, PathBuf};

use clap::Args;
use enkel_source::{Diagnostic, Source, Span};

use crate::failure::{Failure, Result, Status};
use crate::input::is_dash;
use crate::output;
use crate::report::Reporter;
use crate::rewrite::{self, encode};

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
    pub(crate) fn execute(self, reporter: Reporter) -> Result {
        rewrite::for_each(&self.paths, reporter, |path| self.format(path, reporter))
    }

    fn format(&self, path: &Path, reporter: Reporter) -> Result {
        let input = rewrite::read(path, "enkel fmt")?;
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
