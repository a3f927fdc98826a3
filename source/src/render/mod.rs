//! The renderers of diagnostics, in four formats.

mod excerpt;
mod json;
mod plain;
mod rich;

use crate::{Diagnostic, printable, shortened};
use excerpt::Excerpt;

/// More reports than this help nobody.
const MOST_REPORTS: usize = 50;
/// A message is only longer than this when it quotes something absurd.
const LONGEST_MESSAGE: usize = 400;

/// A way to write diagnostics.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// The source in a frame, with arrows.
    #[default]
    Rich,
    /// The source with carets, drawn in ASCII.
    Plain,
    /// One line each: `file:line:column: error[CODE]: message`.
    Short,
    /// One JSON object a line.
    Json,
}

/// Writes out `diagnostics`: at most 50, and then a line that says how many more there were.
///
/// Whatever they hold, the only control characters in the result are line ends and, with `colour`,
/// the codes for that. A span that does not fit its source is moved to the nearest that does.
///
/// ```
/// use enkel_source::{Diagnostic, Format, Source, render};
///
/// let source = Source::new("a.e0", "print x.");
/// let error = Diagnostic::error("E0201", "unknown name").in_source(&source).at((6..7).into());
/// assert_eq!(render(&[error], Format::Short, false), "a.e0:1:7: error[E0201]: unknown name\n");
/// ```
pub fn render(diagnostics: &[Diagnostic], format: Format, colour: bool) -> String {
    let (shown, summary) = choose(diagnostics);
    let reports = shown.into_iter().chain(&summary).map(|one| report(one, format, colour));
    let gap = if matches!(format, Format::Rich | Format::Plain) { "\n" } else { "" };
    reports.collect::<Vec<_>>().join(gap)
}

/// The diagnostics to show, and one that counts the rest. Warnings never crowd out an error.
fn choose(diagnostics: &[Diagnostic]) -> (Vec<&Diagnostic>, Option<Diagnostic>) {
    let errors = diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count();
    let mut error_room = errors.min(MOST_REPORTS);
    let mut warning_room = MOST_REPORTS - error_room;
    let mut shown = Vec::new();
    for diagnostic in diagnostics {
        let room = if diagnostic.is_error() { &mut error_room } else { &mut warning_room };
        if *room > 0 {
            *room -= 1;
            shown.push(diagnostic);
        }
    }
    let more_errors = errors.saturating_sub(MOST_REPORTS);
    let more_warnings = diagnostics.len() - shown.len() - more_errors;
    (shown, summarise(more_errors, more_warnings))
}

fn summarise(errors: usize, warnings: usize) -> Option<Diagnostic> {
    let more = |count: usize, what: &str| match count {
        1 => format!("1 more {what}"),
        _ => format!("{count} more {what}s"),
    };
    let rest = match (errors, warnings) {
        (0, 0) => return None,
        (_, 0) => more(errors, "error"),
        (0, _) => more(warnings, "warning"),
        _ => format!("{} and {}", more(errors, "error"), more(warnings, "warning")),
    };
    let message = format!("{rest} not shown");
    let make = if errors > 0 { Diagnostic::error } else { Diagnostic::warning };
    Some(make("E0009", message))
}

fn report(diagnostic: &Diagnostic, format: Format, colour: bool) -> String {
    let body = match (format, Excerpt::of(diagnostic)) {
        (Format::Json, _) => return json::report(diagnostic),
        (Format::Short, excerpt) => plain::one_line(diagnostic, excerpt.as_ref(), colour),
        (Format::Rich, Some(excerpt)) => rich::report(diagnostic, &excerpt, colour),
        (Format::Rich | Format::Plain, excerpt) => {
            plain::report(diagnostic, excerpt.as_ref(), colour)
        }
    };
    let headline = diagnostic.headline.as_deref().map(tidy);
    let lines = headline.as_deref().into_iter().chain(body.trim_end().lines());
    lines.flat_map(|line| [line.trim_end(), "\n"]).collect()
}

/// The message for a format that shows no notes. Without a place, the first note has to say where.
fn full_message(diagnostic: &Diagnostic) -> String {
    let message = shortened(&diagnostic.message, LONGEST_MESSAGE);
    match diagnostic.notes.first() {
        Some(note) if diagnostic.span.is_none() && !note.contains('\n') => {
            format!("{message} ({})", shortened(note, LONGEST_MESSAGE))
        }
        _ => message.into_owned(),
    }
}

/// `text` as one safe line of a sensible length.
fn tidy(text: &str) -> String {
    printable(&shortened(text, LONGEST_MESSAGE)).into_owned()
}

/// Like [`tidy`], for a note or a help, which may have several lines.
fn tidy_lines(text: &str) -> String {
    text.lines().map(tidy).collect::<Vec<_>>().join("\n")
}
