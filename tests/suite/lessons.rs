//! The lessons in `docs/errors/` are true, and there is one for every code.

use std::collections::BTreeSet;
use std::fs;

use enkel_compiler::{Options, compile};
use enkel_source::{Diagnostic, Source};

use crate::support::{Folder, Ran, project_files, repository};

struct Lesson {
    code: String,
    text: String,
}

fn lessons() -> Vec<Lesson> {
    let mut lessons = Vec::new();
    for page in project_files(&repository().join("docs/errors"), "md") {
        for text in fs::read_to_string(page).unwrap().split("\n## ").skip(1) {
            let code = text.split(':').next().unwrap().to_owned();
            lessons.push(Lesson { code, text: text.to_owned() });
        }
    }
    lessons
}

/// Runs each fenced program whose info string is `EXTENSION ROLE FLAGS...`.
fn run_programs(lesson: &Lesson, role: &str) -> Vec<Ran> {
    let blocks = lesson.text.split("```").skip(1).step_by(2);
    let run = |block: &str| {
        let (info, program) = block.split_once('\n')?;
        let (extension, flags) = info.split_once(&format!(" {role}"))?;
        let name = format!("lesson.{extension}");
        Some(Folder::with(&name, program).run(&format!("enkel run {name} {flags}")))
    };
    blocks.filter_map(run).collect()
}

#[test]
fn each_wrong_program_shows_its_code_and_each_mended_one_runs_cleanly() {
    for lesson in lessons() {
        let code = &lesson.code;
        let (wrong, mended) = (run_programs(&lesson, "wrong"), run_programs(&lesson, "mended"));
        assert_eq!(wrong.is_empty(), mended.is_empty(), "{code} has only one of its programs");
        for ran in wrong {
            assert!(
                ran.stderr.contains(&format!("[{code}]")),
                "the wrong program of {code}:\n{ran}"
            );
        }
        for ran in mended {
            assert!(
                ran.status == 0 && ran.stderr.is_empty(),
                "the mended program of {code}:\n{ran}"
            );
        }
    }
}

#[test]
fn the_help_for_each_wrong_program_leaves_fewer_errors() {
    let errors = |text: &str| {
        let mut found = compile(&Source::new("lesson.e0", text), &Options::default()).diagnostics;
        found.retain(Diagnostic::is_error);
        found
    };
    let mut applied = 0;
    for lesson in lessons() {
        for text in lesson.text.split("```").filter_map(|block| block.strip_prefix("e0 wrong\n")) {
            let before = errors(text);
            for fix in before.iter().filter_map(|error| error.fix.as_ref()) {
                let mut helped = text.to_owned();
                helped.replace_range(fix.span.range(), &fix.replacement);
                assert!(errors(&helped).len() < before.len(), "{}:\n{helped}", lesson.code);
                applied += 1;
            }
        }
    }
    assert!(applied > 25, "only {applied} have an edit");
}

#[test]
fn explain_lists_every_lesson_once() {
    let listed = Folder::new().run("enkel explain").success();
    let numbers: BTreeSet<_> = listed.lines().map(|title| &title[1..5]).collect();
    assert_eq!(numbers.len(), listed.lines().count(), "two codes share a number");
    assert_eq!(numbers.len(), lessons().len(), "is each page in `src/commands/explain.rs`?");
}

#[test]
fn explain_prints_a_lesson_however_its_code_is_typed() {
    let lesson = Folder::new().run("enkel explain E0502").success();
    assert_eq!(Folder::new().run("enkel explain e502").success(), lesson);
    insta::assert_snapshot!(lesson);
}

#[test]
fn every_code_in_the_source_has_a_lesson_and_every_lesson_a_code() {
    let is_code = |word: &&str| {
        let digits = word.strip_prefix(['E', 'W']).unwrap_or_default();
        digits.len() == 4 && digits.bytes().all(|digit| digit.is_ascii_digit())
    };
    let mut used = BTreeSet::new();
    for path in project_files(repository(), "rs") {
        let parts = path.strip_prefix(repository()).unwrap();
        if parts.iter().all(|part| part != "tests") {
            let text = fs::read_to_string(path).unwrap();
            let lines = text.lines().filter(|line| !line.trim_start().starts_with("//"));
            used.extend(lines.flat_map(|line| line.split('"')).filter(is_code).map(str::to_owned));
        }
    }
    let taught: BTreeSet<_> = lessons().into_iter().map(|lesson| lesson.code).collect();
    let (untaught, unused) = (&used - &taught, &taught - &used);
    assert!(untaught.is_empty(), "these codes have no lesson in docs/errors/: {untaught:?}");
    assert!(unused.is_empty(), "nothing gives the codes of these lessons: {unused:?}");
}
