//! The few lines of source that a diagnostic points at, ready to print.
//!
//! The drawing libraries see only this excerpt. So they never meet a control character, an endless
//! line or a bad span, and a report costs no more for a huge file than for a small one.

use std::ops::Range;

use super::tidy;
use crate::printable::PrintableLine;
use crate::{Diagnostic, Position, Source, Span};

/// A longer line is cut to this many bytes around the place.
const WINDOW: usize = 120;
/// How many of those come before the place.
const LEAD: usize = 50;

/// The marked lines of one source.
pub(super) struct Excerpt {
    pub(super) file: String,
    /// Where the diagnostic's own span starts in the real file.
    pub(super) position: Position,
    /// Printable lines, each with its line end.
    pub(super) text: String,
    /// For each line of `text`, its number in the real file; 0 for those that stand for a gap.
    pub(super) line_numbers: Vec<usize>,
    /// The places, in order of line.
    pub(super) marks: Vec<Mark>,
}

/// A place within one line of an [`Excerpt`].
pub(super) struct Mark {
    /// Bytes of the excerpt's text; never empty.
    pub(super) range: Range<usize>,
    pub(super) label: Option<String>,
    pub(super) is_primary: bool,
}

/// A line of the real source, or the part of a long one that is shown, with the marks on it.
struct Row {
    number: usize,
    line: Range<usize>,
    window: Range<usize>,
    marks: Vec<Mark>,
}

impl Excerpt {
    /// `None` if `diagnostic` has no place.
    pub(super) fn of(diagnostic: &Diagnostic) -> Option<Excerpt> {
        let (source, span) = (diagnostic.source.as_ref()?, diagnostic.span?);
        let mut rows = Vec::new();
        add_mark(&mut rows, source, span, diagnostic.label.as_deref(), true)?;
        for (span, label) in &diagnostic.related {
            add_mark(&mut rows, source, *span, Some(label), false)?;
        }
        rows.sort_by_key(|row| row.window.start);

        let mut excerpt = Excerpt {
            file: tidy(source.name()),
            position: source.position(span.start),
            text: String::new(),
            line_numbers: Vec::new(),
            marks: Vec::new(),
        };
        rows.into_iter().for_each(|row| excerpt.push(row, source.text()));
        Some(excerpt)
    }

    fn push(&mut self, row: Row, source: &str) {
        if self.line_numbers.last().is_some_and(|last| last + 1 != row.number) {
            // Two, because a gap of one line would be shown as if it were source.
            self.text.push_str("\n\n");
            self.line_numbers.extend([0, 0]);
        }
        let mut line = PrintableLine::default();
        if row.window.start > row.line.start {
            "...".chars().for_each(|dot| line.push(dot));
        }
        // Where each byte of the window, and the one after it, ends up in the excerpt.
        let mut moved = Vec::new();
        for character in source[row.window.clone()].chars() {
            moved.resize(moved.len() + character.len_utf8(), self.text.len() + line.text.len());
            line.push(character);
        }
        self.text.push_str(&line.text);
        moved.push(self.text.len());
        // The space gives a mark at the very end of the line something to point at.
        self.text.push_str(if row.window.end < row.line.end { "...\n" } else { " \n" });
        self.line_numbers.push(row.number);

        for mark in row.marks {
            let start = moved[mark.range.start - row.window.start];
            let end = moved[mark.range.end.min(row.window.end) - row.window.start];
            let range = start..self.text.ceil_char_boundary(end.max(start + 1));
            self.marks.push(Mark { range, ..mark });
        }
    }
}

/// Marks as much of `span` as lies on its first line, in a row of its own unless one shows it.
fn add_mark(
    rows: &mut Vec<Row>,
    source: &Source,
    span: Span,
    label: Option<&str>,
    is_primary: bool,
) -> Option<()> {
    let text = source.text();
    let number = source.line_of(span.start);
    let line = source.line_span(number)?.range();
    let start = text.floor_char_boundary(span.range().start.min(line.end));
    let end = text.ceil_char_boundary(span.range().end.clamp(start, line.end));
    let mark = Mark { range: start..end, label: label.map(tidy), is_primary };

    match rows.iter_mut().find(|row| (row.window.start..=row.window.end).contains(&start)) {
        Some(row) => row.marks.push(mark),
        None => {
            let from = start.saturating_sub(LEAD).min(line.end.saturating_sub(WINDOW));
            let from = text.floor_char_boundary(from.max(line.start));
            let window = from..text.ceil_char_boundary(line.end.min(from + WINDOW)).max(start);
            rows.push(Row { number, line, window, marks: vec![mark] });
        }
    }
    Some(())
}
