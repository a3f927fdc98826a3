//! `--bless` writes over nothing but expected files, and `--ext` says which files are programs.

use super::{folder, reports};
use crate::support::Folder;

/// A compiler that takes a source that begins with `x`, and refuses any other.
const COMPILER: &str = r#"begin
    call getc[];
    if rval # 'x' then call assert[0];
    print "start pushi 1 writei stop"
end."#;

/// A student's project, where a parser generator has left a file. `parser.py` is no Python, so
/// that the tests need none.
fn project() -> Folder {
    folder(&[
        ("parser.py", COMPILER),
        ("parser.out", "table dump"),
        ("README.md", "notes"),
        ("README.txt", "notes"),
        ("t.pas", "x"),
    ])
}

const BLESS: &str = "enkel test . --compiler 'enkel run parser.py' --machine ewvm --bless";

#[test]
fn the_compiler_and_a_readme_are_no_cases() {
    let project = project();
    reports(&project.run(BLESS), 1, &[]);
    assert_eq!(project.read("t.out"), b"1");
    assert_eq!(project.read("parser.out"), b"table dump");
    assert!(!project.path("README.out").exists() && !project.path("parser.exit").exists());

    project.write("t.out", "stale");
    reports(&project.run(BLESS), 1, &[]);
    assert_eq!(project.read("t.out"), b"1");
    reports(&project.run(BLESS.trim_end_matches("--bless")), 1, &[]);
}

#[test]
fn in_doubt_nothing_is_written_until_the_extension_is_named() {
    let project = project();
    project.write("lexer.py", "");
    project.run(BLESS).fails(2, "there are `.pas`, `.py` files");
    assert!(!project.path("t.out").exists());
    reports(&project.run(&format!("{BLESS} --ext .PAS")), 1, &[]);
    assert!(project.path("t.out").exists() && !project.path("lexer.out").exists());

    std::fs::remove_file(project.path("t.pas")).unwrap();
    project.run(BLESS).fails(2, "the `.py` files may be parts of the compiler");
    project.run(&format!("{BLESS} --ext pas")).fails(2, "no tests were found among the `.pas`");
    project.run(&format!("{BLESS} --ext out")).fails(2, "cannot be one");
}

#[test]
fn an_output_with_two_namesakes_is_in_doubt() {
    let folder = folder(&[("a.e0", "print 1."), ("a.y", ""), ("a.out", "table dump")]);
    folder.run("enkel test . --bless").fails(2, "a.out may belong to");
    assert_eq!(folder.read("a.out"), b"table dump");
}

#[test]
fn a_file_that_may_be_something_else_is_kept() {
    for (source, text, kept, content, reason) in [
        ("a.pas", "x", "a.out", "\x7fELF\0\0", "it is not text"),
        ("a.pas", "x", "a.exit", "notes", "it holds no exit status"),
        ("parser.pas", "x", "parser.out", "table dump", "it is named like the compiler"),
        ("grammar.pas", "w", "grammar.out", "table dump", "was refused, and may be no program"),
    ] {
        let folder = folder(&[("parser.py", COMPILER), (source, text), (kept, content)]);
        let flags = if source == "parser.pas" { "--ext pas" } else { "" };
        reports(&folder.run(&format!("{BLESS} {flags}")), 0, &[reason]);
        assert_eq!(folder.read(kept), content.as_bytes());
    }
}

#[test]
fn a_refusal_is_blessed_where_the_file_is_known_for_a_source() {
    let folder = folder(&[("parser.py", COMPILER), ("a.pas", "w"), ("a.out", "stale")]);
    reports(&folder.run(&format!("{BLESS} --ext pas")), 1, &[]);
    assert_eq!((folder.read("a.out"), folder.read("a.exit")), (Vec::new(), Vec::from("1\n")));
}

#[test]
#[cfg(unix)]
fn a_link_to_another_kind_of_file_is_not_followed() {
    let folder = folder(&[("a.e0", "print 1."), ("notes.md", "notes")]);
    std::os::unix::fs::symlink("notes.md", folder.path("a.out")).unwrap();
    reports(&folder.run("enkel test . --bless"), 0, &["it is a link"]);
    assert_eq!(folder.read("notes.md"), b"notes");
}
