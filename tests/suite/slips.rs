//! What beginners get wrong on the command line.

use insta::assert_snapshot;

use crate::support::Folder;

#[test]
fn a_command_or_a_flag_of_another_tool_leads_to_ours() {
    let transcript = Folder::with("a.e0", "print 1.").transcript(&[
        "enkel compile a.e0",
        "enkel build a.e0",
        "enkel run a.e0 --emit=asm",
        "enkel run a.e0 -o a.bin",
        "enkelc a.e0 --trace",
        "enkelvm a.bin -O",
        "enkelc a.e0 out.bin",
        "enkelc a.e0 b.e0",
        "enkelc a.e0 -O2",
        "enkelc a.e0 -O 2",
        "enkel run a.e0 --optimize",
        "enkel run a.e0 -optimise",
        "enkel run a.e0 -trace",
    ]);
    assert_snapshot!(transcript);
}

#[test]
fn a_flag_that_is_read_as_an_output_gets_a_warning() {
    let folder = Folder::with("a.e0", "print 1.");
    folder.run("enkelc a.e0 -optimise").fails(0, "it writes a file called `ptimise`");
    assert!(folder.path("ptimise").is_file());
    folder.run("enkelc a.e0 -o2").fails(0, "W0016");
    folder.run("enkelc a.e0 -oa.bin").success();
    folder.run("enkelc a.e0 -o ptimise").success();
}

#[test]
fn a_file_that_an_editor_saved_as_text_is_suggested() {
    let folder = Folder::with("hidden.e0.txt", "print 1.");
    for name in ["hidden.e0", "hidden"] {
        folder.run(&format!("enkel run {name}")).fails(2, "did you mean `hidden.e0.txt`?");
    }
    assert_eq!(folder.run("enkel run hidden.e0.txt").success(), "1\n");
}

#[test]
fn a_flag_of_the_compiler_has_no_effect_on_code_and_says_so() {
    let folder = Folder::with("a.e0", "print 1.");
    folder.write("a.vm", "pushi 1 writei writeln");
    folder.write("a.out", "1\n");
    folder.run("enkelc a.e0 -O --check-bounds").success();
    for flag in ["-O", "--check-bounds", "--strict", "--show-passes"] {
        for command in ["enkel run a.bin", "enkel run a.vm", "enkelc a.bin --emit asm"] {
            folder.run(&format!("{command} {flag}")).fails(0, &format!("`{flag}` has no effect"));
        }
    }
    // A folder of cases may hold code beside source.
    assert!(!folder.run("enkel test a.e0 a.vm -O --deny-warnings=all").success().contains("WARN"));
}

#[test]
fn an_expression_alone_is_shown_as_a_program() {
    let folder = Folder::new();
    folder.feed("enkelc - --emit ast", "1 - 2 - 3\r\n").fails(2, "`print 1 - 2 - 3.`");
    folder.feed("enkelc - --emit ast-json", "a * (b + c).").fails(1, "`print a * (b + c).`");
    folder.feed("enkelc - --emit ast", "0,27,7,22,8").fails(2, "only enkel0 source");
}

#[test]
fn an_empty_program_for_another_machine_gets_a_warning() {
    for (name, content) in [("a.vm", ""), ("a.wvm", "\u{feff}\r\n"), ("a.lsc", "")] {
        Folder::with(name, content).run(&format!("enkel run {name}")).fails(0, "W0015");
    }
}
