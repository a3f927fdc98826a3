//! Layout: the white space and the comments of the old text, handed out in order for the new one.

use enkel_source::{Source, Span};

use super::tokens;
use crate::foreign::scanner::{Comment, first_line, is_space, near};

/// What is added to the margin of lines that are put in a new `begin` and `end`.
pub const INDENT: &str = "  ";

/// The old text, and how much of it has been dealt with.
pub struct Page<'a> {
    pub source: &'a Source,
    comments: &'a [Comment],
    pub cursor: u32,
    /// The file's own line end.
    pub line_end: &'static str,
}

/// Some new text, with the white space and the comments around it.
#[derive(Default)]
pub struct Piece {
    pub lead: String,
    /// Empty where only the comments of something are left.
    pub text: String,
    /// Whether a `;` follows it even if nothing else does.
    pub has_semicolon: bool,
    /// The comment at the end of its line.
    pub trail: String,
}

impl Piece {
    pub fn new(lead: &str, text: impl Into<String>) -> Piece {
        Piece { lead: lead.to_owned(), text: text.into(), ..Piece::default() }
    }
}

impl<'a> Page<'a> {
    pub fn new(source: &'a Source, comments: &'a [Comment]) -> Page<'a> {
        let after_first_line = &source.text()[first_line(source.text()).len()..];
        let line_end = ["\r\n", "\r"].into_iter().find(|&it| after_first_line.starts_with(it));
        Page { source, comments, cursor: 0, line_end: line_end.unwrap_or("\n") }
    }

    fn comments_until(&self, end: u32) -> &'a [Comment] {
        let index = |offset| self.comments.partition_point(|it| it.span.start < offset);
        &self.comments[index(self.cursor)..index(end.max(self.cursor))]
    }

    /// The white space just before `offset`, as far as it is not handed out yet.
    fn space_before(&self, offset: u32) -> &'a str {
        let gap = self.source.slice(Span { start: self.cursor.min(offset), end: offset });
        &gap[gap.trim_end_matches(is_space).len()..]
    }

    /// The comments and the white space up to `offset`. Tokens on the way are left out.
    pub fn lead(&mut self, offset: u32) -> String {
        let (mut lead, mut is_in_comment) = (String::new(), false);
        let comments = self.comments_until(offset).iter().map(|it| (it.span, &*it.text));
        for (span, text) in comments.chain([(Span { start: offset, end: offset }, "")]) {
            let space = self.space_before(span.start);
            if is_in_comment && !space.contains(['\n', '\r']) && !self.is_last(span.start) {
                lead += self.line_end;
            }
            lead.extend([space, text]);
            is_in_comment = text.starts_with("//");
            self.skip(span);
        }
        lead
    }

    fn is_last(&self, offset: u32) -> bool {
        offset as usize == self.source.text().len()
    }

    pub fn skip(&mut self, span: Span) {
        self.cursor = self.cursor.max(span.end);
    }

    /// The comment that ends the line at hand, if nothing else comes before it.
    pub fn trail(&mut self) -> String {
        let Some(comment) = self.comments_until(u32::MAX).first() else { return String::new() };
        let gap = self.source.slice(Span { start: self.cursor, end: comment.span.start });
        let after = first_line(near(&self.source.text()[comment.span.range().end..]));
        if !gap.chars().all(|it| " \t;".contains(it)) || !after.trim().is_empty() {
            return String::new();
        }
        let space = self.space_before(comment.span.start);
        self.skip(comment.span);
        [space, &comment.text].concat()
    }

    /// The old text of `span` if that says the same as `text`. Or else its comments, and `text`.
    pub fn keep(&mut self, span: Span, text: &str) -> String {
        let old = self.source.slice(span);
        let comments = self.comments_until(span.end);
        let is_enkel0 = comments.iter().all(|comment| !comment.is_foreign);
        let is_same = is_enkel0 && tokens(old, false).eq(tokens(text, false));
        let kept = if is_same { old.to_owned() } else { self.comments_in(span) + text };
        self.skip(span);
        kept
    }

    /// The comments up to the end of `span`, each with what has to follow it.
    pub fn comments_in(&mut self, span: Span) -> String {
        let mut text = String::new();
        for comment in self.comments_until(span.end) {
            let after =
                if comment.text.starts_with("//") { self.new_line(span.start) } else { " ".into() };
            text.extend([&*comment.text, &after]);
        }
        self.skip(span);
        text
    }

    /// The same for a `span` that has been passed already.
    pub fn comments_again(&self, span: Span) -> String {
        Page { cursor: span.start, ..*self }.comments_in(span)
    }

    /// A line end, and the margin of the line that `offset` is on.
    pub fn new_line(&self, offset: u32) -> String {
        let line = self.source.line_span(self.source.line_of(offset)).unwrap_or_default();
        let line = near(self.source.slice(line));
        format!("{}{}", self.line_end, &line[..line.len() - line.trim_start().len()])
    }

    /// What parts statements that stand in place of the one at `offset`: a new line if it starts
    /// one, or else a space.
    pub fn separator(&self, offset: u32) -> String {
        let before = self.source.text()[..offset as usize].trim_end_matches([' ', '\t']);
        let starts_line = before.is_empty() || before.ends_with(['\n', '\r']);
        if starts_line { self.new_line(offset) } else { " ".to_owned() }
    }

    /// The pieces in a row, with a `;` between each two that have text, and then `closer`.
    pub fn join(&self, pieces: &[Piece], closer: &str) -> String {
        let last = pieces.iter().rposition(|piece| !piece.text.is_empty());
        let (mut joined, mut is_in_comment) = (String::new(), false);
        let closer = Piece::new(closer, "");
        for (index, piece) in pieces.iter().chain([&closer]).enumerate() {
            let is_gone = piece.text.is_empty() && index < pieces.len();
            let lead =
                if is_gone && piece.trail.is_empty() { piece.lead.trim_end() } else { &piece.lead };
            let trail = if is_gone { piece.trail.trim_start() } else { &piece.trail };
            if [lead, &piece.text, trail].iter().all(|it| it.is_empty()) {
                continue;
            } else if is_in_comment && !lead.starts_with(['\n', '\r']) {
                joined += self.line_end;
            }
            let has_semicolon =
                !piece.text.is_empty() && (piece.has_semicolon || Some(index) < last);
            joined.extend([lead, &piece.text, if has_semicolon { ";" } else { "" }, trail]);
            is_in_comment = is_gone || !trail.is_empty();
        }
        joined
    }

    /// `begin text end`, to stand at `offset`.
    pub fn enclosed(&self, text: &str, offset: u32) -> String {
        if !text.contains(['\n', '\r']) {
            return format!("begin {text} end");
        }
        let line = self.new_line(offset);
        format!("begin{}{line}end", self.indented(&format!("{line}{text}")))
    }

    /// `text` with a wider margin on each line but the first.
    pub fn indented(&self, text: &str) -> String {
        let lines = text.split(self.line_end).enumerate();
        let indent = |(number, line): (usize, &str)| match number > 0 && !line.is_empty() {
            true => format!("{INDENT}{line}"),
            false => line.to_owned(),
        };
        lines.map(indent).collect::<Vec<_>>().join(self.line_end)
    }
}
