//! The reports on graded cases: text for people, JSON and JUnit XML.

use std::fmt::Write;
use std::time::Duration;

use clap::builder::styling::{AnsiColor, Style};
use enkel_source::printable;
use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestSuite};
use serde::Serialize;

use super::verdict::{Graded, Mark, Verdict};

/// What there is to say of a case: nothing, if it passed without a warning.
pub(super) fn text(case: &Graded, colour: bool) -> Option<String> {
    let paint = |hue: AnsiColor, text: &str| {
        let style = if colour { hue.on_default() } else { Style::new() };
        format!("{style}{text}{style:#}")
    };
    let Verdict { result, message, diff, stderr, warnings } = &case.verdict;
    let (heading, message) = match result {
        Mark::Passed if warnings.is_empty() => return None,
        Mark::Passed => (paint(AnsiColor::Yellow, "WARN"), "passed, with a warning"),
        Mark::Blessed => (paint(AnsiColor::Cyan, "BLESS"), message.as_str()),
        Mark::Failed => (paint(AnsiColor::Red, "FAIL"), message.as_str()),
    };
    let diff = diff.lines().map(|line| match line.chars().next() {
        Some('-') => paint(AnsiColor::Red, line),
        Some('+') => paint(AnsiColor::Green, line),
        _ => line.to_owned(),
    });
    let mut text = format!("{heading} {}: {message}\n", printable(&case.name));
    for line in diff.chain(stderr.lines().chain(warnings.lines()).map(str::to_owned)) {
        let _ = writeln!(text, "{}", format!("    {line}").trim_end());
    }
    Some(if case.has_failed() || !warnings.is_empty() { text + "\n" } else { text })
}

pub(super) fn json(cases: &[Graded], failed: usize) -> String {
    #[derive(Serialize)]
    struct Report<'a> {
        passed: usize,
        failed: usize,
        cases: &'a [Graded],
    }
    super::worker::line(&Report { passed: cases.len() - failed, failed, cases })
}

pub(super) fn junit(cases: &[Graded]) -> String {
    // XML has no way to write these two.
    let text = |text: &str| text.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    let mut suite = TestSuite::new("enkel test");
    for case @ Graded { seconds, verdict, .. } in cases {
        let mut status = TestCaseStatus::success();
        if case.has_failed() {
            status = TestCaseStatus::non_success(NonSuccessKind::Failure);
            status.set_message(text(&verdict.message));
            status.set_description(text(&verdict.diff) + &text(&verdict.stderr));
        }
        let mut test = TestCase::new(text(&printable(&case.name)), status);
        test.set_classname("enkel").set_time(Duration::from_secs_f64(*seconds));
        if !verdict.warnings.is_empty() {
            test.set_system_err(text(&verdict.warnings));
        }
        suite.add_test_case(test);
    }
    let time = Duration::from_secs_f64(cases.iter().map(|case| case.seconds).sum());
    suite.set_time(time);
    let mut report = quick_junit::Report::new("enkel");
    report.set_time(time).add_test_suite(suite);
    report.to_string().expect("writing to memory cannot fail")
}
