//! `--trace`, `--profile` and `--show-native`.

use std::fs::File;

use insta::assert_snapshot;

use crate::support::Folder;

const HALVES: &str = "\
var n;
procedure show[x];
  print 6 / x;
begin
  n is 2;
  while n >= 0 do
  begin
    call show[n];
    n is n - 1
  end
end.";

#[test]
fn a_trace_and_the_output_come_in_order() {
    let folder = Folder::with("a.e0", "begin\n  print 3 + 4;\n  print 8\nend.");
    let log = File::create(folder.path("log")).unwrap();
    let mut command = folder.command("enkel run a.e0 --trace");
    assert!(command.stdout(log.try_clone().unwrap()).stderr(log).status().unwrap().success());
    assert_snapshot!(String::from_utf8(folder.read("log")).unwrap());
}

#[test]
fn a_trace_obeys_max_steps_and_shows_the_top_of_a_deep_stack() {
    let folder = Folder::with("a.b", "0,27,1,9,0");
    assert_snapshot!(folder.transcript(&["enkelvm a.b --trace --max-steps 18"]));
}

#[test]
fn a_profile_is_printed_after_a_fault_too() {
    let folder = Folder::with("a.e0", HALVES);
    assert_snapshot!(folder.transcript(&["enkel run a.e0 --profile --error-format short"]));
}

#[test]
fn a_profile_counts_exactly_the_steps_that_the_run_needs() {
    let folder = Folder::with("a.b", "0,27,7,22,8");
    assert_snapshot!(folder.transcript(&["enkelvm a.b --profile --max-steps 3"]));
}

#[test]
fn observing_changes_neither_output_nor_status() {
    let folder = Folder::with("a.e0", HALVES);
    let plain = folder.run("enkel run a.e0");
    let observed = folder.run("enkel run a.e0 --trace --profile");
    assert_eq!((observed.status, &observed.stdout), (plain.status, &plain.stdout));
    assert!(observed.stderr.ends_with(&plain.stderr));
}

#[test]
#[cfg(feature = "jit")]
fn native_code_is_listed_under_its_place_and_only_where_there_is_some() {
    let folder = Folder::with("a.e0", HALVES);
    let plain = folder.run("enkel run a.e0");
    let listed = folder.run("enkel run a.e0 --engine jit --show-native");
    assert_eq!((listed.status, &listed.stdout), (plain.status, &plain.stdout));
    assert!(listed.stderr.starts_with("; main program, from a.e0:5\n"), "{listed}");
    assert!(listed.stderr.contains("\nblock0:\n") && listed.stderr.ends_with(&plain.stderr));
    assert_eq!(folder.run("enkel run a.e0 --show-native").stderr, plain.stderr);
}
