//! The parser: recursive descent, with a method for each rule of the grammar.

use crate::error::CompileError;
use crate::lexer::{Token, TokenKind};
use crate::tree::{Expression, Program, Statement, StatementKind};

/// Without a limit, a program could nest deeply enough to overflow the parser's stack.
const DEEPEST_NESTING: usize = 1000;

type Parsed<T> = Result<T, CompileError>;

pub fn parse(tokens: &[Token]) -> Parsed<Program> {
    let mut parser = Parser {
        tokens,
        position: 0,
        depth: 0,
    };
    parser.program()
}

struct Parser<'a> {
    tokens: &'a [Token],
    position: usize,
    depth: usize,
}

impl<'a> Parser<'a> {
    /// `program = statement "."`
    fn program(&mut self) -> Parsed<Program> {
        let body = self.statement()?;
        self.expect(TokenKind::Dot, "'.'")?;
        self.expect(TokenKind::EndOfFile, "nothing after the final '.'")?;
        Ok(Program { body })
    }

    /// `statement = "print" factor | "emit" factor | compound`
    fn statement(&mut self) -> Parsed<Statement> {
        let line = self.peek().line;
        let kind = match self.peek().kind {
            TokenKind::Print => {
                self.advance();
                StatementKind::Print(self.factor()?)
            }
            TokenKind::Emit => {
                self.advance();
                StatementKind::Emit(self.factor()?)
            }
            TokenKind::Begin => self.compound()?,
            _ => return Err(self.expected("a statement")),
        };
        Ok(Statement { line, kind })
    }

    /// `compound = "begin" statement { ";" statement } "end"`
    fn compound(&mut self) -> Parsed<StatementKind> {
        let line = self.expect(TokenKind::Begin, "'begin'")?.line;
        self.depth += 1;
        if self.depth > DEEPEST_NESTING {
            return Err(CompileError::new(line, "this is nested too deeply"));
        }
        let mut statements = vec![self.statement()?];
        while self.accept(TokenKind::Semicolon) {
            statements.push(self.statement()?);
        }
        self.expect(TokenKind::End, "';' or 'end'")?;
        self.depth -= 1;
        Ok(StatementKind::Compound(statements))
    }

    /// `factor = number`
    fn factor(&mut self) -> Parsed<Expression> {
        match self.peek().kind {
            TokenKind::Number(value) => {
                self.advance();
                Ok(Expression::Number(value))
            }
            _ => Err(self.expected("a number")),
        }
    }

    fn peek(&self) -> &'a Token {
        &self.tokens[self.position]
    }

    /// Takes the next token, but never steps past the end of the file.
    fn advance(&mut self) -> &'a Token {
        let token = self.peek();
        if token.kind != TokenKind::EndOfFile {
            self.position += 1;
        }
        token
    }

    /// Takes the next token if it is of this kind.
    fn accept(&mut self, kind: TokenKind) -> bool {
        let found = self.peek().kind == kind;
        if found {
            self.advance();
        }
        found
    }

    /// Takes the next token, which must be of this kind.
    fn expect(&mut self, kind: TokenKind, wanted: &str) -> Parsed<&'a Token> {
        if self.peek().kind != kind {
            return Err(self.expected(wanted));
        }
        Ok(self.advance())
    }

    fn expected(&self, wanted: &str) -> CompileError {
        let token = self.peek();
        let found = match token.kind {
            TokenKind::EndOfFile => "the end of the file".to_string(),
            _ => format!("'{}'", token.text),
        };
        CompileError::new(token.line, format!("expected {wanted}, found {found}"))
    }
}
