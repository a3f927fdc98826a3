//! Each example prints what its `.out` file holds, and earns no warning.

use std::fs;

use crate::support::{passing_cases, project_files, repository};

#[test]
fn every_example_prints_its_expected_output() {
    assert!(passing_cases("examples --deny-warnings=all") >= 12);
}

#[test]
fn the_examples_that_say_so_pass_strict() {
    let mut strict = project_files(&repository().join("examples"), "e0");
    strict.retain(|path| fs::read_to_string(path).unwrap().contains("passes --strict"));
    let paths = shlex::try_join(strict.iter().map(|path| path.to_str().unwrap())).unwrap();
    assert_eq!(passing_cases(&format!("{paths} --strict")), strict.len());
}
