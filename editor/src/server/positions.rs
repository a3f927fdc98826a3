//! Positions: between offsets in bytes, and the protocol's lines and columns.

use enkel_source::{Source, Span};
use lsp_types::{Position, Range};

/// The units in which columns are counted.
#[derive(Clone, Copy)]
pub(super) enum Encoding {
    Utf8,
    Utf16,
    Utf32,
}

impl Encoding {
    /// UTF-16 comes first, since a character that is broken in the editor keeps its width in it.
    pub(super) fn among(offered: &[String]) -> Encoding {
        let mut known = [Encoding::Utf16, Encoding::Utf32, Encoding::Utf8].into_iter();
        known.find(|it| offered.iter().any(|name| name == it.name())).unwrap_or(Encoding::Utf16)
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Encoding::Utf8 => "utf-8",
            Encoding::Utf16 => "utf-16",
            Encoding::Utf32 => "utf-32",
        }
    }

    fn units(self, character: char) -> u32 {
        match self {
            Encoding::Utf8 => character.len_utf8() as u32,
            Encoding::Utf16 => character.len_utf16() as u32,
            Encoding::Utf32 => 1,
        }
    }
}

/// Converts by binary search, so that one huge line is no slower than many short ones.
pub(super) struct Positions {
    source: Source,
    /// The start of the text, and the end of each character that is not ASCII. From one to the
    /// next, a byte is a unit.
    marks: Vec<Mark>,
}

/// One place in the text, counted both ways.
#[derive(Clone, Copy)]
struct Mark {
    bytes: u32,
    units: u32,
}

impl Positions {
    /// In the editor, `prefix` stands before `source` on its first line.
    pub(super) fn new(prefix: &str, source: &Source, encoding: Encoding) -> Positions {
        let mut here = Mark { bytes: 0, units: prefix.chars().map(|it| encoding.units(it)).sum() };
        let mut marks = vec![here];
        for character in source.text().chars() {
            here.bytes += character.len_utf8() as u32;
            here.units += encoding.units(character);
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
        let start = self.units_before_line(self.source.line_span(line).unwrap_or_default());
        Position::new(line as u32 - 1, self.units_before(offset) - start)
    }

    /// A position past the end of its line, or of the text, stands for that end.
    pub(super) fn offset(&self, position: Position) -> u32 {
        let text = self.source.text();
        let Some(line) = self.source.line_span(position.line as usize + 1) else {
            return text.len() as u32;
        };
        let units = self.units_before_line(line).saturating_add(position.character);
        let units = units.max(self.marks[0].units);
        let mark = self.last_mark(|mark| mark.units <= units);
        let offset = mark.bytes.saturating_add(units - mark.units).min(line.end);
        text.floor_char_boundary(offset as usize) as u32
    }

    /// The character whose two UTF-16 units are on either side of `position`.
    pub(super) fn pair_around(&self, position: Position) -> Option<Span> {
        let start = self.offset(position);
        let character = self.source.text()[start as usize..].chars().next()?;
        let span = Span { start, end: start + character.len_utf8() as u32 };
        let Range { start, end } = self.range(span);
        let is_pair = character.len_utf16() == 2 && end.character - start.character == 2;
        (is_pair && start < position && position < end).then_some(span)
    }

    fn units_before_line(&self, line: Span) -> u32 {
        if line.start == 0 { 0 } else { self.units_before(line.start) }
    }

    fn units_before(&self, offset: u32) -> u32 {
        let mark = self.last_mark(|mark| mark.bytes <= offset);
        mark.units + (offset - mark.bytes)
    }

    fn last_mark(&self, is_behind: impl Fn(&Mark) -> bool) -> Mark {
        self.marks[self.marks.partition_point(is_behind) - 1]
    }
}
