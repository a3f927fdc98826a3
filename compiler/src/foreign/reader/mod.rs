//! A lenient recursive-descent parser, whose grammar is the union of those of all the languages.
//!
//! A line end may stand for a `;`, and braces or indentation for `begin` and `end`.

mod bodies;
mod choices;
mod declarations;
mod expressions;
mod literals;
mod loops;
mod operands;
mod routines;
mod statements;

use enkel_source::{Source, Span};

use super::scanner::{Kind, Token};
use super::tree::{Name, Statement};
use super::{Dialect, Doubt, Result};

/// How deep the tree may be. Every later pass recurses over it.
const DEEPEST: usize = 80;

/// These are never a name or the start of a value.
const KEYWORDS: &str = "begin end if then else elif while do var const procedure return is and or \
                        xor until array";

/// The program's statements, with its declarations among them, and what was unclear.
pub fn read(
    source: &Source,
    tokens: &[Token],
    dialect: Dialect,
) -> Result<(Vec<Statement>, Vec<Doubt>)> {
    let mut reader = Reader::new(source, tokens, dialect);
    let program = reader.program()?;
    Ok((program, reader.doubts))
}

struct Reader<'a> {
    source: &'a Source,
    tokens: &'a [Token<'a>],
    dialect: Dialect,
    /// The index of the next token.
    at: usize,
    depth: usize,
    /// How many more `end`s the file has than things that need one.
    spare_ends: isize,
    /// What the statement at hand is directly a part of.
    within: Within,
    /// Whether, in the expression at hand, `and` and `or` join conditions, as they do in Python.
    words_are_logical: bool,
    doubts: Vec<Doubt>,
}

/// What else an `else` could belong to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Within {
    Block,
    If,
    Case,
}

impl<'a> Reader<'a> {
    fn new(source: &'a Source, tokens: &'a [Token<'a>], dialect: Dialect) -> Reader<'a> {
        let count = |keys| tokens.iter().filter(|it| it.is(keys)).count().cast_signed();
        Reader {
            source,
            tokens,
            dialect,
            at: 0,
            depth: 0,
            spare_ends: count("end") - count("begin"),
            within: Within::Block,
            words_are_logical: false,
            doubts: Vec::new(),
        }
    }

    fn peek(&self) -> &'a Token<'a> {
        self.ahead(0)
    }

    fn ahead(&self, count: usize) -> &'a Token<'a> {
        &self.tokens[(self.at + count).min(self.tokens.len() - 1)]
    }

    fn previous(&self) -> &'a Token<'a> {
        &self.tokens[self.at.saturating_sub(1)]
    }

    /// Whether the next token is one of `keys`, which are parted by spaces.
    fn sees(&self, keys: &str) -> bool {
        self.peek().is(keys)
    }

    /// The same, if it also goes on with the line.
    fn sees_on_line(&self, keys: &str) -> bool {
        self.sees(keys) && !self.peek().starts_line
    }

    fn advance(&mut self) -> &'a Token<'a> {
        let token = self.peek();
        self.at = (self.at + 1).min(self.tokens.len() - 1);
        token
    }

    fn accept(&mut self, keys: &str) -> bool {
        self.sees(keys) && self.advance().kind != Kind::End
    }

    fn expect(&mut self, keys: &str) -> Result<Span> {
        if self.sees(keys) { Ok(self.advance().span) } else { self.stuck() }
    }

    fn stuck<T>(&self) -> Result<T> {
        Err(Doubt::mistake(self.peek().span))
    }

    fn refuse<T>(&self, reason: &'static str) -> Result<T> {
        Err(Doubt::about(self.peek().span, reason))
    }

    /// From the start of `first` to the end of the latest token.
    fn since(&self, first: Span) -> Span {
        Span { start: first.start, end: self.previous().span.end.max(first.start) }
    }

    fn is_name(&self, token: &Token) -> bool {
        token.kind == Kind::Word && !token.is(KEYWORDS)
    }

    fn name(&mut self) -> Result<Name> {
        // In a file that is all in another language, enkel0's own keywords are free.
        let is_free = self.dialect.is_pure && self.sees("is and or xor array");
        if !self.is_name(self.peek()) && !is_free {
            return self.stuck();
        }
        let token = self.advance();
        Ok(Name { text: token.text.to_owned(), span: token.span })
    }

    /// `item { "," item }`
    fn list<T>(&mut self, item: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.accept(",") {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Reads `rule` one level deeper. The rule may go deeper still, with [`Reader::deepen`].
    fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let depth = self.depth;
        self.deepen()?;
        let result = rule(self);
        self.depth = depth;
        result
    }

    fn deepen(&mut self) -> Result<()> {
        self.depth += 1;
        if self.depth > DEEPEST { self.refuse("this is nested too deep") } else { Ok(()) }
    }
}
