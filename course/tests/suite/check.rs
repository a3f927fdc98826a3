//! A check passes a correct compiler, and shows what is wrong with any other.

use std::cell::RefCell;

use enkel_course::chapters::CHAPTERS;
use enkel_course::check::{Earlier, Plan, Report, check};
use enkel_course::judge::Kind;
use enkel_course::paper::Setting;
use enkel_course::random::Sample;
use enkel_course::report;
use enkel_course::shrink::token_count;
use enkel_course::stages::Stage;
use enkel_course::student::{Ending, refused_line};
use enkel_course::witness::Witness;

use crate::students::{Function, SETTING, checked, optimising, plain, writing};

fn failure(last_chapter: u8, compiler: impl Fn(&str) -> Ending) -> Witness {
    checked(last_chapter, SETTING, compiler).failure.expect("the bug must be found")
}

/// The first line of the report on a compiler that writes `code` for every program.
fn headline(code: &str) -> String {
    failure(1, |_| Ending::Wrote(code.into())).mistake.message
}

#[track_caller]
fn assert_passed(report: &Report) {
    assert!(report.failure.is_none(), "{}", report::check::conclusion(report));
}

#[test]
fn the_optimiser_passes_every_chapter_and_no_program_is_left_out() {
    let report = checked(11, SETTING, optimising);
    assert_passed(&report);
    for (tally, chapter) in report.chapters.iter().zip(&CHAPTERS) {
        let step_scores = usize::from(chapter.mark.is_some());
        assert_eq!(tally.passed(), chapter.cases().len() + SETTING.programs + step_scores);
    }
}

#[test]
fn the_plain_translation_fails_only_at_the_step_score() {
    let Witness { chapter, mistake, .. } = failure(11, plain);
    assert_eq!(chapter.number, 10);
    assert_eq!(mistake.message, "the step score is 100.0%, and must be at most 85.0%");
}

#[test]
fn a_bug_is_found_in_its_chapter_and_shrunk() {
    let bugs = [("PRNT", "PRINT", 1), ("ADD", "SUB", 2), ("LT", "LQ", 4), ("NOP", "RLOAD", 6)];
    for (wrong, right, chapter) in bugs {
        let witness = failure(8, writing(wrong, right));
        assert_eq!(witness.chapter.number, chapter, "{wrong} for {right}");
        assert!(token_count(&witness.sample.text) <= 25, "{}", witness.sample.text);
    }
}

#[test]
fn a_refusal_must_name_the_right_line_from_chapter_9() {
    let witness = failure(11, |text| match plain(text) {
        Ending::Refused { .. } => Ending::Refused { line: 1 },
        code => code,
    });
    assert_eq!((witness.chapter.number, witness.mistake.kind), (9, Kind::WrongLine));
}

#[test]
fn a_crash_is_no_refusal() {
    let witness = failure(1, |text| match plain(text) {
        Ending::Refused { .. } => Ending::Crashed("crashed".into()),
        code => code,
    });
    assert!(witness.sample.refused_on.is_some());
    assert_eq!(witness.mistake.kind, Kind::Crashed);
}

#[test]
fn a_refusal_starts_with_a_line_or_the_file() {
    assert_eq!(refused_line("line 12: no"), Some(12));
    assert_eq!(refused_line("reading\nprogram.e0:3:7: error"), Some(3));
    for other in ["", "line 12", "line x:", "  File \"a.py\", line 3:", "main.c:3: assertion"] {
        assert_eq!(refused_line(other), None, "{other}");
    }
}

#[test]
fn code_that_misbehaves_is_stopped_and_named() {
    let codes = [
        "",
        "print 1.",
        "START: a: a: HALT",
        "START: SET 1\nHALT",
        "START: JMP :START",
        "START: SET 1\nPRINT\nJMP :START",
        "START: CALL :p\nHALT\np: CALL :p\nRET",
        "START: CALL :p\nHALT\np: LD 60000000\nST 0\nRET",
    ];
    insta::assert_snapshot!(
        codes.map(|code| format!("{code:?}\n    {}\n", headline(code))).concat()
    );
}

#[test]
fn a_stage_is_compared_without_positions_and_a_difference_has_a_path() {
    let writing = |stage: Stage, wrong: &'static str, right: &'static str| {
        checked(4, Setting { stage, ..SETTING }, |text| match stage.of(text) {
            Some(json) => Ending::Wrote(json.replace(right, wrong).into_bytes()),
            None => Ending::Refused { line: 1 },
        })
    };
    assert_passed(&writing(Stage::Tokens, "\"line\": 9", "\"line\": "));
    assert_passed(&writing(Stage::Tree, "\"column\": 9", "\"column\": "));

    let mistake = writing(Stage::Tree, "\"+\"", "\"-\"").failure.unwrap().mistake;
    assert_eq!(mistake.message, "the JSON differs at $.body.value.operator");
    assert_eq!([mistake.expected, mistake.printed], ["\"-\"\n", "\"+\"\n"]);
    let mistake = writing(Stage::Tokens, "", "]").failure.unwrap().mistake;
    assert_eq!(mistake.kind, Kind::Unreadable);
}

#[test]
fn a_compiler_that_is_given_a_stage_gets_only_programs_that_have_one() {
    for given in Stage::ALL {
        assert_passed(&checked(3, Setting { given: Some(given), ..SETTING }, |text| {
            given.of(text).map_or(Ending::Crashed("got no file".into()), |_| plain(text))
        }));
    }
}

#[test]
fn the_earlier_witness_is_tried_first_and_ends_the_check_only_if_it_fails_as_before() {
    let text = "print (5 - 3).";
    let check_with = |compiler: &dyn Fn(&str) -> Ending| {
        let sample = Sample { text: text.into(), input: Vec::new(), refused_on: None };
        let (chapter, stop_at) = (&CHAPTERS[1], Some(Kind::Differs));
        let earlier = Some(Earlier { chapter, case: "earlier".into(), sample, stop_at });
        let asked = RefCell::new(Vec::new());
        let student = Function(|text: &str| {
            asked.borrow_mut().push(text.to_owned());
            compiler(text)
        });
        let plan = Plan { last_chapter: 2, setting: SETTING, earlier };
        let Ok(report) = check(&student, &plan, &mut |_| {});
        assert_eq!(asked.borrow()[0], text);
        (report.is_repeat, report.failure.map(|witness| witness.chapter.number))
    };
    assert_eq!(check_with(&writing("ADD", "SUB")), (true, Some(2)));
    assert_eq!(check_with(&|_| Ending::Crashed("crashed".into())), (false, Some(1)));
    assert_eq!(check_with(&plain), (false, None));
}

#[test]
fn the_same_seed_asks_the_same_programs() {
    let asked = |seed| {
        let texts = RefCell::new(String::new());
        checked(2, Setting { seed, ..SETTING }, |text| {
            texts.borrow_mut().push_str(text);
            plain(text)
        });
        texts.into_inner()
    };
    assert_eq!(asked(7), asked(7));
    assert_ne!(asked(7), asked(8));
}
