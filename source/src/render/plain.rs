//! The `plain` and `short` formats, drawn by codespan-reporting.

use std::ops::Range;

use codespan_reporting::diagnostic::{self as codespan, Label, LabelStyle};
use codespan_reporting::files::{Error, Files, SimpleFile};
use codespan_reporting::term::termcolor::Buffer;
use codespan_reporting::term::{self, Chars, Config, DisplayStyle};

use super::{Excerpt, full_message, tidy, tidy_lines};
use crate::{Diagnostic, Severity, printable};

/// The whole report, with carets under the source.
pub(super) fn report(diagnostic: &Diagnostic, excerpt: Option<&Excerpt>, colour: bool) -> String {
    let notes = diagnostic.notes.iter().map(|note| format!("note: {}", tidy_lines(note)));
    let help = diagnostic.help.iter().map(|help| format!("help: {}", tidy_lines(help)));
    let report =
        start(diagnostic, tidy(&diagnostic.message)).with_notes(notes.chain(help).collect());
    file_prefix(diagnostic) + &draw(report, excerpt, DisplayStyle::Rich, colour)
}

/// The place and the message.
pub(super) fn one_line(diagnostic: &Diagnostic, excerpt: Option<&Excerpt>, colour: bool) -> String {
    let report = start(diagnostic, printable(&full_message(diagnostic)).into_owned());
    file_prefix(diagnostic) + &draw(report, excerpt, DisplayStyle::Short, colour)
}

/// `error[E0101]: message`, with which every format for people begins.
pub(super) fn heading(diagnostic: &Diagnostic, colour: bool) -> String {
    draw(start(diagnostic, tidy(&diagnostic.message)), None, DisplayStyle::Short, colour)
}

fn start(diagnostic: &Diagnostic, message: String) -> codespan::Diagnostic<()> {
    let severity = match diagnostic.severity {
        Severity::Error => codespan::Severity::Error,
        Severity::Warning => codespan::Severity::Warning,
    };
    codespan::Diagnostic::new(severity).with_code(diagnostic.code).with_message(message)
}

/// Names the file of a diagnostic that has no place to do so.
fn file_prefix(diagnostic: &Diagnostic) -> String {
    match (&diagnostic.source, diagnostic.span) {
        (Some(source), None) => format!("{}: ", tidy(source.name())),
        _ => String::new(),
    }
}

fn draw(
    mut report: codespan::Diagnostic<()>,
    excerpt: Option<&Excerpt>,
    display_style: DisplayStyle,
    colour: bool,
) -> String {
    let config = Config { display_style, chars: Chars::ascii(), ..Config::default() };
    let mut buffer = if colour { Buffer::ansi() } else { Buffer::no_color() };
    let drawn = match excerpt {
        Some(excerpt) => {
            report.labels.extend(excerpt.marks.iter().map(|mark| {
                let style =
                    if mark.is_primary { LabelStyle::Primary } else { LabelStyle::Secondary };
                let label = mark.label.as_deref().unwrap_or_default();
                Label::new(style, (), mark.range.clone()).with_message(label)
            }));
            let file = Renumbered { lines: SimpleFile::new("", &excerpt.text), excerpt };
            term::emit_to_write_style(&mut buffer, &config, &file, &report)
        }
        None => term::emit_to_write_style(&mut buffer, &config, &SimpleFile::new("", ""), &report),
    };
    debug_assert!(drawn.is_ok(), "every mark lies within its excerpt");
    String::from_utf8_lossy(buffer.as_slice()).into_owned()
}

/// An excerpt that answers with the lines and the column of the real file.
struct Renumbered<'a> {
    lines: SimpleFile<&'a str, &'a String>,
    excerpt: &'a Excerpt,
}

impl<'a> Files<'a> for Renumbered<'_> {
    type FileId = ();
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, (): ()) -> Result<&'a str, Error> {
        Ok(&self.excerpt.file)
    }

    fn source(&'a self, (): ()) -> Result<&'a str, Error> {
        Ok(&self.excerpt.text)
    }

    fn line_index(&'a self, (): (), offset: usize) -> Result<usize, Error> {
        self.lines.line_index((), offset)
    }

    fn line_range(&'a self, (): (), index: usize) -> Result<Range<usize>, Error> {
        self.lines.line_range((), index)
    }

    fn line_number(&'a self, (): (), index: usize) -> Result<usize, Error> {
        Ok(self.excerpt.line_numbers.get(index).copied().unwrap_or_default())
    }

    fn column_number(&'a self, (): (), _: usize, _: usize) -> Result<usize, Error> {
        Ok(self.excerpt.position.column)
    }
}
