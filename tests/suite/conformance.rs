//! The cases in `tests/conformance/`, which pin down what each machine does.

use crate::support::{passing_cases, project_files, repository};

#[track_caller]
fn all_pass(machine: &str, flags: &str) {
    let folder = format!("tests/conformance/{machine}");
    let cases = project_files(&repository().join(&folder), "out").len();
    assert_eq!(passing_cases(&format!("{folder} {flags}")), cases);
}

#[test]
fn enkel0_on_the_interpreter() {
    all_pass("enkel0", "--engine interpreter");
}

#[test]
#[cfg(feature = "jit")]
fn enkel0_on_the_jit() {
    all_pass("enkel0", "--engine jit");
}

#[test]
fn enkel0_optimised() {
    all_pass("enkel0", "-O");
}

#[test]
fn the_guest_machines() {
    enkel_machines::GUESTS.iter().for_each(|guest| all_pass(guest.name, ""));
}
