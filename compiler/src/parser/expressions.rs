//! The rules for conditions and expressions.

use chumsky::prelude::*;

use super::combinators::{
    Expected, Nesting, Parse, Rule, all, expect, missing, name, nested, span, token,
};
use crate::ast::{Condition, Expression, ExpressionKind, Operation, Operator, Place};
use crate::lexer::{Token, TokenKind as T};

/// `condition = expression [ ( "=" | "#" | "<" | "<=" | ">" | ">=" ) expression ]`
pub fn condition<'t>(expression: Rule<'t, Expression>) -> Rule<'t, Condition> {
    let operator = select! {
        Token { kind: T::Equal, .. } => Operator::Equal,
        Token { kind: T::Hash, .. } => Operator::NotEqual,
        Token { kind: T::Less, .. } => Operator::Less,
        Token { kind: T::LessEqual, .. } => Operator::LessEqual,
        Token { kind: T::Greater, .. } => Operator::Greater,
        Token { kind: T::GreaterEqual, .. } => Operator::GreaterEqual,
    };
    (expression.clone())
        .then(operation(operator, expression).or_not())
        .map_with(|(left, comparison), e| Condition { left, comparison, span: span(e) })
        .boxed()
}

/// `expression = [ "-" ] term { ( "+" | "-" | "or" | "xor" ) term }`
pub fn expression<'t>() -> Rule<'t, Expression> {
    recursive(|expression| {
        let operator = select! {
            Token { kind: T::Plus, .. } => Operator::Add,
            Token { kind: T::Minus, .. } => Operator::Subtract,
            Token { kind: T::Or, .. } => Operator::Or,
            Token { kind: T::Xor, .. } => Operator::Xor,
        };
        let term = term(factor(expression));
        let first = negated(term.clone()).or(term.clone());
        chain(first, operation(operator, term))
    })
    .boxed()
}

/// `term = factor { ( "*" | "/" | "%" | "and" ) factor }`
fn term<'t>(factor: impl Parse<'t, Expression>) -> Rule<'t, Expression> {
    let operator = select! {
        Token { kind: T::Star, .. } => Operator::Multiply,
        Token { kind: T::Slash, .. } => Operator::Divide,
        Token { kind: T::Percent, .. } => Operator::Remainder,
        Token { kind: T::And, .. } => Operator::And,
    };
    chain(factor.clone(), operation(operator, factor)).boxed()
}

/// `factor = place | number | char | string | "(" expression ")" | "-" factor`
fn factor<'t>(expression: impl Parse<'t, Expression>) -> Rule<'t, Expression> {
    recursive(|factor| {
        choice((
            place(expression.clone()).map(read),
            number(),
            quoted(),
            parenthesised(expression),
            negated(nested(Nesting::Expressions, factor)),
            missing(Expected::Value).map(|span| Expression { kind: ExpressionKind::Missing, span }),
        ))
    })
    .boxed()
}

/// `place = name [ "." ( name | number | "(" expression ")" ) ]`
///
/// A `.` with no index after it is left alone: it ends the program.
pub fn place<'t>(expression: impl Parse<'t, Expression>) -> impl Parse<'t, Place> {
    let index = choice((bare_name(), number(), parenthesised(expression))).map(Box::new).boxed();
    name()
        .then(token(T::Period).ignore_then(index).or_not())
        .map(|(name, index)| Place { name, index })
}

/// `name`, with no index.
pub fn bare_name<'t>() -> impl Parse<'t, Expression> {
    name().map(|name| read(Place { name, index: None }))
}

/// `number`
pub fn number<'t>() -> impl Parse<'t, Expression> {
    select! {
        Token { kind: T::Number, value, span } =>
            Expression { kind: ExpressionKind::Number(value.cast_signed()), span },
    }
}

/// `char | string`
fn quoted<'t>() -> impl Parse<'t, Expression> {
    select! {
        Token { kind: T::Char, value, span } =>
            Expression { kind: ExpressionKind::Char(value as u8), span },
        Token { kind: T::String, value, span } =>
            Expression { kind: ExpressionKind::String(value as usize), span },
    }
}

/// `"(" expression ")"`
fn parenthesised<'t>(expression: impl Parse<'t, Expression>) -> Rule<'t, Expression> {
    token(T::LeftParen)
        .ignore_then(nested(Nesting::Expressions, expression))
        .then_ignore(expect(T::RightParen))
        .map(|inner| ExpressionKind::Parenthesised(Box::new(inner)))
        .map_with(|kind, e| Expression { kind, span: span(e) })
        .boxed()
}

/// `"-" operand`
fn negated<'t>(operand: impl Parse<'t, Expression>) -> impl Parse<'t, Expression> {
    token(T::Minus)
        .ignore_then(operand)
        .map(|operand| ExpressionKind::Negate(Box::new(operand)))
        .map_with(|kind, e| Expression { kind, span: span(e) })
}

/// `operator operand`
fn operation<'t>(
    operator: impl Parse<'t, Operator>,
    operand: impl Parse<'t, Expression>,
) -> impl Parse<'t, Operation> {
    operator.then(operand).map(|(operator, operand)| Operation { operator, operand })
}

/// `first { operation }`
fn chain<'t>(
    first: impl Parse<'t, Expression>,
    operation: impl Parse<'t, Operation>,
) -> impl Parse<'t, Expression> {
    first.then(all(operation.repeated())).map(|(first, rest)| {
        let Some(last) = rest.last() else { return first };
        let span = first.span.to(last.operand.span);
        Expression { kind: ExpressionKind::Chain { first: first.into(), rest }, span }
    })
}

fn read(place: Place) -> Expression {
    Expression { span: place.span(), kind: ExpressionKind::Place(place) }
}
