//! Error formats, colour, help and completions.

use insta::assert_snapshot;

use crate::support::{Folder, Ran};

fn in_every_format(name: &str, program: &str) -> String {
    let formats = ["rich", "plain", "short", "json"];
    let lines = formats.map(|format| format!("enkel run {name} --error-format {format}"));
    Folder::with(name, program).transcript(&lines.each_ref().map(String::as_str))
}

#[test]
fn a_compile_error_in_every_format() {
    let transcript = in_every_format("a.e0", "var total;\nbegin total is 1; print totl end.");
    for start in
        ["╭─[ a.e0:2:25 ]", "--> a.e0:2:25", "a.e0:2:25: error[E0201]", r#""line":2,"column":25,"#]
    {
        assert!(transcript.contains(start), "no `{start}` in:\n{transcript}");
    }
}

#[test]
fn a_load_error_in_every_format() {
    assert_snapshot!(in_every_format("a.b", "0,27,7,99"));
}

#[test]
fn a_run_time_error_in_every_format() {
    assert_snapshot!(in_every_format("a.e0", "procedure p[n]; print 1 / n;\ncall p[0]."));
}

#[test]
fn a_run_time_error_without_source_in_every_format() {
    assert_snapshot!(in_every_format("a.b", "0,27,7,27,0,3"));
}

#[test]
fn a_fault_in_bytecode_shows_the_source_that_it_carries() {
    let folder = Folder::with("a.e0", "var zero;\nprint 1 / zero.");
    let direct = folder.run("enkel run a.e0");
    folder.run("enkelc a.e0");
    folder.write("a.e0", "changed since");
    assert_eq!(folder.run("enkelvm a.bin"), direct);
    direct.fails(3, "print 1 / zero.");
}

#[test]
fn colour_comes_only_when_asked_for_or_on_a_terminal() {
    let folder = Folder::with("a.e0", "print x.");
    let is_coloured = |line| {
        Ran::from(folder.command(line).env("NO_COLOR", "1").output().unwrap())
            .stderr
            .contains('\x1b')
    };
    assert!(is_coloured("enkelc a.e0 --color always"));
    assert!(is_coloured("enkel --color always run a.e0"));
    assert!(!is_coloured("enkelc a.e0 --color always --error-format json"));
    assert!(!folder.run("enkelc a.e0").stderr.contains('\x1b'));
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let folder = Folder::with("a.e0", "print 1 / 0 { \x1b[2J\x07\u{202e} }.");
    for flags in ["", "--error-format plain", "--error-format json", "--trace", "--profile"] {
        let ran = folder.run(&format!("enkel run a.e0 {flags}"));
        assert!(ran.status == 3 && !ran.stderr.contains(['\x1b', '\x07', '\u{202e}']), "{ran}");
    }
    for stage in ["asm", "cfg", "tokens", "ast"] {
        let ran = folder.run(&format!("enkelc a.e0 --emit {stage}"));
        assert!(ran.status == 0 && !ran.stdout.contains(['\x1b', '\x07', '\u{202e}']), "{ran}");
    }
}

#[test]
fn every_command_has_help_with_examples_and_a_version() {
    for command in ["enkel", "enkelc", "enkelvm", "enkel run", "enkel explain", "enkel completions"]
    {
        assert!(Folder::new().run(&format!("{command} --help")).success().contains("\nExample"));
        let version = Folder::new().run(&format!("{command} --version")).success();
        assert!(version.contains(env!("CARGO_PKG_VERSION")));
    }
}

#[test]
fn a_bad_command_line_has_status_2() {
    for line in
        ["enkel", "enkelc", "enkelvm", "enkel run", "enkelc a.e0 --emit exe", "enkel explain E9999"]
    {
        let ran = Folder::new().run(line);
        assert!(ran.status == 2 && ran.stdout.is_empty() && !ran.stderr.is_empty(), "{line}");
    }
}

#[test]
fn a_bad_command_line_obeys_the_flags_for_messages() {
    let folder = Folder::new();
    assert_snapshot!(folder.transcript(&[
        "enkelc --fast a.e0 --error-format json",
        "enkel --error-format=short run",
        "enkel hello.e0",
    ]));
    assert!(folder.run("enkelc --fast --color always").stderr.contains('\x1b'));
    assert!(folder.run("enkelc --help --color always").stdout.contains('\x1b'));
}

#[test]
fn completions_cover_all_three_commands() {
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let script = Folder::new().run(&format!("enkel completions {shell}")).success();
        assert!(["explain", "enkelc", "emit", "enkelvm"].iter().all(|word| script.contains(word)));
    }
}
