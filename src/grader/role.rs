//! The files of a case, and the part that each plays, mostly going by its name.

use std::path::{Path, PathBuf};

use enkel_loader::{Kind, second_opinion};
use enkel_source::Source;

use super::Rules;
use crate::failure::Result;
use crate::input::{self};

/// No larger file is read just to see what it is.
const LARGEST_GUESSED: u64 = 1 << 20;

/// What a file might be to the grader.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// enkel0 source, or what `--ext` names.
    Source,
    /// Perhaps the source for a student's compiler, in a language that we do not know.
    Unknown,
    /// Assembly, bytecode, or a program for a guest machine.
    Code,
    Expected,
    Other,
}

pub(super) fn role(path: &Path, rules: &Rules) -> Role {
    let Some(extension) = extension(path) else {
        return if is_recognised(path, rules) { Role::Code } else { Role::Other };
    };
    if extension == "out" {
        return Role::Expected;
    }
    if let Some(wanted) = &rules.extension {
        return if extension == *wanted { Role::Source } else { Role::Other };
    }
    let is_readme = path.file_stem().is_some_and(|stem| stem.eq_ignore_ascii_case("readme"));
    match Kind::by_extension(path) {
        Some(Kind::Source) => Role::Source,
        Some(_) => Role::Code,
        None if is_readme || ["in", "exit", "err", "md"].contains(&&*extension) => Role::Other,
        None if is_recognised(path, rules) => Role::Code,
        None => Role::Unknown,
    }
}

/// Whether a file whose name says nothing holds a guest's program, where nothing else would tell.
fn is_recognised(path: &Path, rules: &Rules) -> bool {
    let is_told = rules.student.compiler.is_some() || rules.extension.is_some();
    let is_small = path.metadata().is_ok_and(|it| it.is_file() && it.len() < LARGEST_GUESSED);
    let is_guest = |input| matches!(second_opinion(&input, Kind::Source)[..], [Kind::Guest(_)]);
    !is_told
        && (rules.machine.machine.is_none() || path.extension().is_none())
        && (rules.bless || companion(path, "out").exists())
        && is_small
        && input::read(path).is_ok_and(is_guest)
}

/// In small letters.
pub(super) fn extension(path: &Path) -> Option<String> {
    Some(path.extension()?.to_string_lossy().to_lowercase())
}

/// The file that is named like `program` but for its `extension`, which may be in capitals.
pub(super) fn companion(program: &Path, extension: &str) -> PathBuf {
    let usual = program.with_extension(extension);
    let in_capitals = program.with_extension(extension.to_uppercase());
    if !usual.exists() && in_capitals.exists() { in_capitals } else { usual }
}

/// The content of the program's [`companion`], if it has one.
pub(super) fn beside(program: &Path, extension: &str) -> Result<Option<Vec<u8>>> {
    let path = companion(program, extension);
    Ok(if path.exists() { Some(input::read(&path)?.bytes().to_vec()) } else { None })
}

/// The number in a `NAME.exit`.
pub(super) fn status_in(bytes: &[u8]) -> Option<u8> {
    Source::decode("", bytes).ok()?.text().trim().parse().ok()
}
