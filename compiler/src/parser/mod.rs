//! The parser: builds the syntax tree by recursive descent, with a function for each rule.
//!
//! The rules for a program and its declarations are here, and the others in [`statements`] and
//! [`expressions`]. All are put together from [`combinators`], with the crate chumsky:
//!
//! | Written | Reads | Gives |
//! | --- | --- | --- |
//! | `a.then(b)` | `a`, then `b` | both |
//! | `a.ignore_then(b)`, `a.then_ignore(b)` | the same | only `b`; only `a` |
//! | `a.or(b)`, `choice((a, b, c))` | the first that fits | that one |
//! | `a.or_not()`, `a.repeated()` | `[ a ]`; `{ a }` | an option; a list |
//! | `node(a)` | `a` | the id of a new node of that kind |
//! | `separated(a, b)` | `a { b a }` | a list of the `a`s |
//! | `ahead(test)` | nothing, but only if the next token passes the test | |
//! | `rule(...)` | each `a` for which it calls `reader.parse(a)` | what it returns |
//!
//! Where a rule has many alternatives, the next token picks one. That is called predictive parsing.

mod combinators;
mod expressions;
mod statements;

use chumsky::extra::SimpleState;
use chumsky::prelude::*;
use enkel_source::Span;

pub use self::combinators::{Expected, Failure, NESTING_LIMIT, Nesting};
use self::combinators::{
    LEVELS_PER_CHECK, Parse, State, bracketed, expect, expect_name, list, missing, nested, rule,
    semicolon, span, token,
};
use self::expressions::{absent, bare_name, number};
use self::statements::statement;
use crate::ast::{Array, Block, Constant, Nodes, Procedure, Tree};
use crate::lexer::{Lexed, Token, TokenKind as T};
use crate::visit::with_stack;

/// Tokens that do not fit the grammar.
pub struct SyntaxErrors {
    /// The whole file.
    pub tokens: Vec<Token>,
    /// Where they do not fit, in order. There is at least one.
    pub failures: Vec<Failure>,
}

/// Builds a tree, whatever the tokens are.
pub fn parse(lexed: Lexed) -> (Tree, Option<SyntaxErrors>) {
    let Lexed { tokens, comments, symbols, strings } = lexed;
    let Attempt { block, period, nodes, failures } = attempt(&tokens, 0, false);
    let tree = Tree { block, period, comments, symbols, strings, nodes };
    let errors = if failures.is_empty() { None } else { Some(SyntaxErrors { tokens, failures }) };
    (tree, errors)
}

/// What the grammar makes of some tokens: the new parts of a [`Tree`], and the failures.
pub struct Attempt {
    pub block: Block,
    pub period: Span,
    pub nodes: Nodes,
    pub failures: Vec<Failure>,
}

/// Reads a program; if it `stops_early`, only as far as the first failure. Failures before token
/// number `quiet_until` do not count.
pub fn attempt(tokens: &[Token], quiet_until: usize, stops_early: bool) -> Attempt {
    let mut state = SimpleState(State { tokens, quiet_until, stops_early, ..State::default() });
    let result = with_stack(LEVELS_PER_CHECK, || program().parse_with_state(tokens, &mut state));
    let (block, period) = result.into_output().expect("a rule notes its failures and carries on");
    Attempt { block, period, nodes: state.0.nodes, failures: state.0.failures }
}

/// `program = block "."`
fn program<'t>() -> impl Parse<'t, (Block, Span)> {
    block().then(expect(T::Period)).then_ignore(expect(T::EndOfFile)).lazy()
}

/// ```text
/// block = [ "const" constant { "," constant } ";" ]
///         [ "array" array { "," array } ";" ]
///         [ "var" name { "," name } ";" ]
///         { procedure }
///         statement
/// ```
fn block<'t>() -> impl Parse<'t, Block> {
    rule(|reader| {
        Ok(Block {
            constants: reader.parse(section(T::Const, constant()))?,
            arrays: reader.parse(section(T::Array, array()))?,
            variables: reader.parse(section(T::Var, expect_name()))?,
            procedures: reader.parse(procedure().repeated().collect())?,
            body: reader.parse(statement())?,
        })
    })
}

/// `[ keyword item { "," item } ";" ]`
fn section<'t, Item>(keyword: T, item: impl Parse<'t, Item>) -> impl Parse<'t, Vec<Item>> {
    token(keyword)
        .ignore_then(list(item))
        .then_ignore(end_of_declaration())
        .or_not()
        .map(Option::unwrap_or_default)
}

/// `constant = name "=" ( [ "-" ] number | char )`
fn constant<'t>() -> impl Parse<'t, Constant> {
    let value_of = |kind| token(kind).map(|literal| literal.value.cast_signed());
    let number = value_of(T::Number).or(missing(Expected::Token(T::Number)).to(1));
    let negative = token(T::Minus).ignore_then(number).map(|value| -value);
    let value = choice((value_of(T::Char), negative, number));
    expect_name()
        .then_ignore(expect(T::Equal))
        .then(value.map_with(|value, e| (value, span(e))))
        .map(|(name, (value, value_span))| Constant { name, value, value_span })
}

/// `array = name ( "=" | ":" ) ( number | name )`
fn array<'t>() -> impl Parse<'t, Array> {
    expect_name()
        .then_ignore(token(T::Colon).ignored().or(expect(T::Equal).ignored()))
        .then(choice((number(), bare_name(), absent(Expected::Token(T::Number)))))
        .map(|(name, size)| Array { name, size })
}

/// `procedure = "procedure" name "[" [ name { "," name } ] "]" ";" block ";"`
fn procedure<'t>() -> impl Parse<'t, Procedure> {
    token(T::Procedure)
        .ignore_then(expect_name())
        .then(bracketed(list(expect_name())))
        .map_with(|(name, parameters), e| (span(e), name, parameters))
        .then_ignore(end_of_declaration())
        .then(nested(Nesting::Procedures, block()))
        .then_ignore(end_of_declaration())
        .map(|((heading, name, parameters), block)| Procedure { heading, name, parameters, block })
}

/// `";"`
fn end_of_declaration<'t>() -> impl Parse<'t, ()> {
    semicolon(|kind| matches!(kind, T::Array | T::Var | T::Procedure | T::Begin | T::EndOfFile))
}
