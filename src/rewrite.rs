//! What the commands that rewrite enkel0 files share: finding the files, and keeping their encoding.

use std::path::{Path, PathBuf};

use enkel_loader::{Input, Kind};
use enkel_source::{Diagnostic, Source};

use crate::failure::{Failure, Result, Status};
use crate::input::{self, MOST_BYTES, is_dash};
use crate::report::Reporter;
use crate::walk;

/// Does `job` for each program at `paths`. A failure does not stop the files after it, and the
/// gravest gives the status.
pub(crate) fn for_each(
    paths: &[PathBuf],
    reporter: Reporter,
    job: impl Fn(&Path) -> Result,
) -> Result {
    let files = paths.iter().flat_map(|path| programs_at(path));
    let failures = files.filter_map(|file| file.and_then(|file| job(&file)).err());
    let statuses = failures.map(|failure| {
        reporter.report(&failure.diagnostics);
        failure.status
    });
    match statuses.max_by_key(|&status| status as u8) {
        Some(status) => Err(Failure { status, diagnostics: Vec::new() }),
        None => Ok(()),
    }
}

/// Reads the file at `path` for `command`, which takes only enkel0 source.
pub(crate) fn read(path: &Path, command: &str) -> Result<Input> {
    let input = input::read(path)?;
    if !is_dash(path) && !matches!(Kind::of(&input, None), Kind::Source) {
        let message = format!("`{}` is not enkel0 source", input.name);
        return Err(Failure::usage(message, format!("`{command}` is for .e0 and .p files")));
    }
    Ok(input)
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
pub(crate) fn encode(input: &Input, source: &Source, text: &str) -> Result<Vec<u8>> {
    let refusal = |message| {
        let error = Diagnostic::error("E0861", message).with_help("save it in UTF-8 first");
        Failure::new(Status::Refused, error.in_source(source))
    };
    if source.encode(source.text()).is_none_or(|bytes| bytes != input.bytes()) {
        return Err(refusal("this file mixes two encodings, so it cannot be written back"));
    }
    let reads_back = |bytes: &Vec<u8>| {
        bytes.len() <= MOST_BYTES && Source::decode("", bytes).is_ok_and(|it| it.text() == text)
    };
    let bytes = source.encode(text).filter(reads_back);
    bytes.ok_or_else(|| refusal("once changed, this file could not be read in its encoding"))
}
