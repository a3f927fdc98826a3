//! Marks are earned, and a student's words stay text in every report.

use std::cell::{Cell, RefCell};
use std::collections::HashSet;
use std::time::Duration;

use enkel_course::chapters::CHAPTERS;
use enkel_course::marks::{Exam, Marks};
use enkel_course::report::class::{self, Submission};
use enkel_course::report::gradescope;
use enkel_course::student::Ending;
use enkel_course::weights;
use serde_json::Value;

use crate::students::{Function, SETTING, optimising, plain};

fn exam(last_chapter: u8) -> Exam {
    Exam::new(SETTING, &weights::equal(last_chapter), Duration::MAX)
}

fn marked(exam: &Exam, compiler: impl Fn(&str) -> Ending) -> Marks {
    let Ok(marks) = exam.mark(&Function(compiler));
    marks
}

fn points(marks: &Marks) -> Vec<f64> {
    marks.chapters.iter().map(|mark| mark.points).collect()
}

#[test]
fn the_optimiser_earns_everything_and_the_plain_translation_all_but_the_steps() {
    let exam = exam(11);
    assert_eq!(points(&marked(&exam, optimising)), [10.0; 11]);
    let marks = marked(&exam, plain);
    assert_eq!(points(&marks)[8..], [10.0, 2.5, 2.5]);
    assert_eq!(marks.failure.unwrap().chapter.number, 10);
}

#[test]
fn doing_no_work_earns_nothing() {
    let exam = exam(11);
    let cases = CHAPTERS.iter().flat_map(|chapter| chapter.cases());
    let known: HashSet<String> = cases.map(|case| case.sample.text).collect();
    let compilers: [&dyn Fn(&str) -> Ending; 6] = [
        &|_| Ending::Wrote(Vec::new()),
        &|_| Ending::Wrote("START: HALT".into()),
        &|text| Ending::Wrote(text.into()),
        &|_| Ending::Refused { line: 1 },
        &|_| Ending::Crashed("crashed".into()),
        &|text| if known.contains(text) { optimising(text) } else { Ending::Refused { line: 1 } },
    ];
    assert_eq!(compilers.map(|compiler| marked(&exam, compiler).points()), [0.0; 6]);
}

#[test]
fn never_refusing_costs_a_quarter_and_all_of_chapter_9() {
    let marks = marked(&exam(9), |text| match plain(text) {
        Ending::Refused { .. } => Ending::Wrote("START: HALT".into()),
        code => code,
    });
    assert_eq!(points(&marks)[6..], [7.5, 7.5, 0.0]);
}

#[test]
fn a_compiler_that_always_meets_a_limit_is_asked_three_times() {
    let asked = Cell::new(0);
    let marks = marked(&exam(3), |_| {
        asked.set(asked.get() + 1);
        Ending::Stopped("took too long".into())
    });
    assert_eq!((asked.get(), points(&marks)), (3, vec![0.0; 3]));
    assert_eq!(marks.problem.unwrap(), "marking ended in chapter 1, which met a limit 3 times");
}

#[test]
fn right_and_wrong_programs_are_mixed() {
    let refusals = RefCell::new(Vec::new());
    marked(&exam(1), |text| {
        let ending = plain(text);
        refusals.borrow_mut().push(matches!(ending, Ending::Refused { .. }));
        ending
    });
    let runs = refusals.borrow().chunk_by(|one, next| one == next).count();
    assert!(runs > 20, "there are only {runs} runs of right or wrong programs");
}

#[test]
fn weights_name_the_chapters_that_count() {
    let read = |text| {
        let weights = weights::read(text, 10).map_err(|(message, _)| message)?;
        Ok(weights.iter().map(|(chapter, points)| (chapter.number, *points)).collect::<Vec<_>>())
    };
    assert_eq!(read("10 = 1\n2 = 7.5\n3 = 0\n11 = 4"), Ok(vec![(2, 7.5), (10, 1.0)]));
    assert_eq!(read("12 = 1"), Err("the chapters are 1 to 11".to_owned()));
    assert_eq!(read("11 = 1"), Err("no chapter up to 10 has any points".to_owned()));
    for wrong in ["1 = -1", "1 = nan", "1 = inf", "1 = 'ten'", "1 = 1\n1 = 2"] {
        assert!(read(wrong).is_err(), "{wrong}");
    }
}

#[test]
fn names_and_messages_stay_text() {
    let words = "=cmd(),\"x\";@sum(1)\u{1b}[2J</script>";
    let marks = marked(&exam(1), |_| Ending::Crashed(words.into()));
    let class = [Submission { name: words.into(), compiler: format!(" {words}"), marks }];

    insta::assert_snapshot!(class::text(&class, 1) + &class::csv(&class, 1));
    for json in [class::json(&class, 1), gradescope::json(&class[0].marks, Duration::ZERO)] {
        assert!(json.contains("script") && !json.contains(['<', '\u{1b}']), "{json}");
    }
    let json: Value = serde_json::from_str(&class::json(&class, 1)).unwrap();
    assert_eq!(json["students"][0]["name"], words);
}

#[test]
fn gradescope_gets_a_test_for_each_chapter_and_a_leaderboard_of_steps() {
    let exam = Exam::new(SETTING, &weights::read("1 = 4\n10 = 8", 10).unwrap(), Duration::MAX);
    let json = gradescope::json(&marked(&exam, plain), Duration::from_secs(3));
    let mut json: Value = serde_json::from_str(&json).unwrap();
    // These change with every new case.
    for place in ["/output", "/tests/0/output", "/tests/1/output"] {
        assert!(json.pointer_mut(place).unwrap().take().is_string());
    }
    insta::assert_snapshot!(format!("{json:#}"));
}
