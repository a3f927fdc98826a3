//! The lexer: text in, tokens out. Comments are set aside, and literals get their values.

mod literals;
mod symbols;
mod token;

use enkel_source::{Diagnostic, Source, Span};
use logos::Logos;

use self::symbols::Interner;
pub use self::symbols::{Symbol, Symbols};
pub use self::token::{SPELLINGS, Token, TokenKind};
use crate::report::Report;

/// A file as the lexer sees it.
pub struct Lexed {
    /// What the parser reads. The last is [`TokenKind::EndOfFile`].
    pub tokens: Vec<Token>,
    /// Where the comments are.
    pub comments: Vec<Span>,
    /// The spelling of each name.
    pub symbols: Symbols,
    /// The bytes of each string.
    pub strings: Vec<Vec<u8>>,
    /// The end of each token after which an unclosed literal or comment may have swallowed others.
    pub swallowed: Vec<u32>,
}

/// Splits `source` into tokens. A faulty literal is reported, and still becomes a token.
pub fn lex(source: &Source, report: &mut Report) -> Lexed {
    let mut tokens: Vec<Token> = Vec::new();
    let (mut comments, mut strings, mut swallowed) = (Vec::new(), Vec::new(), Vec::new());
    let mut names = Interner::new();
    for (kind, range) in TokenKind::lexer(source.text()).spanned() {
        let kind = kind.unwrap_or(TokenKind::Foreign);
        let span = Span::from(range);
        let text = source.slice(span);
        let value = match kind {
            TokenKind::Name => Ok(names.intern(text).0),
            TokenKind::Number => literals::number(text, span),
            TokenKind::Char => literals::char(text, span),
            TokenKind::String => literals::string(text, span).map(|bytes| {
                strings.push(bytes);
                strings.len() as u32 - 1
            }),
            TokenKind::Comment => check_closed(text, span).map(|()| 0),
            _ => Ok(0),
        };
        // 1 is a harmless value for a faulty literal, even as a divisor or an array's size.
        let (kind, value) = value.map(|value| (kind, value)).unwrap_or_else(|error| {
            match kind {
                TokenKind::Comment => swallowed.push(end_of(&tokens)),
                TokenKind::Char | TokenKind::String if !text.ends_with(['"', '\'', '”', '’']) =>
                {
                    swallowed.push(span.end);
                }
                _ => {}
            }
            report.add(*error);
            (if kind == TokenKind::String { TokenKind::Char } else { kind }, 1)
        });
        match kind {
            TokenKind::Comment => comments.push(span),
            _ => tokens.push(Token { kind, value, span }),
        }
    }
    let end = end_of(&tokens);
    tokens.push(Token { kind: TokenKind::EndOfFile, value: 0, span: Span { start: end, end } });
    Lexed { tokens, comments, symbols: names.finish(), strings, swallowed }
}

fn end_of(tokens: &[Token]) -> u32 {
    tokens.last().map_or(0, |last| last.span.end)
}

fn check_closed(comment: &str, span: Span) -> Result<(), Box<Diagnostic>> {
    let unclosed = [("/*", "*/"), ("{", "}")].into_iter().find(|(opener, closer)| {
        comment.strip_prefix(opener).is_some_and(|rest| !rest.ends_with(closer))
    });
    let Some((opener, closer)) = unclosed else { return Ok(()) };
    let error = Diagnostic::error("E0101", "this comment is never closed")
        .at(Span { start: span.start, end: span.start + opener.len() as u32 })
        .with_label("everything from here on is a comment")
        .with_help(format!("a comment that opens with `{opener}` closes with `{closer}`"));
    Err(error.into())
}
