//! The parser's position among the tokens. The `parse_` files add a method for each grammar rule.

use crate::error::{Checked, CompileError};
use crate::token::{Token, TokenKind};
use crate::tree::{Block, Name};

/// Without a limit, a program could nest deeply enough to overflow the parser's stack.
const DEEPEST_NESTING: usize = 10_000;

pub fn parse(tokens: &[Token]) -> Checked<Block> {
    Parser { tokens, position: 0, depth: 0 }.program()
}

pub struct Parser<'a> {
    tokens: &'a [Token],
    position: usize,
    depth: usize,
}

impl<'a> Parser<'a> {
    pub fn peek(&self) -> &'a Token {
        &self.tokens[self.position]
    }

    /// The kind of the token after the next.
    pub fn peek_second(&self) -> TokenKind {
        self.tokens.get(self.position + 1).map_or(TokenKind::EndOfFile, |token| token.kind)
    }

    /// Takes the next token, but never steps past the end of the file.
    pub fn advance(&mut self) -> &'a Token {
        let token = self.peek();
        if token.kind != TokenKind::EndOfFile {
            self.position += 1;
        }
        token
    }

    /// Takes the next token if it is of this kind.
    pub fn accept(&mut self, kind: TokenKind) -> bool {
        let found = self.peek().kind == kind;
        if found {
            self.advance();
        }
        found
    }

    /// Takes the next token, which must be of this kind.
    pub fn expect(&mut self, kind: TokenKind, wanted: &str) -> Checked<&'a Token> {
        if self.peek().kind != kind {
            return Err(self.expected(wanted));
        }
        Ok(self.advance())
    }

    pub fn name(&mut self) -> Checked<Name> {
        let token = self.expect(TokenKind::Name, "a name")?;
        Ok(Name { text: token.text.clone(), line: token.line })
    }

    pub fn number(&mut self) -> Checked<i32> {
        let TokenKind::Number(value) = self.peek().kind else {
            return Err(self.expected("a number"));
        };
        self.advance();
        Ok(value)
    }

    /// `item { separator item }`
    pub fn list<T>(&mut self, item: Rule<'a, T>, separator: TokenKind) -> Checked<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.accept(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// `"[" [ item { "," item } ] "]"`
    pub fn bracketed_list<T>(&mut self, item: Rule<'a, T>) -> Checked<Vec<T>> {
        self.expect(TokenKind::LeftBracket, "'['")?;
        if self.accept(TokenKind::RightBracket) {
            return Ok(Vec::new());
        }
        let items = self.list(item, TokenKind::Comma)?;
        self.expect(TokenKind::RightBracket, "',' or ']'")?;
        Ok(items)
    }

    /// Follows a rule that may lead back to the one being read.
    pub fn nested<T>(&mut self, rule: Rule<'a, T>) -> Checked<T> {
        if self.depth == DEEPEST_NESTING {
            return Err(CompileError::new(self.peek().line, "this is nested too deeply"));
        }
        self.depth += 1;
        let phrase = rule(self);
        self.depth -= 1;
        phrase
    }

    pub fn expected(&self, wanted: &str) -> CompileError {
        let token = self.peek();
        let found = match token.kind {
            TokenKind::EndOfFile => "the end of the file".to_string(),
            _ => format!("'{}'", token.text),
        };
        CompileError::new(token.line, format!("expected {wanted}, found {found}"))
    }
}

/// The method that reads one rule of the grammar.
pub type Rule<'a, T> = fn(&mut Parser<'a>) -> Checked<T>;
