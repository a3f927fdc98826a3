//! A comment that was left open, and so runs over code to the end of the next comment.

use enkel_source::{Diagnostic, Span};

use crate::diagnose::fixes::looks_like_code;
use crate::diagnose::report::Report;
use crate::resolver::Unit;

/// Warns of each comment that holds code, and after that its own opening mark.
pub fn check(unit: &Unit, report: &mut Report) {
    for &comment in &unit.tree.comments {
        let text = unit.source.slice(comment);
        let (opener, closer) = match text.as_bytes() {
            [b'{', ..] => ("{", "}"),
            [b'/', b'*', ..] => ("/*", "*/"),
            _ => continue,
        };
        let Some((swallowed, _)) = text[opener.len()..].rsplit_once(opener) else { continue };
        if !holds_code(swallowed) {
            continue;
        }
        let mark = |start: u32| Span { start, end: start + opener.len() as u32 };
        let second = comment.start + (opener.len() + swallowed.len()) as u32;
        let warning = Diagnostic::warning("W0415", "this comment runs on into the next one")
            .at(mark(comment.start))
            .with_label("the code after this never runs")
            .with_related(mark(second), "this is still inside it")
            .with_help(format!("end the first comment with `{closer}`"));
        report.add(warning);
    }
}

/// The first line is the comment's own words, so there only a closing `;` counts.
fn holds_code(text: &str) -> bool {
    match text.trim_end().split_once(['\n', '\r']) {
        Some((_, later)) => later.split(['\n', '\r']).any(looks_like_code),
        None => text.trim_end().ends_with(';'),
    }
}
