//! The search for cases: which of the files in some paths are programs to grade.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use enkel_loader::Kind;
use enkel_source::Diagnostic;

use super::role::{Role, companion, role};
use super::{Rules, blessing};
use crate::failure::{Failure, Result, Status};
use crate::walk;

/// The cases in some paths.
pub(crate) struct Found {
    pub(crate) programs: Vec<PathBuf>,
    /// The folders that could not be searched, and the halves of a case that lack the other half.
    pub(crate) complaints: Vec<Diagnostic>,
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
            complaints.extend(orphans(&files[first..], rules));
        } else if matches!(role(path, rules), Role::Source | Role::Code)
            && !is_expected(path, rules)
        {
            let skipped = "this program is skipped, as no expected output stands beside it";
            complaints.push(half_a_case(path, skipped));
        }
    }
    let mut seen = HashSet::new();
    files.retain(|file| {
        role(file, rules) != Role::Other && is_expected(file, rules) && seen.insert(file.clone())
    });
    let programs = programs(files.clone(), rules);
    if rules.bless {
        blessing::check_choice(&programs, &files, rules)?;
    }
    Ok(Found { programs, complaints })
}

fn is_expected(program: &Path, rules: &Rules) -> bool {
    rules.bless || companion(program, "out").exists()
}

fn programs(mut files: Vec<PathBuf>, rules: &Rules) -> Vec<PathBuf> {
    // A compiler is no case of its own, unless it is enkel0 source that has been made one.
    let own_files = rules.compiler_files();
    files.retain(|file| {
        !file.canonicalize().is_ok_and(|file| own_files.contains(&file))
            || matches!(Kind::by_extension(file), Some(Kind::Source))
                && companion(file, "out").exists()
    });

    // The first of these sets of roles that any file has.
    let choices: &[&[Role]] = match (&rules.student.compiler, rules.machine.machine) {
        (Some(_), _) => &[&[Role::Source], &[Role::Unknown], &[Role::Code]],
        (None, Some(_)) => &[&[Role::Source, Role::Code], &[Role::Unknown]],
        (None, None) => &[&[Role::Source, Role::Code]],
    };
    let plays = |file: &Path, roles: &[Role]| roles.contains(&role(file, rules));
    let chosen = choices.iter().find(|roles| files.iter().any(|file| plays(file, roles)));
    files.retain(|file| chosen.is_some_and(|roles| plays(file, roles)));

    // `enkelc` leaves a `.bin` beside its input, which may be stale.
    let is_bin = |file: &PathBuf| matches!(Kind::by_extension(file), Some(Kind::Bin));
    let inputs = stems(files.iter().filter(|file| !is_bin(file)));
    files.retain(|file| !is_bin(file) || !inputs.contains(&file.with_extension("")));
    files
}

/// A warning for each `NAME.out` that is alone, as when a submission is missing or misnamed.
fn orphans(files: &[PathBuf], rules: &Rules) -> impl Iterator<Item = Diagnostic> {
    let is_program = |file: &&PathBuf| !matches!(role(file, rules), Role::Expected | Role::Other);
    let programs = stems(files.iter().filter(is_program));
    let is_orphan = move |file: &&PathBuf| {
        role(file, rules) == Role::Expected && !programs.contains(&file.with_extension(""))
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
    let message = match &rules.extension {
        Some(extension) => format!("no tests were found among the `.{extension}` files"),
        None => "no tests were found".to_owned(),
    };
    Failure::new(Status::Usage, Diagnostic::error("E0801", message).with_help(help))
}
