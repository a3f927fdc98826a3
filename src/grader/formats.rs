//! The reports on graded cases: text for people, JSON and JUnit XML.

use std::fmt::Write;
use std::time::Duration;

use clap::builder::styling::{AnsiColor, Style};
use enkel_source::printable;
use serde::Serialize;

use super::verdict::{Graded, Mark, Verdict};
use crate::junit;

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
    let test = |case @ Graded { name, seconds, verdict, .. }: &Graded| junit::Test {
        class: "enkel".to_owned(),
        name: printable(name).into_owned(),
        time: Some(Duration::from_secs_f64(*seconds)),
        failure: case.has_failed().then(|| junit::Failure {
            message: verdict.message.clone(),
            description: verdict.diff.clone() + &verdict.stderr,
        }),
        warnings: verdict.warnings.clone(),
    };
    junit::report("enkel test", cases.iter().map(test).collect())
}
