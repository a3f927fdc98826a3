//! The reports on graded cases: text for people, JSON and JUnit XML.

use std::fmt::Write;

use clap::builder::styling::{AnsiColor, Style};
use enkel_source::printable;
use serde::Serialize;

use super::verdict::{Graded, Mark, Verdict};

/// What there is to say of a case: nothing, if it passed.
pub(super) fn text(case: &Graded, colour: bool) -> Option<String> {
    let paint = |hue: AnsiColor, text: &str| {
        let style = if colour { hue.on_default() } else { Style::new() };
        format!("{style}{text}{style:#}")
    };
    let (Verdict { result, message, diff, stderr }, name) = (&case.verdict, printable(&case.name));
    match result {
        Mark::Passed => None,
        Mark::Blessed => Some(format!("{} {name}: {message}\n", paint(AnsiColor::Cyan, "BLESS"))),
        Mark::Failed => {
            let diff = diff.lines().map(|line| match line.chars().next() {
                Some('-') => paint(AnsiColor::Red, line),
                Some('+') => paint(AnsiColor::Green, line),
                _ => line.to_owned(),
            });
            let mut text = format!("{} {name}: {message}\n", paint(AnsiColor::Red, "FAIL"));
            for line in diff.chain(stderr.lines().map(str::to_owned)) {
                let _ = writeln!(text, "{}", format!("    {line}").trim_end());
            }
            Some(text + "\n")
        }
    }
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

pub(super) fn junit(cases: &[Graded], failed: usize) -> String {
    let time: f64 = cases.iter().map(|case| case.seconds).sum();
    let counts =
        format!(r#"tests="{}" failures="{failed}" errors="0" time="{time:.3}""#, cases.len());
    let mut xml = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <testsuites {counts}>\n  <testsuite name=\"enkel test\" {counts}>\n"
    );
    for case @ Graded { seconds, verdict, .. } in cases {
        let name = escaped(&printable(&case.name));
        let _ = write!(xml, r#"    <testcase classname="enkel" name="{name}" time="{seconds:.3}""#);
        if case.has_failed() {
            let message = escaped(&verdict.message);
            let details = escaped(&verdict.diff) + &escaped(&verdict.stderr);
            let _ = writeln!(xml, ">\n      <failure message=\"{message}\">{details}</failure>");
            xml += "    </testcase>\n";
        } else {
            xml += "/>\n";
        }
    }
    xml + "  </testsuite>\n</testsuites>\n"
}

/// Printable `text` as XML, which has no way to write U+FFFE and U+FFFF.
fn escaped(text: &str) -> String {
    (text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;"))
        .replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}
