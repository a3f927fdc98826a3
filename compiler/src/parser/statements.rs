//! The rules for statements.

use chumsky::prelude::*;

use super::combinators::{
    Nesting, Rule, all, bracketed, expect, expect_name, nested, semicolon, span, token,
};
use super::expressions::{condition, expression, place};
use crate::ast::{Branch, Condition, Expression, Statement, StatementKind};
use crate::lexer::{Token, TokenKind as T};

/// `statement = [ assignment | call | begin | if | while | do | return | print | emit ]`
pub fn statement<'t>() -> Rule<'t, Statement> {
    let expression = expression();
    let condition = condition(expression.clone());
    recursive(|statement| {
        let inner = nested(Nesting::Statements, statement).boxed();
        choice((
            assignment(expression.clone()),
            call(expression.clone()),
            begin(inner.clone()),
            if_then(condition.clone(), inner.clone()),
            while_do(condition.clone(), inner.clone()),
            do_while(inner, condition),
            return_value(expression.clone()),
            output(expression),
            // This always fits, so it comes last.
            empty().map(|()| StatementKind::Empty),
        ))
        .map_with(|kind, e| Statement { kind, span: span(e) })
    })
    .boxed()
}

/// `place "is" expression`
fn assignment<'t>(expression: Rule<'t, Expression>) -> Rule<'t, StatementKind> {
    place(expression.clone())
        .then_ignore(expect(T::Is))
        .then(expression)
        .map(|(target, value)| StatementKind::Assign { target, value })
        .boxed()
}

/// `"call" name "[" [ expression { "," expression } ] "]"`
fn call<'t>(expression: Rule<'t, Expression>) -> Rule<'t, StatementKind> {
    token(T::Call)
        .ignore_then(expect_name())
        .then(bracketed(expression))
        .map(|(name, arguments)| StatementKind::Call { name, arguments })
        .boxed()
}

/// `"begin" statement { ";" statement } "end"`
fn begin<'t>(statement: Rule<'t, Statement>) -> Rule<'t, StatementKind> {
    token(T::Begin)
        .ignore_then(sequence(statement, T::End))
        .then(expect(T::End))
        .map(|(statements, end)| StatementKind::Begin { statements, end })
        .boxed()
}

/// `statement { ";" statement }`, up to the keyword that is its `closer`.
fn sequence<'t>(statement: Rule<'t, Statement>, closer: T) -> Rule<'t, Box<[Statement]>> {
    // These others stop it too, since there the closer must be missing.
    let stops = move |kind: T| kind == closer || matches!(kind, T::Procedure | T::EndOfFile);
    let goes_on = any().filter(move |next: &Token| !stops(next.kind)).rewind();
    let separator = goes_on.then(semicolon(move |kind| kind.starts_statement() || stops(kind)));
    all(statement.separated_by(separator)).boxed()
}

/// `"if" condition "then" statement [ "else" statement ]`
///
/// An `if` straight after `else` is read as one more branch, so that a long run does not nest.
fn if_then<'t>(
    condition: Rule<'t, Condition>,
    statement: Rule<'t, Statement>,
) -> Rule<'t, StatementKind> {
    let branch = token(T::If)
        .ignore_then(condition)
        .then_ignore(expect(T::Then))
        .then(statement.clone())
        .map(|(condition, body)| Branch { condition, body });
    all(branch.separated_by(token(T::Else)).at_least(1))
        .then(token(T::Else).ignore_then(statement.map(Box::new)).or_not())
        .map(|(branches, otherwise)| StatementKind::If { branches, otherwise })
        .boxed()
}

/// `"while" condition "do" statement`
fn while_do<'t>(
    condition: Rule<'t, Condition>,
    statement: Rule<'t, Statement>,
) -> Rule<'t, StatementKind> {
    token(T::While)
        .ignore_then(condition.map(Box::new))
        .then_ignore(expect(T::Do))
        .then(statement.map(Box::new))
        .map(|(condition, body)| StatementKind::While { condition, body })
        .boxed()
}

/// `"do" statement "while" condition`
fn do_while<'t>(
    statement: Rule<'t, Statement>,
    condition: Rule<'t, Condition>,
) -> Rule<'t, StatementKind> {
    token(T::Do)
        .ignore_then(statement.map(Box::new))
        .then_ignore(expect(T::While))
        .then(condition.map(Box::new))
        .map(|(body, condition)| StatementKind::DoWhile { body, condition })
        .boxed()
}

/// `"return" [ expression ]`
fn return_value<'t>(expression: Rule<'t, Expression>) -> Rule<'t, StatementKind> {
    let value_follows = any().filter(|next: &Token| next.kind.starts_expression()).rewind();
    token(T::Return)
        .ignore_then(value_follows.ignore_then(expression).or_not())
        .map(StatementKind::Return)
        .boxed()
}

/// `"print" expression | "emit" expression`
fn output<'t>(expression: Rule<'t, Expression>) -> Rule<'t, StatementKind> {
    let print = token(T::Print).ignore_then(expression.clone()).map(StatementKind::Print);
    let emit = token(T::Emit).ignore_then(expression).map(StatementKind::Emit);
    print.or(emit).boxed()
}
