//! The formatted text, with the comments in the margin lined up.

use std::iter::repeat_n;
use std::mem::take;

use enkel_source::words::byte_size;
use enkel_source::{Diagnostic, Source};

use super::{GapKind, Piece, lines, text_before, width};

/// A line that is wider than this does not push its neighbours' comments to the right.
const WIDEST_ALIGNED: usize = 60;

type Written<T = ()> = Result<T, Box<Diagnostic>>;

pub(super) fn write(source: &Source, pieces: &[Piece]) -> Written<String> {
    let line_end = first_line_end(source.text());
    let mut page = Page { source, line_end, text: String::new(), waiting: Vec::new() };
    for line in pieces.chunk_by(|_, next| !next.gap.kind.starts_line()) {
        page.line(line)?;
    }
    page.flush()?;
    Ok(page.text)
}

fn first_line_end(text: &str) -> &'static str {
    let rest = text.trim_start_matches(|character| !matches!(character, '\r' | '\n'));
    ["\r\n", "\r"].into_iter().find(|end| rest.starts_with(end)).unwrap_or("\n")
}

struct Page<'a> {
    source: &'a Source,
    line_end: &'static str,
    text: String,
    /// A run of rows with comments. They share a margin, which is known once the run ends.
    waiting: Vec<Row<'a>>,
}

/// One line of the result.
#[derive(Default)]
struct Row<'a> {
    text: String,
    margin_comment: Option<&'a str>,
}

impl<'a> Page<'a> {
    fn line(&mut self, pieces: &[Piece]) -> Written {
        if pieces[0].gap.kind == GapKind::BlankLine {
            self.waiting.push(Row::default());
            self.flush()?;
        }
        let mut row = Row::default();
        for piece in pieces {
            let text = self.source.slice(piece.span).trim_end_matches([' ', '\t']);
            let spaces = match piece.gap.kind {
                GapKind::Margin | GapKind::MarginLine => {
                    row.margin_comment = Some(text);
                    continue;
                }
                GapKind::Line | GapKind::BlankLine => piece.gap.indentation(),
                GapKind::Space | GapKind::Breakable(_) => 1,
                GapKind::Nothing => 0,
            };
            row.text.extend(repeat_n(' ', spaces));
            match piece.is_comment {
                true => self.comment(piece, text, &mut row),
                false => row.text += text,
            }
        }
        let ends_run = row.margin_comment.is_none() && !pieces[0].is_comment;
        self.waiting.push(row);
        if ends_run { self.flush() } else { Ok(()) }
    }

    /// The later lines of a comment move with its first, unless one of them stood further left.
    fn comment(&mut self, piece: &Piece, text: &str, row: &mut Row<'a>) {
        let later_lines = || lines(text).skip(1);
        let old_indentation = (piece.gap.kind.starts_line())
            .then(|| text_before(self.source, piece.span))
            .filter(|old| later_lines().all(|line| line.is_empty() || line.starts_with(old)));
        row.text.extend(lines(text).next());
        for line in later_lines() {
            self.waiting.push(take(row));
            match old_indentation.and_then(|old| line.strip_prefix(old)) {
                Some("") => {}
                Some(rest) => row.text = " ".repeat(piece.gap.indentation()) + rest,
                None => row.text += line,
            }
        }
    }

    fn flush(&mut self) -> Written {
        let commented = self.waiting.iter().filter(|row| row.margin_comment.is_some());
        let widths = commented.map(|row| width(&row.text));
        let margin = widths.filter(|&width| width <= WIDEST_ALIGNED).max().unwrap_or(0);
        let mut column = 0;
        for Row { text, margin_comment } in self.waiting.drain(..) {
            self.text += &text;
            if let Some(comment) = margin_comment {
                if !text.is_empty() {
                    column = margin.max(width(&text)) + 1;
                }
                self.text.extend(repeat_n(' ', column - width(&text)));
                self.text += comment;
            }
            self.text += self.line_end;
            if self.text.len() > Source::MOST_BYTES {
                return Err(too_large());
            }
        }
        Ok(())
    }
}

fn too_large() -> Box<Diagnostic> {
    let limit = byte_size(Source::MOST_BYTES);
    let message = format!("once formatted, this file would be over the limit of {limit}");
    Box::new(Diagnostic::error("E0862", message))
}
