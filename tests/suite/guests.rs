//! The guest machines, as the commands run them.

use std::fs;

use enkel_machines::GUESTS;

use crate::support::{Folder, project_files, repository};

#[test]
fn each_machine_has_an_example_that_prints_its_expected_output() {
    for guest in GUESTS {
        let files = |extension| project_files(&repository().join("examples"), extension);
        let examples: Vec<_> = guest.extensions.iter().copied().flat_map(files).collect();
        assert!(!examples.is_empty(), "{} has no example", guest.title);
        for path in examples {
            let name = path.file_name().unwrap().to_str().unwrap();
            let ran = Folder::with(name, fs::read(&path).unwrap()).run(&format!("enkelvm {name}"));
            assert_eq!(ran.success(), fs::read_to_string(path.with_extension("out")).unwrap());
        }
    }
}

#[test]
fn abstractvm_reads_standard_input_up_to_two_semicolons() {
    let feed = |text| Folder::new().feed("enkelvm --machine abstractvm", text);
    assert_eq!(feed("push int8(5)\ndump\nexit\n;;\nnot read").success(), "5\n");
    let ran = feed("pop\nexit\n;;\n");
    assert_eq!(ran.stderr.lines().next(), Some("Line 1 : Error : Cannot pop - Stack is empty"));
    assert_eq!(ran.status, 3);
}

#[test]
fn every_machine_is_traced_profiled_and_stopped_alike() {
    let folder = Folder::with("a.vm", "pushi 7 pushs \"x\"\nswap writei");
    folder.write("a.avm", "push int8(7)\npush float(0.5)\nadd\nexit");
    folder.write("a.lsc", "cdAI");
    folder.write("a.wvm", "set [9], 7\nset src, 9\nadd [9], src\nmod 0, 1");
    let lines = ["vm", "avm", "lsc", "wvm"].map(|extension| {
        format!("enkelvm a.{extension} --trace --profile --max-steps 3 --error-format short")
    });
    insta::assert_snapshot!(folder.transcript(&lines.each_ref().map(String::as_str)));
}
