//! The lexer: it cuts source text into tokens, and drops spaces and comments.

use crate::error::{Checked, CompileError};
use crate::token::{Token, TokenKind, KEYWORDS, SIGNS};

/// Gives all the tokens. The last is `EndOfFile`.
pub fn lex(source: &str) -> Checked<Vec<Token>> {
    let mut lexer = Lexer { rest: source, line: 1 };
    let mut tokens = Vec::new();
    loop {
        let token = lexer.token()?;
        let is_last = token.kind == TokenKind::EndOfFile;
        tokens.push(token);
        if is_last {
            return Ok(tokens);
        }
    }
}

struct Lexer<'a> {
    /// The source that has not been read yet.
    rest: &'a str,
    line: usize,
}

impl<'a> Lexer<'a> {
    fn token(&mut self) -> Checked<Token> {
        self.skip_spaces_and_comments()?;
        match self.rest.chars().next() {
            None => Ok(self.new_token(TokenKind::EndOfFile, "")),
            Some('0'..='9') => self.number(),
            Some('a'..='z' | 'A'..='Z') => Ok(self.word()),
            Some(first) => self.sign(first),
        }
    }

    /// `number = digit { digit }`
    fn number(&mut self) -> Checked<Token> {
        let text = self.take_while(|c| c.is_ascii_digit());
        match text.parse() {
            Ok(value) => Ok(self.new_token(TokenKind::Number(value), text)),
            Err(_) => Err(CompileError::new(self.line, "this number is too large")),
        }
    }

    /// `word = letter { letter | digit | "_" }`
    fn word(&mut self) -> Token {
        let text = self.take_while(|c| c.is_ascii_alphanumeric() || c == '_');
        for &(keyword, kind) in KEYWORDS {
            if text == keyword {
                return self.new_token(kind, text);
            }
        }
        self.new_token(TokenKind::Name, text)
    }

    fn sign(&mut self, first: char) -> Checked<Token> {
        for &(sign, kind) in SIGNS {
            if self.accept(sign) {
                return Ok(self.new_token(kind, sign));
            }
        }
        let message = format!("unexpected character {first:?}");
        Err(CompileError::new(self.line, message))
    }

    fn skip_spaces_and_comments(&mut self) -> Checked<()> {
        loop {
            self.take_while(|c| matches!(c, ' ' | '\t' | '\r' | '\n'));
            if self.accept("//") {
                self.take_while(|c| c != '\n');
            } else if self.accept("/*") {
                self.skip_block_comment()?;
            } else {
                return Ok(());
            }
        }
    }

    fn skip_block_comment(&mut self) -> Checked<()> {
        let Some(length) = self.rest.find("*/") else {
            return Err(CompileError::new(self.line, "this comment is never closed"));
        };
        self.take(length + "*/".len());
        Ok(())
    }

    fn new_token(&self, kind: TokenKind, text: &str) -> Token {
        Token { kind, text: text.to_string(), line: self.line }
    }

    /// Steps over this many bytes, and counts the lines in them.
    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        self.line += taken.matches('\n').count();
        taken
    }

    fn take_while(&mut self, fits: impl Fn(char) -> bool) -> &'a str {
        let length = self.rest.find(|c| !fits(c)).unwrap_or(self.rest.len());
        self.take(length)
    }

    /// Steps over `text` if it comes next.
    fn accept(&mut self, text: &str) -> bool {
        let found = self.rest.starts_with(text);
        if found {
            self.take(text.len());
        }
        found
    }
}
