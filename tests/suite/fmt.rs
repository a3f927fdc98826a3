//! What `enkel fmt` does with files, folders and standard input.

use crate::support::{Folder, Ran, project_files, repository};

const UNTIDY: &str = "begin print \"größe\" end .";
const TIDY: &str = "begin\n  print \"größe\"\nend.\n";

#[test]
fn our_own_programs_are_formatted() {
    let folders = ["benches", "compiler", "debugger", "examples", "stdlib"]
        .map(|name| repository().join(name));
    let programs = folders.iter().flat_map(|folder| project_files(folder, "e0"));
    let output = Folder::new().command("enkel fmt --check").args(programs).output().unwrap();
    assert_eq!(Ran::from(output).success(), "");
}

#[test]
fn a_folder_is_searched_for_source_files_that_are_not_hidden() {
    let folder = Folder::new();
    let (found, passed_over) = (["a.e0", "b/c/d.P"], ["notes.txt", "a.asm", ".git/a.e0"]);
    found.iter().chain(&passed_over).for_each(|name| folder.write(name, UNTIDY));
    assert_eq!(folder.run("enkel fmt .").success(), "");
    assert_eq!(found.map(|name| folder.read(name)), [TIDY.as_bytes(); 2]);
    assert_eq!(passed_over.map(|name| folder.read(name)), [UNTIDY.as_bytes(); 3]);
}

#[test]
fn check_names_each_file_that_would_change_and_changes_none() {
    let folder = Folder::with("untidy.e0", UNTIDY);
    folder.write("tidy.e0", TIDY);
    folder.write("unfinished_line.e0", TIDY.trim_end());
    insta::assert_snapshot!(folder.transcript(&[
        "enkel fmt --check . --error-format short",
        "enkel fmt --check untidy.e0",
        "enkel fmt --check tidy.e0",
    ]));
    assert_eq!(folder.read("untidy.e0"), UNTIDY.as_bytes());
}

#[test]
fn a_dash_filters_standard_input() {
    let folder = Folder::new();
    assert_eq!(folder.feed("enkel fmt -", UNTIDY).success(), TIDY);
    assert_eq!(folder.feed("enkel fmt -", TIDY).success(), TIDY);
    assert_eq!(folder.feed("enkel fmt --check -", TIDY).success(), "");
    folder.feed("enkel fmt --check -", UNTIDY).fails(1, "E0860");
    let broken = folder.feed("enkel fmt -", "print 1 +.");
    assert_eq!((broken.status, broken.stdout.as_str()), (1, ""));
}

#[test]
fn a_file_that_cannot_be_formatted_is_left_alone_and_the_next_is_still_done() {
    for (name, content, status, words) in [
        ("broken.e0", &b"begin  print 1 +  end."[..], 1, "[E01"),
        ("empty.e0", b"\n\n", 1, "E0005"),
        ("binary.e0", b"\x7fELF\0\0\0\x01\x02\x03\0", 1, "E0004"),
        ("code.asm", b"START:  HALT", 2, "is not enkel0 source"),
        ("mixed.e0", b"print  1. // \xc3\xa9\xc3\xa9 \xe9", 1, "E0861"),
        // Without its no-break space, this Windows-1252 would pass for UTF-8.
        ("ambiguous.e0", b"print \xa0\"\xc3\xa9\".", 1, "E0861"),
    ] {
        let folder = Folder::with(name, content);
        folder.write("next.e0", UNTIDY);
        folder.run(&format!("enkel fmt {name} next.e0")).fails(status, words);
        assert_eq!((folder.read(name), folder.read("next.e0")), (content.into(), TIDY.into()));
    }
}

#[test]
fn a_path_with_nothing_to_format_is_an_error() {
    let folder = Folder::with("notes/a.txt", UNTIDY);
    folder.write("untidy.e0", UNTIDY);
    folder.run("enkel fmt notes").fails(2, "there is no .e0 or .p file");
    folder.run("enkel fmt --check missing.e0 untidy.e0").fails(2, "missing.e0");
}

#[test]
fn the_encoding_its_mark_and_the_line_ends_are_kept() {
    let encodings: [fn(&str) -> Vec<u8>; 5] = [
        |text| text.into(),
        |text| format!("\u{feff}{text}").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.chars().map(|latin| latin as u8).collect(),
    ];
    for encode in encodings {
        let folder = Folder::with("a.e0", encode(&format!("{UNTIDY}\r\n")));
        folder.run("enkel fmt a.e0").success();
        assert_eq!(folder.read("a.e0"), encode(&TIDY.replace('\n', "\r\n")));
    }
}

#[cfg(unix)]
#[test]
fn a_file_is_replaced_whole_and_only_if_it_changes() {
    use std::fs;
    use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

    let folder = Folder::with("a.e0", UNTIDY);
    let metadata = || fs::metadata(folder.path("a.e0")).unwrap();
    fs::set_permissions(folder.path("a.e0"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("a.e0", folder.path("link.e0")).unwrap();
    let old = metadata().ino();

    folder.run("enkel fmt link.e0").success();
    let new = metadata().ino();
    assert_ne!(new, old);
    assert_eq!((folder.read("a.e0"), metadata().mode() & 0o777), (TIDY.into(), 0o640));
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 2);

    folder.run("enkel fmt a.e0").success();
    assert_eq!(metadata().ino(), new);
}

#[test]
fn misleading_indentation_is_reported_before_it_is_removed() {
    for (text, code) in [
        ("begin\n  if rval then\n    print 1;\n    print 2\nend.\n", "W0409"),
        ("if rval then\n  if rval then print 1\nelse print 2.\n", "W0412"),
    ] {
        let folder = Folder::with("a.e0", text);
        folder.run("enkel fmt --check a.e0").fails(1, code);
        folder.run("enkel fmt a.e0").fails(0, code);
        folder.run("enkel fmt --check a.e0").success();
    }
    Folder::with("a.e0", "var idle; print 1.").run("enkel fmt a.e0").success();
}
