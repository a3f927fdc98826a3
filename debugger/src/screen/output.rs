//! The rows of the output pane, wrapped and safe to show.

use enkel_source::printable;
use ratatui::style::Stylize;
use ratatui::text::{Line, Span};

use crate::session::words::characters;

/// At least this many bytes on each side are laid out, which fills any pane.
const REACH: usize = 1 << 13;
const TAB_WIDTH: usize = 8;

/// A part of the output, in rows. No row is empty.
pub(super) struct Page(Vec<Vec<Glyph>>);

/// A character as it is shown. A line's end is a blank, so that the cursor can stand on it.
struct Glyph {
    offset: usize,
    shown: Span<'static>,
}

impl Page {
    pub fn around(output: &[u8], offset: usize, width: usize) -> Page {
        // Rounding keeps a long line's wrapping still while the cursor moves.
        let start = (offset.min(output.len()) / REACH).saturating_sub(1) * REACH;
        let part = &output[start..output.len().min(start + 3 * REACH)];
        let (mut rows, mut row, mut column) = (Vec::new(), Vec::new(), 0);
        let mut has_ended = false;
        for (at, character) in characters(part) {
            let is_full = character != '\n' && column + show(character, column).width() > width;
            if has_ended || is_full && !row.is_empty() {
                rows.push(std::mem::take(&mut row));
                column = 0;
            }
            let shown = show(character, column);
            (column, has_ended) = (column + shown.width(), character == '\n');
            row.push(Glyph { offset: start + at, shown });
        }
        rows.extend(Some(row).filter(|row| !row.is_empty()));
        Page(rows)
    }

    /// The offset of the character that is so many `rows` and `characters` from the one at `offset`.
    pub fn moved(&self, offset: usize, rows: isize, characters: isize) -> usize {
        let Some((row, column)) = self.find(offset) else { return 0 };
        let row = &self.0[row.saturating_add_signed(rows).min(self.0.len() - 1)];
        let reached = row[column.min(row.len() - 1)].offset;
        let offsets: Vec<_> = self.0.iter().flatten().map(|glyph| glyph.offset).collect();
        let index = offsets.partition_point(|&offset| offset < reached);
        offsets[index.saturating_add_signed(characters).min(offsets.len() - 1)]
    }

    /// The last `height` rows, or those around `cursor`. What lies after `written` bytes is faint.
    pub fn rows(self, height: usize, cursor: Option<usize>, written: usize) -> Vec<Line<'static>> {
        let cursor = cursor.and_then(|offset| self.find(offset));
        let lowest_top = self.0.len().saturating_sub(height);
        let top =
            cursor.map_or(lowest_top, |(row, _)| row.saturating_sub(height / 2).min(lowest_top));
        let line = |(row, glyphs): (usize, Vec<Glyph>)| {
            let span = |(column, Glyph { offset, shown })| match shown {
                shown if cursor == Some((row, column)) => Span::reversed(shown),
                shown if offset >= written => shown.dim(),
                shown => shown,
            };
            glyphs.into_iter().enumerate().map(span).collect()
        };
        self.0.into_iter().enumerate().skip(top).take(height).map(line).collect()
    }

    /// The row and the column of the character that holds the byte at `offset`.
    fn find(&self, offset: usize) -> Option<(usize, usize)> {
        let row = self.0.partition_point(|row| row[0].offset <= offset).checked_sub(1)?;
        Some((row, self.0[row].partition_point(|glyph| glyph.offset <= offset) - 1))
    }
}

fn show(character: char, column: usize) -> Span<'static> {
    let text = character.to_string();
    match character {
        '\n' => " ".into(),
        '\t' => " ".repeat(TAB_WIDTH - column % TAB_WIDTH).into(),
        _ if printable(&text) == text => text.into(),
        _ => printable(&text).into_owned().magenta(),
    }
}
