//! `--lint`. Each warning has its smallest example in `docs/errors/lint.md`.

use enkel_compiler::{Options, Target, compile, translate};
use enkel_machines::Guest;
use enkel_source::Source;
use insta::assert_snapshot;

use crate::support::{Folder, project_files, repository};

fn warnings(name: &str, code: &str) -> String {
    let command =
        format!("enkel run {name} --lint --deny-warnings --max-steps 0 --error-format plain");
    let ran = Folder::with(name, code).run(&command);
    if ran.status == 1 { ran.stderr } else { String::new() }
}

#[test]
fn two_paths_are_shown() {
    let code = "read atoi\njz other\npushi 1\npushi 2\njump done\nother:\npushi 3\ndone:\nwritei\n";
    assert_snapshot!(warnings("paths.vm", code));
}

#[test]
fn what_a_procedure_leaves_counts_in_its_callers_loop() {
    let code = |pops| {
        format!(
            "again: pushi 5 pusha f call\npop {pops}\njump again\nf: pushl -1 dup 1 jz out\n\
            pusha f call pop 1\nout: return\n"
        )
    };
    assert_eq!(warnings("calls.vm", &code(2)), "");
    assert!(warnings("calls.vm", &code(1)).contains("each round of this loop leaves 1 value"));
    assert!(warnings("calls.vm", &code(3)).contains("needs 3 values, and the stack has only 2"));
}

#[test]
fn each_mistake_gets_one_warning() {
    let cases = [
        ("eats.vm", "pushn 9 again: writei jump again", "takes 1 value off"),
        (
            "returns.vm",
            "pusha f call stop f: pushi 0 jz b pushi 1 return b: return",
            "two paths return",
        ),
        ("under.vm", "start pushi 1 pusha f call stop f: pushl -2 writei return", "no caller sets"),
        ("next.asm", "f: NOP\ng: RET\nSTART: CALL f\nCALL g\nHALT", "a procedure runs on into"),
        ("end.asm", "START: NOP", "the main program runs on off the end"),
        ("dead.asm", "f: RET\nSET 1\nPRINT\nRET\nSTART: CALL f\nHALT", "no path leads"),
    ];
    for (name, code, words) in cases {
        let found = warnings(name, code);
        assert!(found.contains(words) && found.matches("[W05").count() == 1, "{name}:\n{found}");
    }
}

#[test]
fn usual_habits_are_left_alone() {
    for code in [
        "pushi 0 storeg 0 again: pushg 0 storeg 1 pushg 1 jz again",
        "pushi 7 storeg 0 writei",
        "stop unused: pushi 1 writei return",
        "pushi 0 jz a jump b jump b a: nop b: stop stop",
        "pushi 1 pushi 2 pushi 1 popn writei",
    ] {
        assert_eq!(warnings("habit.vm", code), "", "{code}");
    }
}

#[test]
fn our_own_code_is_clean() {
    let lint_ewvm = Guest::named("ewvm").unwrap().lint.unwrap();
    let folders = ["examples", "benches", "tests/conformance"].map(|it| repository().join(it));
    for path in folders.iter().flat_map(|folder| project_files(folder, "e0")) {
        let source = Source::decode("own.e0", &std::fs::read(&path).unwrap()).unwrap();
        for optimise in [false, true] {
            let mut options = Options::default();
            options.optimise = optimise;
            let compilation = compile(&source, &options);
            let Some(program) = compilation.program else { continue };
            let mut found = enkel_bytecode::lint::lint_strictly(&program);
            // A statement that cannot run is in the listing too.
            if compilation.diagnostics.is_empty() {
                let listing = Source::new("own.asm", enkel_bytecode::disassemble(&program));
                found.extend(enkel_bytecode::lint::lint(
                    &enkel_bytecode::assemble(&listing).unwrap(),
                ));
            }
            if let Ok(translation) = translate(&program, Target::Ewvm) {
                found.extend(lint_ewvm("own.vm", &translation.file));
            }
            let shown = enkel_source::render(&found, enkel_source::Format::Plain, false);
            assert!(found.is_empty(), "{}:\n{shown}", path.display());
        }
    }
}
