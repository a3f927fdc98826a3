//! The lexer: cuts the text into tokens, sets the comments aside, and gives literals their values.

mod symbols;
mod token;

use enkel_source::words::composed;
use enkel_source::{Source, Span};
use logos::{Lexer, Logos};

use self::symbols::Interner;
pub use self::symbols::{Symbol, Symbols};
pub use self::token::{SPELLINGS, Token, TokenKind};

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
}

/// A faulty literal or comment.
#[derive(Debug)]
pub struct LexicalError {
    /// The whole of it.
    pub span: Span,
    /// What is wrong with it.
    pub flaw: Flaw,
}

/// What can be wrong with a literal or a comment.
#[derive(Clone, Copy, Debug)]
pub enum Flaw {
    /// A fraction, a hexadecimal number, or one above `i32::MAX`.
    BadNumber,
    /// A char that is `length` bytes long.
    NotOneByte { length: usize },
    /// The backslash at this `offset` in the literal stands before a `letter` that means nothing.
    UnknownEscape { offset: usize, letter: char },
    /// Curly quotes in place of this `quote`.
    CurlyQuotes { quote: char },
    /// The line ends before the second `quote`.
    UnclosedQuote { quote: char },
    /// The file ends before the `closer`.
    UnclosedComment { opener: &'static str, closer: &'static str },
}

/// Splits `source` into tokens. A faulty literal is an error, and still becomes a token.
pub fn lex(source: &Source) -> (Lexed, Vec<LexicalError>) {
    let mut tokens: Vec<Token> = Vec::new();
    let (mut comments, mut strings, mut errors) = (Vec::new(), Vec::new(), Vec::new());
    let mut names = Interner::new();
    let mut automaton = TokenKind::lexer(source.text());
    while let Some(kind) = next(&mut automaton) {
        let kind = kind.unwrap_or(TokenKind::Foreign);
        let (span, text) = (Span::from(automaton.span()), automaton.slice());
        let value = match kind {
            TokenKind::Name => Ok(names.intern(text).0),
            TokenKind::Number => number(text),
            TokenKind::Char => char(text),
            TokenKind::String => string(text, &mut strings),
            TokenKind::Comment => {
                comments.push(span);
                if let Some(flaw) = flaw_in_comment(text) {
                    errors.push(LexicalError { span, flaw });
                }
                continue;
            }
            _ => Ok(0),
        };
        match value {
            Ok(value) => tokens.push(Token { kind, value, span }),
            Err(flaw) => {
                errors.push(LexicalError { span, flaw });
                // 1 is a harmless value to carry on with, even as a divisor or an array's size.
                let kind = if kind == TokenKind::String { TokenKind::Char } else { kind };
                tokens.push(Token { kind, value: 1, span });
            }
        }
    }
    let end = tokens.last().map_or(0, |last| last.span.end);
    tokens.push(Token { kind: TokenKind::EndOfFile, value: 0, span: Span { start: end, end } });
    (Lexed { tokens, comments, symbols: names.finish(), strings }, errors)
}

/// The automaton skips white space too, but takes as long over one blank as over a token.
fn next(automaton: &mut Lexer<'_, TokenKind>) -> Option<Result<TokenKind, ()>> {
    automaton.bump(automaton.remainder().bytes().take_while(u8::is_ascii_whitespace).count());
    automaton.next()
}

fn number(text: &str) -> Result<u32, Flaw> {
    match text.parse::<i32>() {
        Ok(value) => Ok(value.cast_unsigned()),
        Err(_) => Err(Flaw::BadNumber),
    }
}

fn char(text: &str) -> Result<u32, Flaw> {
    let bytes = between_quotes(text, '\'')?;
    match bytes[..] {
        [byte] => Ok(byte.into()),
        _ => Err(Flaw::NotOneByte { length: bytes.len() }),
    }
}

/// Adds a string to `strings`, and gives its index there.
fn string(text: &str, strings: &mut Vec<Vec<u8>>) -> Result<u32, Flaw> {
    strings.push(between_quotes(text, '"')?);
    Ok(strings.len() as u32 - 1)
}

/// The UTF-8 bytes that a char or a string stands for.
fn between_quotes(text: &str, quote: char) -> Result<Vec<u8>, Flaw> {
    if !text.starts_with(quote) {
        return Err(Flaw::CurlyQuotes { quote });
    }
    if let Some(plain) = text[1..].strip_suffix(quote)
        && plain.is_ascii()
        && !plain.contains('\\')
    {
        return Ok(plain.into());
    }
    let mut content = String::with_capacity(text.len());
    let mut characters = text.char_indices().skip(1);
    while let Some((offset, character)) = characters.next() {
        if character == quote {
            return Ok(composed(&content).as_bytes().into());
        } else if character == '\\' {
            let (_, letter) = characters.next().unwrap_or((offset, ' '));
            content.push(match letter {
                'n' => '\n',
                'r' => '\r',
                't' => '\t',
                '0' => '\0',
                '\\' | '\'' | '"' => letter,
                _ => return Err(Flaw::UnknownEscape { offset, letter }),
            });
        } else {
            content.push(character);
        }
    }
    Err(Flaw::UnclosedQuote { quote })
}

fn flaw_in_comment(text: &str) -> Option<Flaw> {
    for (opener, closer) in [("/*", "*/"), ("{", "}")] {
        if let Some(rest) = text.strip_prefix(opener)
            && !rest.ends_with(closer)
        {
            return Some(Flaw::UnclosedComment { opener, closer });
        }
    }
    None
}
