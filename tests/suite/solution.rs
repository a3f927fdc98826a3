//! The course's model solution passes, and each bug that is planted in it is caught in its chapter.
//!
//! `ENKEL_BUGS=all` tries them all, and not only a sample.

use std::{env, fs};

use enkel_course::shrink::token_count;
use serde::Deserialize;
use serde_json::Value;

use crate::support::{Folder, repository};

const SOLUTION: &str = "course/solution";
const FIRST_OPTIMISER: u64 = 10;

#[derive(Deserialize)]
struct Bugs {
    bug: Vec<Bug>,
}

#[derive(Deserialize)]
struct Bug {
    name: String,
    chapter: u64,
    /// Whether it needs the optimiser, though its chapter is an early one.
    #[serde(default)]
    is_in_folding: bool,
    file: String,
    old: String,
    new: String,
}

fn check(bug: Option<&Bug>) -> Value {
    let folder = Folder::new();
    for entry in repository().join(SOLUTION).read_dir().unwrap() {
        let entry = entry.unwrap();
        let name = entry.file_name().into_string().unwrap();
        let mut text = fs::read_to_string(entry.path()).unwrap();
        if let Some(bug) = bug.filter(|bug| bug.file == name) {
            text = text.replace(&bug.old, &bug.new);
        }
        // A student in an early chapter has no optimiser, which would fold many a bug away.
        if name == "main.rs"
            && bug.is_some_and(|bug| bug.chapter < FIRST_OPTIMISER && !bug.is_in_folding)
        {
            text = text
                .replace("optimiser::optimise(&mut program);", "")
                .replace("peephole::improve", "");
        }
        folder.write(&name, text);
    }
    let command = "enkel course check --format json --programs 10 --build-timeout 300 --timeout 60";
    let output = folder.command(command).output().unwrap();
    serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{output:?}"))
}

fn bugs() -> Vec<Bug> {
    toml::from_str::<Bugs>(include_str!("../../course/solution/bugs.toml")).unwrap().bug
}

#[test]
fn the_solution_passes_every_chapter() {
    let report = check(None);
    assert_eq!(report["failure"], Value::Null);
    assert_eq!(report["chapters"].as_array().unwrap().len(), 11);
}

#[test]
fn each_bug_has_one_place_in_the_solution() {
    for Bug { name, file, old, .. } in bugs() {
        let text = fs::read_to_string(repository().join(SOLUTION).join(file)).unwrap();
        assert_eq!(text.matches(&old).count(), 1, "{name}");
    }
}

#[test]
fn planted_bugs_are_caught_with_a_small_witness() {
    let stride = if env::var_os("ENKEL_BUGS").is_some() { 1 } else { 17 };
    for bug in bugs().iter().step_by(stride) {
        let failure = &check(Some(bug))["failure"];
        let chapter = failure["chapter"].as_u64().unwrap_or_else(|| panic!("{} passes", bug.name));
        let is_early = bug.chapter >= FIRST_OPTIMISER && chapter < bug.chapter;
        assert!(chapter == bug.chapter || is_early, "{}: {failure}", bug.name);
        assert!(token_count(failure["program"].as_str().unwrap()) <= 60, "{}: {failure}", bug.name);
    }
}
