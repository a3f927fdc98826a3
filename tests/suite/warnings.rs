//! `--deny-warnings`, and the right programs on which no warning may guess.

use std::fs;
use std::path::PathBuf;

use enkel_compiler::analysis::Analysis;
use enkel_source::Source;

use crate::support::{Folder, project_files, repository};

#[test]
fn only_all_denies_the_warnings_that_guess() {
    let folder = Folder::with("a.e0", "print 100000 * 100000.");
    folder.write("a.out", "1410065408\n");
    folder.write("empty.vm", "");
    folder.write("endless.b", "0,2,0,8");
    for (command, code) in [
        ("enkelc a.e0", "W0411"),
        ("enkel run a.e0", "W0411"),
        ("enkel debug a.e0 --batch", "W0411"),
        ("enkelc a.bin -O --emit asm", "W0014"),
        ("enkel run empty.vm", "W0015"),
        ("enkelc endless.b -o2", "W0016"),
        ("enkelc endless.b --emit classic", "W0515"),
    ] {
        folder.run(&format!("{command} --deny-warnings")).fails(0, &format!("warning[{code}]"));
        folder.run(&format!("{command} --deny-warnings=all")).fails(1, &format!("error[{code}]"));
    }
    assert_eq!(folder.run("enkel test --deny-warnings a.e0").status, 0);
    assert_eq!(folder.run("enkel test --deny-warnings=all a.e0").status, 1);
}

#[test]
fn both_forms_deny_the_other_warnings() {
    let folder = Folder::with("a.e0", "var idle; print 1.");
    for flag in ["--deny-warnings", "--deny-warnings=all"] {
        folder
            .run(&format!("enkelc {flag} a.e0"))
            .fails(1, &format!("`{flag}` makes this warning"));
    }
    folder.run("enkelc --deny-warnings=some a.e0").fails(2, "all");
}

#[test]
fn no_right_program_of_ours_earns_a_guess() {
    let read = |path: PathBuf| Source::decode(&path.to_string_lossy(), &fs::read(&path).unwrap());
    let mut programs = Vec::from_iter(project_files(repository(), "e0").into_iter().flat_map(read));
    for file in project_files(&repository().join("course/cases"), "txt") {
        let cases = enkel_course::cases::read(&fs::read_to_string(file).unwrap()).unwrap();
        programs.extend(cases.into_iter().map(|case| Source::new(&case.name, case.sample.text)));
    }
    assert!(programs.len() > 500);
    for program in programs {
        let analysis = Analysis::new(&program);
        let others = analysis.diagnostics().to_vec();
        assert_eq!(analysis.with_guesses().diagnostics(), others, "{}", program.name());
    }
}
