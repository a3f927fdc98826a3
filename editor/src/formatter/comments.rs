//! The comments and the author's blank lines, found in the gaps between tokens.
//!
//! A comment stays between the same two tokens. If it began a line or ended one, it still does.

use enkel_compiler::analysis::Token;
use enkel_source::Span;

use super::GapKind::{BlankLine, Line, Margin, MarginLine, Nothing, Space};
use super::{Code, Gap, GapKind, Piece, line_ends, text_before, width};

/// Everything that is to be written, in order.
pub(super) fn weave(code: &Code, gaps: Vec<Gap>) -> Vec<Piece> {
    let pieces = Vec::with_capacity(code.tokens.len() + code.comments.len());
    let mut weaver = Weaver { code, pieces };
    let mut rest = &code.comments[..];
    for (token, gap) in code.tokens.iter().zip(gaps) {
        let comments;
        (comments, rest) = rest.split_at(rest.iter().take_while(|it| it.span < token.span).count());
        weaver.token(comments, token.span, gap);
    }
    weaver.comments(rest, None, Line.at(0));
    weaver.pieces
}

struct Weaver<'a> {
    code: &'a Code<'a>,
    pieces: Vec<Piece>,
}

impl Weaver<'_> {
    fn token(&mut self, comments: &[&Token], span: Span, gap: Gap) {
        let text = self.code.source.slice(span);
        let first = self.pieces.len();
        // What stands above an `end` is the last part of the body.
        self.comments(comments, Some(span), gap.kind.at(gap.level + u16::from(text == "end")));
        let kind = match self.authors_gap(span) {
            _ if comments.is_empty() && !gap.kind.starts_line() => gap.kind,
            Space if gap.kind.starts_line() => Line,
            Space if matches!(text, ")" | "]" | "," | ";" | ".") => Nothing,
            kind => kind,
        };
        self.pieces.push(Piece { gap: kind.at(gap.level), span, is_comment: false });
        if gap.kind == BlankLine {
            ensure_blank_line(&mut self.pieces[first..]);
        }
    }

    /// Adds the comments that stand in `gap`, which is before the token at `next`.
    fn comments(&mut self, comments: &[&Token], next: Option<Span>, gap: Gap) {
        for (index, &&Token { span, .. }) in comments.iter().enumerate() {
            let following = comments.get(index + 1).map(|comment| comment.span);
            let ends_line = (following.is_none() && gap.kind.starts_line())
                || following.or(next).is_some_and(|it| self.code.line_ends_between(span, it) > 0);
            let suits_margin = ends_line && line_ends(self.code.source.slice(span)) == 0;
            let kind = match self.authors_gap(span) {
                Space if suits_margin => Margin,
                Space if self.follows_opener() => Nothing,
                Line if suits_margin && self.is_under_margin_comment(span) => MarginLine,
                kind => kind,
            };
            self.pieces.push(Piece { gap: kind.at(gap.level), span, is_comment: true });
        }
    }

    /// What the author put between the last piece and `span`.
    fn authors_gap(&self, span: Span) -> GapKind {
        match self.pieces.last().map(|last| self.code.line_ends_between(last.span, span)) {
            Some(0) => Space,
            Some(1) | None => Line,
            Some(_) => BlankLine,
        }
    }

    fn follows_opener(&self) -> bool {
        self.pieces
            .last()
            .is_some_and(|last| matches!(self.code.source.slice(last.span), "(" | "["))
    }

    fn is_under_margin_comment(&self, span: Span) -> bool {
        let column = |span| width(text_before(self.code.source, span));
        self.pieces.last().is_some_and(|last| {
            matches!(last.gap.kind, Margin | MarginLine) && column(last.span) == column(span)
        })
    }
}

/// Unless the author chose a place for it, it goes above the comments that lead up to the token.
fn ensure_blank_line(pieces: &mut [Piece]) {
    if pieces.iter().all(|piece| piece.gap.kind != BlankLine)
        && let Some(piece) = pieces.iter_mut().find(|piece| piece.gap.kind == Line)
    {
        piece.gap.kind = BlankLine;
    }
}
