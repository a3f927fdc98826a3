//! Positions: between offsets in bytes, and the protocol's lines and UTF-16 units.

use enkel_source::{Source, Span};
use lsp_types::{Position, Range};

/// Converts by binary search, so that one huge line is no slower than many short ones.
pub(super) struct Positions {
    source: Source,
    /// The start of the text, and the end of each character that is not ASCII. From one to the
    /// next, a byte is a unit.
    marks: Vec<Mark>,
}

/// One place in the text, counted both ways.
#[derive(Clone, Copy, Default)]
struct Mark {
    bytes: u32,
    units: u32,
}

impl Positions {
    pub(super) fn new(source: &Source) -> Positions {
        let mut here = Mark::default();
        let mut marks = vec![here];
        for character in source.text().chars() {
            here.bytes += character.len_utf8() as u32;
            here.units += character.len_utf16() as u32;
            if !character.is_ascii() {
                marks.push(here);
            }
        }
        Positions { source: source.clone(), marks }
    }

    pub(super) fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    pub(super) fn span(&self, range: Range) -> Span {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        Span { start: start.min(end), end: start.max(end) }
    }

    fn position(&self, offset: u32) -> Position {
        let line = self.source.line_of(offset);
        let start = self.source.line_span(line).unwrap_or_default().start;
        Position::new(line as u32 - 1, self.units_before(offset) - self.units_before(start))
    }

    /// A position past the end of its line, or of the text, stands for that end.
    pub(super) fn offset(&self, position: Position) -> u32 {
        let text = self.source.text();
        let Some(line) = self.source.line_span(position.line as usize + 1) else {
            return text.len() as u32;
        };
        let units = self.units_before(line.start).saturating_add(position.character);
        let mark = self.last_mark(|mark| mark.units <= units);
        let offset = mark.bytes.saturating_add(units - mark.units).min(line.end);
        text.floor_char_boundary(offset as usize) as u32
    }

    fn units_before(&self, offset: u32) -> u32 {
        let mark = self.last_mark(|mark| mark.bytes <= offset);
        mark.units + (offset - mark.bytes)
    }

    fn last_mark(&self, is_behind: impl Fn(&Mark) -> bool) -> Mark {
        self.marks[self.marks.partition_point(is_behind) - 1]
    }
}
