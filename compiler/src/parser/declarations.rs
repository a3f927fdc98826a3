//! The rules for a program, its blocks and their declarations.

use chumsky::prelude::*;
use enkel_source::Span;

use super::expressions::{bare_name, number};
use super::statements::statement;
use super::tools::{
    Expected, Nesting, Parse, Rule, all, bracketed, expect, expect_name, list, missing, nested,
    semicolon, span, token,
};
use crate::ast::{Array, Block, Constant, Expression, ExpressionKind, Procedure};
use crate::lexer::TokenKind as T;

/// `program = block "."`
pub fn program<'t>() -> Rule<'t, (Block, Span)> {
    block().then(expect(T::Period)).then_ignore(expect(T::EndOfFile)).lazy().boxed()
}

/// ```text
/// block = [ "const" constant { "," constant } ";" ]
///         [ "array" array { "," array } ";" ]
///         [ "var" name { "," name } ";" ]
///         { procedure }
///         statement
/// ```
fn block<'t>() -> Rule<'t, Block> {
    recursive(|block| {
        group((
            section(T::Const, constant()),
            section(T::Array, array()),
            section(T::Var, expect_name()),
            all(procedure(block).repeated()),
            statement(),
        ))
        .map(|(constants, arrays, variables, procedures, body)| Block {
            constants,
            arrays,
            variables,
            procedures,
            body,
        })
    })
    .boxed()
}

/// `[ keyword item { "," item } ";" ]`
fn section<'t, Item: 't>(keyword: T, item: impl Parse<'t, Item>) -> Rule<'t, Box<[Item]>> {
    token(keyword)
        .ignore_then(list(item))
        .then_ignore(end_of_declaration())
        .or_not()
        .map(Option::unwrap_or_default)
        .boxed()
}

/// `constant = name "=" ( [ "-" ] number | char )`
fn constant<'t>() -> Rule<'t, Constant> {
    let value_of = |kind| token(kind).map(|literal| literal.value.cast_signed());
    let number = value_of(T::Number).or(missing(Expected::Token(T::Number)).to(1));
    let negative = token(T::Minus).ignore_then(number.clone()).map(|value| -value);
    let value = choice((value_of(T::Char), negative, number));
    expect_name()
        .then_ignore(expect(T::Equal))
        .then(value.map_with(|value, e| (value, span(e))))
        .map(|(name, (value, value_span))| Constant { name, value, value_span })
        .boxed()
}

/// `array = name ( "=" | ":" ) ( number | name )`
fn array<'t>() -> Rule<'t, Array> {
    let no_size = missing(Expected::Token(T::Number))
        .map(|span| Expression { kind: ExpressionKind::Missing, span });
    expect_name()
        .then_ignore(token(T::Colon).ignored().or(expect(T::Equal).ignored()))
        .then(choice((number(), bare_name(), no_size)))
        .map(|(name, size)| Array { name, size })
        .boxed()
}

/// `procedure = "procedure" name "[" [ name { "," name } ] "]" ";" block ";"`
fn procedure<'t>(block: impl Parse<'t, Block>) -> Rule<'t, Procedure> {
    token(T::Procedure)
        .ignore_then(expect_name())
        .then(bracketed(expect_name()))
        .map_with(|(name, parameters), e| (span(e), name, parameters))
        .then_ignore(end_of_declaration())
        .then(nested(Nesting::Procedures, block))
        .then_ignore(end_of_declaration())
        .map(|((heading, name, parameters), block)| Procedure { heading, name, parameters, block })
        .boxed()
}

/// `";"`
fn end_of_declaration<'t>() -> Rule<'t, ()> {
    semicolon(|kind| matches!(kind, T::Array | T::Var | T::Procedure | T::Begin | T::EndOfFile))
        .boxed()
}
