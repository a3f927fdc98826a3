//! Paths go in; out come the programs among them that are cases.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use enkel_source::Diagnostic;

use super::Rules;
use crate::failure::{Failure, Result, Status};
use crate::kind::Kind;
use crate::walk;

/// The cases in some paths.
pub(crate) struct Found {
    pub(crate) programs: Vec<PathBuf>,
    /// The folders that could not be searched, and the halves of a case that lack the other half.
    pub(crate) complaints: Vec<Diagnostic>,
}

/// What a file might be to the grader, going by its extension.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Source,
    /// Perhaps the source for a student's compiler, in a language that we do not know.
    Unknown,
    /// Assembly, bytecode, or a program for a guest machine.
    Code,
    Expected,
    Other,
}

fn role(path: &Path) -> Role {
    let extension = path.extension().map(|it| it.to_string_lossy().to_lowercase());
    match (Kind::by_extension(path), extension.as_deref()) {
        (Some(Kind::Source), _) => Role::Source,
        (Some(_), _) => Role::Code,
        (_, Some("out")) => Role::Expected,
        (_, Some("in" | "exit" | "err" | "md") | None) => Role::Other,
        _ => Role::Unknown,
    }
}

/// The file that is named like `program` but for its `extension`, which may be in capitals.
pub(super) fn companion(program: &Path, extension: &str) -> PathBuf {
    let usual = program.with_extension(extension);
    let in_capitals = program.with_extension(extension.to_uppercase());
    if !usual.exists() && in_capitals.exists() { in_capitals } else { usual }
}

/// Finds each program that has a `NAME.out`, or is to get one.
pub(crate) fn find(paths: &[PathBuf], rules: &Rules) -> Result<Found> {
    let (mut files, mut complaints) = (Vec::new(), Vec::new());
    for path in paths {
        path.metadata().map_err(|error| Failure::cannot_read(&path.to_string_lossy(), &error))?;
        let first = files.len();
        for file in walk::files(path) {
            match file {
                Ok(file) => files.push(file),
                Err(failure) => complaints.extend(failure.diagnostics),
            }
        }
        if path.is_dir() {
            complaints.extend(orphans(&files[first..]));
        } else if matches!(role(path), Role::Source | Role::Code) && !is_expected(path, rules) {
            let skipped = "this program is skipped, as no expected output stands beside it";
            complaints.push(half_a_case(path, skipped));
        }
    }
    let mut seen = HashSet::new();
    files.retain(|file| {
        role(file) != Role::Other && is_expected(file, rules) && seen.insert(file.clone())
    });
    Ok(Found { programs: programs(files, rules), complaints })
}

fn is_expected(program: &Path, rules: &Rules) -> bool {
    rules.bless || companion(program, "out").exists()
}

fn programs(mut files: Vec<PathBuf>, rules: &Rules) -> Vec<PathBuf> {
    // The first of these sets of roles that any file has.
    let choices: &[&[Role]] = match (&rules.compiler, rules.machine.machine) {
        (Some(_), _) => &[&[Role::Source], &[Role::Unknown], &[Role::Code]],
        (None, Some(_)) => &[&[Role::Source, Role::Code], &[Role::Unknown]],
        (None, None) => &[&[Role::Source, Role::Code]],
    };
    let chosen = choices.iter().find(|roles| files.iter().any(|it| roles.contains(&role(it))));
    files.retain(|file| chosen.is_some_and(|roles| roles.contains(&role(file))));

    // `enkelc` leaves a `.bin` beside its input, which may be stale.
    let is_bin = |file: &PathBuf| matches!(Kind::by_extension(file), Some(Kind::Bin));
    let inputs = stems(files.iter().filter(|file| !is_bin(file)));
    files.retain(|file| !is_bin(file) || !inputs.contains(&file.with_extension("")));
    files
}

/// A warning for each `NAME.out` that is alone, as when a submission is missing or misnamed.
fn orphans(files: &[PathBuf]) -> impl Iterator<Item = Diagnostic> {
    let is_program = |file: &&PathBuf| !matches!(role(file), Role::Expected | Role::Other);
    let programs = stems(files.iter().filter(is_program));
    let is_orphan = move |file: &&PathBuf| {
        role(file) == Role::Expected && !programs.contains(&file.with_extension(""))
    };
    let orphans = files.iter().filter(is_orphan);
    orphans.map(|file| half_a_case(file, "no program stands beside this expected output"))
}

fn half_a_case(file: &Path, message: &str) -> Diagnostic {
    Diagnostic::warning("W0803", message).in_file(&file.to_string_lossy())
}

fn stems<'a>(files: impl Iterator<Item = &'a PathBuf>) -> HashSet<PathBuf> {
    files.map(|file| file.with_extension("")).collect()
}

pub(crate) fn no_tests(rules: &Rules) -> Failure {
    let help = match rules.bless {
        true => "name a program, or a folder that holds some",
        false => "a test is a program with a `NAME.out` beside it; `--bless` writes that file",
    };
    Failure::new(Status::Usage, Diagnostic::error("E0801", "no tests were found").with_help(help))
}
