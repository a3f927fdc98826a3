//! The checks that keep `--bless` from writing over anything but an expected file.
//!
//! A name proves little: a parser generator writes `parser.out`, and a C compiler `a.out`.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};

use enkel_source::Diagnostic;

use super::Rules;
use super::role::{Role, beside, companion, extension, role, status_in};
use crate::failure::{Failure, Result, Status};

/// Refuses to bless at all if the `programs` that were chosen among `files` are only a guess.
pub(super) fn check_choice(programs: &[PathBuf], files: &[PathBuf], rules: &Rules) -> Result {
    let Some(doubt) =
        unclear_language(programs, rules).or_else(|| shared_output(programs, files, rules))
    else {
        return Ok(());
    };
    let message = format!("cannot tell which files are the programs: {doubt}");
    let help = "nothing was written; name the programs' extension, as in `--ext pas`";
    Err(Failure::new(Status::Usage, Diagnostic::error("E0804", message).with_help(help)))
}

/// A language that we do not know must have one extension, which is not the compiler's own.
fn unclear_language(programs: &[PathBuf], rules: &Rules) -> Option<String> {
    let unknown = programs.iter().filter(|program| role(program, rules) == Role::Unknown);
    let extensions: BTreeSet<_> = unknown.filter_map(|program| extension(program)).collect();
    if extensions.len() > 1 {
        let listed: Vec<_> = extensions.iter().map(|it| format!("`.{it}`")).collect();
        return Some(format!("there are {} files", listed.join(", ")));
    }
    let only = extensions.first()?;
    let is_own = rules.compiler_files().iter().any(|file| extension(file).as_ref() == Some(only));
    is_own.then(|| format!("the `.{only}` files may be parts of the compiler"))
}

/// A `NAME.out` that is there already must not be named like some other file too.
fn shared_output(programs: &[PathBuf], files: &[PathBuf], rules: &Rules) -> Option<String> {
    let by_stem: HashMap<_, _> = programs.iter().map(|it| (it.with_extension(""), it)).collect();
    files.iter().filter(|file| role(file, rules) == Role::Unknown).find_map(|other| {
        let program = *by_stem.get(&other.with_extension(""))?;
        let out = companion(program, "out");
        (program != other && out.exists()).then(|| {
            format!(
                "{} may belong to {} or to {}",
                out.display(),
                program.display(),
                other.display()
            )
        })
    })
}

/// Refuses to bless `program` if a file that would be replaced may be something else.
pub(super) fn check_files(
    program: &Path,
    printed: &[u8],
    was_refused: bool,
    rules: &Rules,
) -> Result {
    let (out, exit) = (companion(program, "out"), companion(program, "exit"));
    for file in [&out, &exit] {
        if file.canonicalize().is_ok_and(|target| extension(&target) != extension(file)) {
            return Err(kept(file, "it is a link to another kind of file"));
        }
    }
    if beside(program, "exit")?.is_some_and(|old| !old.is_empty() && status_in(&old).is_none()) {
        return Err(kept(&exit, "it holds no exit status"));
    }
    match beside(program, "out")? {
        None => Ok(()),
        Some(old) if old.is_empty() => Ok(()),
        Some(old) if is_binary(&old) && !is_binary(printed) => Err(kept(&out, "it is not text")),
        Some(_) if is_named_like_the_compiler(program, rules) => {
            Err(kept(&out, "it is named like the compiler"))
        }
        Some(_) if was_refused && role(program, rules) != Role::Source => {
            Err(kept(&out, "the file beside it was refused, and may be no program"))
        }
        Some(_) => Ok(()),
    }
}

/// Text has no NUL, unless it is in UTF-16.
fn is_binary(bytes: &[u8]) -> bool {
    bytes.contains(&0) && !matches!(bytes, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..])
}

fn is_named_like_the_compiler(program: &Path, rules: &Rules) -> bool {
    let Ok(program) = program.canonicalize() else { return false };
    let is_namesake = |file: &PathBuf| file.with_extension("") == program.with_extension("");
    rules.compiler_files().iter().any(|file| *file != program && is_namesake(file))
}

fn kept(file: &Path, reason: &str) -> Failure {
    let message = format!("this file was kept, as {reason}; delete it to have it written anew");
    let kept = Diagnostic::error("E0805", message).in_file(&file.to_string_lossy());
    Failure::new(Status::Refused, kept)
}
