//! Lines and columns for places that are asked for in the order of the text.

use enkel_source::{Position, Source, Span};

/// Counts on from the place before, since counting from the start of a very long line each time
/// would be slow.
pub struct Positions<'a> {
    source: &'a Source,
    offset: u32,
    position: Position,
}

impl<'a> Positions<'a> {
    pub fn new(source: &'a Source) -> Self {
        Positions { source, offset: 0, position: Position { line: 1, column: 1 } }
    }

    /// Where `span` begins.
    pub fn of(&mut self, span: Span) -> Position {
        if span.start >= self.offset && self.source.line_of(span.start) == self.position.line {
            let between = self.source.slice(Span { start: self.offset, end: span.start });
            self.position.column += between.chars().count();
        } else {
            self.position = self.source.position(span.start);
        }
        self.offset = span.start;
        self.position
    }
}
