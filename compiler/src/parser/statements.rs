//! The rules for statements.

use chumsky::prelude::*;

use super::combinators::{
    Nesting, Parse, ahead, bracketed, expect, expect_name, nested, next, rule, semicolon,
    separated, span, token,
};
use super::expressions::{condition, expression, place};
use crate::ast::{Branch, List, Statement, StatementId, StatementKind};
use crate::lexer::TokenKind as T;

/// `statement = [ assignment | call | begin | if | while | do | return | print | emit ]`
pub fn statement<'t>() -> impl Parse<'t, StatementId> {
    rule(|reader| match next(reader) {
        T::Name => reader.parse(node(assignment())),
        T::Call => reader.parse(node(call())),
        T::Begin => reader.parse(node(begin())),
        T::If => reader.parse(node(if_then())),
        T::While => reader.parse(node(while_do())),
        T::Do => reader.parse(node(do_while())),
        T::Return => reader.parse(node(return_value())),
        T::Print | T::Emit => reader.parse(node(output())),
        _ => reader.parse(node(empty().to(StatementKind::Empty))),
    })
}

/// Puts what a rule has read into the tree.
fn node<'t>(kind: impl Parse<'t, StatementKind>) -> impl Parse<'t, StatementId> {
    kind.map_with(|kind, e| {
        let span = span(e);
        e.state().nodes.statements.add(Statement { kind, span })
    })
}

/// A statement within another.
fn inner<'t>() -> impl Parse<'t, StatementId> {
    nested(Nesting::Statements, statement())
}

/// `place "is" expression`
fn assignment<'t>() -> impl Parse<'t, StatementKind> {
    place()
        .then_ignore(expect(T::Is))
        .then(expression())
        .map(|(target, value)| StatementKind::Assign { target, value })
}

/// `"call" name "[" [ expression { "," expression } ] "]"`
fn call<'t>() -> impl Parse<'t, StatementKind> {
    token(T::Call)
        .ignore_then(expect_name())
        .then(bracketed(separated(expression(), token(T::Comma))))
        .map(|(name, arguments)| StatementKind::Call { name, arguments })
}

/// `"begin" statement { ";" statement } "end"`
fn begin<'t>() -> impl Parse<'t, StatementKind> {
    token(T::Begin)
        .ignore_then(sequence(T::End))
        .then(expect(T::End))
        .map(|(statements, end)| StatementKind::Begin { statements, end })
}

/// `statement { ";" statement }`, up to the keyword that is its `closer`.
fn sequence<'t>(closer: T) -> impl Parse<'t, List<StatementId>> {
    // These others stop it too, since there the closer must be missing.
    let stops = move |kind: T| kind == closer || matches!(kind, T::Procedure | T::EndOfFile);
    let goes_on = ahead(move |kind| !stops(kind));
    let separator = goes_on.then(semicolon(move |kind| kind.starts_statement() || stops(kind)));
    separated(inner(), separator)
}

/// `"if" condition "then" statement [ "else" statement ]`
///
/// An `if` straight after `else` is read as one more branch, so that a long run does not nest.
fn if_then<'t>() -> impl Parse<'t, StatementKind> {
    let branch = token(T::If)
        .ignore_then(condition())
        .then_ignore(expect(T::Then))
        .then(inner())
        .map(|(condition, body)| Branch { condition, body });
    separated(branch, token(T::Else).then(ahead(|kind| kind == T::If)))
        .then(token(T::Else).ignore_then(inner()).or_not())
        .map(|(branches, otherwise)| StatementKind::If { branches, otherwise })
}

/// `"while" condition "do" statement`
fn while_do<'t>() -> impl Parse<'t, StatementKind> {
    token(T::While)
        .ignore_then(condition())
        .then_ignore(expect(T::Do))
        .then(inner())
        .map(|(condition, body)| StatementKind::While { condition, body })
}

/// `"do" statement "while" condition`
fn do_while<'t>() -> impl Parse<'t, StatementKind> {
    token(T::Do)
        .ignore_then(inner())
        .then_ignore(expect(T::While))
        .then(condition())
        .map(|(body, condition)| StatementKind::DoWhile { body, condition })
}

/// `"return" [ expression ]`
fn return_value<'t>() -> impl Parse<'t, StatementKind> {
    token(T::Return)
        .ignore_then(ahead(T::starts_expression).ignore_then(expression()).or_not())
        .map(StatementKind::Return)
}

/// `"print" expression | "emit" expression`
fn output<'t>() -> impl Parse<'t, StatementKind> {
    let print = token(T::Print).ignore_then(expression()).map(StatementKind::Print);
    let emit = token(T::Emit).ignore_then(expression()).map(StatementKind::Emit);
    print.or(emit)
}
