//! What several checks need to know about the text to offer a fix that fits in.

use enkel_source::{Source, Span};

pub use crate::foreign::looks_like_code;

/// What should follow text that a fix puts in at `offset`: a space, or if only a margin comes
/// before it, a line end and that margin again.
pub fn space_before(source: &Source, offset: u32) -> String {
    let line = source.line_span(source.line_of(offset)).unwrap_or_default();
    let margin = source.slice(Span { start: line.start, end: offset });
    if !margin.trim_start().is_empty() {
        return " ".to_owned();
    }
    let first_line = source.line_span(1).unwrap_or_default();
    let is_crlf = source.text()[first_line.range().end..].starts_with("\r\n");
    format!("{}{margin}", if is_crlf { "\r\n" } else { "\n" })
}

/// `begin inside end`, after `opening`, to stand in place of the `braces` of `{ inside }`.
pub fn as_block(source: &Source, braces: Span, opening: &str) -> String {
    let inside = source.slice(Span { start: braces.start + 1, end: braces.end - 1 });
    let is_apart = !source.text()[..braces.range().start].ends_with(|it: char| !it.is_whitespace());
    let space = |is_there: bool| if is_there { "" } else { " " };
    let left = space(inside.starts_with(char::is_whitespace));
    let right = space(inside.ends_with(char::is_whitespace));
    format!("{}{opening}begin{left}{inside}{right}end", space(is_apart))
}
