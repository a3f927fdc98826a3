//! Doc comments: what the comments at a declaration say about it.
//!
//! The names of one list share the comments above and beside it. A comment with other code between
//! it and the declaration is about that code.

use enkel_source::{Source, Span, shortened};

use super::tokens::{Token, TokenClass};

/// Any number of names may share a comment, so it is looked for, and copied, only about this many
/// bytes far.
const REACH: u32 = 4000;

/// The comment on `declaration`, which is a procedure's heading or one item of a list.
pub fn comment_on(declaration: Span, source: &Source, tokens: &[Token]) -> Option<String> {
    let count_before = |offset| tokens.partition_point(|token| token.span.start < offset);
    let (before, after) =
        (&tokens[..count_before(declaration.start)], &tokens[count_before(declaration.end)..]);
    let site = Site { source, declaration, before, after };
    let comments = site.beside().or_else(|| site.in_front()).or_else(|| site.above())?;

    let words_of = |comment: &Token| shortened(words(source.slice(comment.span)), REACH as usize);
    let parts: Vec<_> = comments.iter().map(words_of).collect();
    let lines = parts.iter().flat_map(|part| part.lines());
    let text = lines.map(str::trim).collect::<Vec<_>>().join("\n");
    (!text.is_empty()).then_some(text)
}

/// A declaration, and the tokens and comments on each side of it.
struct Site<'a> {
    source: &'a Source,
    declaration: Span,
    before: &'a [Token],
    after: &'a [Token],
}

impl<'a> Site<'a> {
    /// `var a { this }, b;` or `var a, b; // this`
    fn beside(&self) -> Option<&'a [Token]> {
        let is_near = |token: &&Token| {
            token.span.start - self.declaration.end < REACH
                && self.lines_apart(self.declaration, token.span) == 0
        };
        let at = self.after.iter().take_while(is_near).position(is_comment)?;
        let (code, rest) = self.after.split_at(at);
        let others = match code {
            [others @ .., last] if self.source.slice(last.span) == ";" => others,
            _ => code,
        };
        let ends_line = rest.get(1).is_none_or(|it| self.lines_apart(rest[0].span, it.span) > 0);
        let is_ours = code.is_empty() || ends_line && others.iter().all(|it| self.is_in_list(it));
        is_ours.then(|| &rest[..self.length_in_margin(rest)])
    }

    /// `var a, { this } b;`
    fn in_front(&self) -> Option<&'a [Token]> {
        let last = self.before.last()?;
        (is_comment(last) && self.lines_apart(last.span, self.declaration) == 0)
            .then(|| std::slice::from_ref(last))
    }

    /// The lines of comment right above, if the declaration or its list is the first on its line.
    fn above(&self) -> Option<&'a [Token]> {
        let is_on_line = |token: &Token| self.lines_apart(token.span, self.declaration) == 0;
        let (earlier, line) =
            self.before.split_at(self.before.partition_point(|it| !is_on_line(it)));
        let others = match line {
            [first, others @ ..] if first.class == TokenClass::Keyword => others,
            _ => line,
        };
        if !others
            .iter()
            .all(|it| self.is_in_list(it) && self.declaration.start - it.span.end < REACH)
        {
            return None;
        }

        let (mut first, mut below) = (earlier.len(), self.declaration);
        let end = earlier.last()?.span.end;
        while let Some(comment) = earlier[..first].last().filter(|it| is_comment(it)) {
            if self.lines_apart(comment.span, below) != 1 || end - comment.span.end >= REACH {
                break;
            }
            (first, below) = (first - 1, comment.span);
            if earlier[..first].last().is_some_and(|it| self.lines_apart(it.span, below) == 0) {
                // It stands beside other code.
                first += self.length_in_margin(&earlier[first..]);
                break;
            }
        }
        Some(&earlier[first..])
    }

    /// How many of `comments` are the first, or carry it on exactly under it.
    fn length_in_margin(&self, comments: &[Token]) -> usize {
        let column = |comment: &Token| self.source.position(comment.span.start).column;
        let carries_on = |pair: &&[Token]| {
            is_comment(&pair[1])
                && pair[1].span.start - comments[0].span.start < REACH
                && self.lines_apart(pair[0].span, pair[1].span) == 1
                && column(&pair[0]) == column(&pair[1])
        };
        1 + comments.windows(2).take_while(carries_on).count()
    }

    fn is_in_list(&self, token: &Token) -> bool {
        token.class != TokenClass::Keyword && self.source.slice(token.span) != ";"
    }

    fn lines_apart(&self, first: Span, second: Span) -> usize {
        self.source.line_of(second.start).saturating_sub(self.source.line_of(first.end))
    }
}

fn is_comment(token: &Token) -> bool {
    token.class == TokenClass::Comment
}

/// A comment without the marks that make it one.
fn words(comment: &str) -> &str {
    let between = |opener, closer| comment.strip_prefix(opener)?.strip_suffix(closer);
    between("/*", "*/").or(between("{", "}")).unwrap_or(comment.trim_start_matches('/')).trim()
}
