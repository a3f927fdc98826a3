//! The tokens and comments of a file, sorted into the classes that get a colour.

use enkel_source::{Source, Span};

use super::symbols::Symbol;
use crate::lexer::{self, SPELLINGS, TokenKind};

/// A word, sign, literal or comment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Token {
    /// What sort of token it is.
    pub class: TokenClass,
    /// Where it stands.
    pub span: Span,
    /// For a name with a meaning, its index in [`Analysis::symbols`](super::analysis::Analysis::symbols).
    pub symbol: Option<usize>,
}

/// The sorts of token that a reader tells apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TokenClass {
    /// A reserved word, such as `begin` or `and`.
    Keyword,
    /// Any other word.
    Name,
    /// `42`
    Number,
    /// `'a'`
    Char,
    /// `"text"`
    String,
    /// An operator or a punctuation mark.
    Sign,
    /// A comment in any of the three styles.
    Comment,
    /// Text that has no meaning in enkel0, such as `:=`.
    Invalid,
}

impl TokenClass {
    /// The word for it in `enkelc --emit tokens`.
    pub fn name(self) -> &'static str {
        match self {
            TokenClass::Keyword => "keyword",
            TokenClass::Name => "name",
            TokenClass::Number => "number",
            TokenClass::Char => "char",
            TokenClass::String => "string",
            TokenClass::Sign => "symbol",
            TokenClass::Comment => "comment",
            TokenClass::Invalid => "invalid",
        }
    }

    pub(crate) fn of(kind: TokenKind) -> TokenClass {
        match kind {
            TokenKind::Name => TokenClass::Name,
            TokenKind::Number => TokenClass::Number,
            TokenKind::Char => TokenClass::Char,
            TokenKind::String => TokenClass::String,
            TokenKind::Comment => TokenClass::Comment,
            TokenKind::Foreign => TokenClass::Invalid,
            _ if kind.is_keyword() => TokenClass::Keyword,
            _ => TokenClass::Sign,
        }
    }
}

/// The reserved words.
pub fn keywords() -> impl Iterator<Item = &'static str> {
    SPELLINGS.iter().filter(|(kind, _)| kind.is_keyword()).map(|&(_, spelling)| spelling)
}

/// The tokens and comments of `source`, with no symbols yet.
pub fn tokens(source: &Source) -> Vec<Token> {
    let (lexed, _) = lexer::lex(source);
    let mut tokens: Vec<Token> = (lexed.tokens.iter())
        .filter(|token| token.kind != TokenKind::EndOfFile)
        .map(|token| (token.kind, token.span))
        .chain(lexed.comments.iter().map(|&span| (TokenKind::Comment, span)))
        .map(|(kind, span)| Token { class: TokenClass::of(kind), span, symbol: None })
        .collect();
    tokens.sort_by_key(|token| token.span);
    tokens
}

/// Tells each name which of `symbols` it stands for. The symbols forget the places where recovery
/// only supposed a name.
pub fn link(tokens: &mut [Token], symbols: &mut [Symbol]) {
    for (index, symbol) in symbols.iter_mut().enumerate() {
        let mut claim = |span: &Span| {
            let found = tokens.binary_search_by_key(span, |token| token.span).ok();
            let name = found.filter(|&at| tokens[at].class == TokenClass::Name);
            name.inspect(|&at| tokens[at].symbol = Some(index)).is_some()
        };
        symbol.definition = symbol.definition.filter(&mut claim);
        symbol.uses.retain(claim);
    }
}
