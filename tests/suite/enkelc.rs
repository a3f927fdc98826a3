//! What `enkelc` reads, and where and how it writes.

use insta::assert_snapshot;

use crate::support::Folder;

const SEVEN: &str = "print 3 + 4.";

#[test]
fn bytecode_goes_beside_the_input_and_runs_without_it() {
    let folder = Folder::with("src/seven.e0", SEVEN);
    assert_eq!(folder.run("enkelc src/seven.e0").success(), "");
    std::fs::remove_file(folder.path("src/seven.e0")).unwrap();
    assert_eq!(folder.run("enkelvm src/seven.bin").success(), "7\n");
}

#[test]
fn the_bytes_do_not_depend_on_the_path() {
    let folder = Folder::with("a.e0", SEVEN);
    folder.run("enkelc a.e0").success();
    assert!(folder.command("enkelc -o b.bin").arg(folder.path("a.e0")).status().unwrap().success());
    assert_eq!(folder.read("a.bin"), folder.read("b.bin"));
}

#[test]
fn a_program_survives_every_conversion() {
    let folder = Folder::with("a.e0", "var s; begin s is \"hé\"; call puts[s]; print 1 end.");
    for conversion in [
        "enkelc a.e0 -o b.bin",
        "enkelc b.bin --emit asm -o c.asm",
        "enkelc c.asm --emit classic -o d.b",
        "enkelc d.b -o e.bin",
    ] {
        folder.run(conversion).success();
        let made = conversion.rsplit(' ').next().unwrap();
        assert_eq!(folder.run(&format!("enkel run {made}")).success(), "hé1\n", "{made}");
    }
}

#[test]
fn standard_input_is_recognised_by_its_content() {
    let folder = Folder::new();
    for program in ["print 7.", "# seven\nSTART: SET 7\nPRINT\nHALT", "0,27,7,22,8"] {
        assert_eq!(folder.feed("enkelc - --emit classic", program).success(), "0,27,7,22,8\n");
    }
    folder.feed("enkelc - -o a.bin", SEVEN).success();
    assert_eq!(folder.feed("enkelvm -", folder.read("a.bin")).success(), "7\n");
}

#[test]
fn a_failed_compile_leaves_the_old_output() {
    let folder = Folder::with("a.e0", "print x.");
    folder.write("a.bin", "old");
    folder.run("enkelc a.e0").fails(1, "`x`");
    assert_eq!(folder.read("a.bin"), b"old");
    assert_eq!(folder.path("").read_dir().unwrap().count(), 2);
}

#[test]
fn the_input_is_never_overwritten() {
    let folder = Folder::with("a.e0", SEVEN);
    folder.run("enkelc a.e0").success();
    for line in ["enkelc a.e0 -o a.e0", "enkelc a.e0 --emit asm -o ./a.e0", "enkelc a.bin"] {
        folder.run(line).fails(2, "E0008");
    }
    assert_eq!(folder.read("a.e0"), SEVEN.as_bytes());
}

#[test]
fn another_source_file_is_not_overwritten() {
    let folder = Folder::with("a.e0", SEVEN);
    folder.write("b.e0", "print 8.");
    folder.run("enkelc a.e0 -o b.e0").fails(2, "would overwrite this source file");
    assert_eq!(folder.read("b.e0"), b"print 8.");
}

#[test]
fn an_extension_of_another_kind_gets_a_warning_and_its_file_is_kept() {
    let folder = Folder::with("a.e0", SEVEN);
    folder.write("hand.asm", "START: HALT");
    folder.run("enkelc a.e0 -o hand.asm").fails(2, "E0008");
    assert_eq!(folder.read("hand.asm"), b"START: HALT");
    folder.run("enkelc a.e0 -o a.vm --deny-warnings").fails(1, "use `--target ewvm`");
    assert!(folder.run("enkelc a.e0 -o a.b").stderr.contains("W0011"));
    for flags in ["--emit asm -o hand.asm", "--target ewvm -o a.vm", "-o a.out"] {
        folder.run(&format!("enkelc a.e0 {flags} --deny-warnings")).success();
    }
}

#[test]
fn a_mistyped_file_name_gets_a_suggestion() {
    let folder = Folder::with("week1/seven.e0", SEVEN);
    for name in ["seven", "Seven.eo", "sveen.e0"] {
        folder.run(&format!("enkelc week1/{name}")).fails(2, "seven.e0`?");
    }
    assert!(!folder.run("enkelc week1/eight.e0").stderr.contains("did you mean"));
}

#[test]
fn files_that_cannot_be_used_are_named_with_the_cause() {
    let folder = Folder::with("folder.e0/a.e0", SEVEN);
    folder.write("empty.e0", "\u{feff}\n");
    folder.write("empty.bin", "");
    folder.write("picture.e0", b"\x89PNG\r\n\x1a\n\0\0\0\r");
    folder.write("a.b", "0,8");
    folder.write("a.vm", "start\nstop");
    assert_snapshot!(folder.transcript(&[
        "enkelc missing.e0",
        "enkelc folder.e0",
        "enkelc empty.e0",
        "enkelvm empty.bin",
        "enkelc picture.e0",
        "enkelc a.vm",
        "enkelc a.b --emit ast",
        "enkelc a.b -o missing/a.bin",
        "enkelc a.b -o .",
    ]));
}

#[cfg(unix)]
mod unix {
    use std::fs;
    use std::os::unix::fs::{PermissionsExt, symlink};

    use super::*;

    #[test]
    fn no_link_leads_the_output_onto_the_input() {
        let folder = Folder::with("a.e0", SEVEN);
        symlink("a.e0", folder.path("a.bin")).unwrap();
        fs::hard_link(folder.path("a.e0"), folder.path("hard")).unwrap();
        folder.run("enkelc a.e0").fails(2, "E0008");
        folder.run("enkelc a.e0 -o hard").fails(2, "E0008");
        let input = fs::File::open(folder.path("a.e0")).unwrap();
        let redirected = folder.command("enkelc - -o a.e0").stdin(input).output().unwrap();
        assert_eq!(redirected.status.code(), Some(2));
    }

    #[test]
    fn output_goes_through_a_link_and_keeps_the_files_permissions() {
        let folder = Folder::with("a.e0", SEVEN);
        symlink("real.bin", folder.path("a.bin")).unwrap();
        let mode = |name| folder.path(name).metadata().unwrap().permissions().mode() & 0o777;
        folder.run("enkelc a.e0").success();
        assert_eq!(mode("real.bin"), mode("a.e0"));
        fs::set_permissions(folder.path("real.bin"), fs::Permissions::from_mode(0o750)).unwrap();
        folder.run("enkelc a.e0").success();
        assert!(folder.path("a.bin").is_symlink());
        assert_eq!(mode("real.bin"), 0o750);
    }

    #[test]
    fn a_device_is_written_to_not_replaced() {
        let folder = Folder::with("a.e0", SEVEN);
        folder.run("enkelc a.e0 -o /dev/null").success();
        assert!(!std::path::Path::new("/dev/null").is_file());
    }
}
