//! The rules for conditions and expressions.

use chumsky::prelude::*;

use super::combinators::{
    Expected, Nesting, Parse, Reader, ahead, expect, missing, name, nested, next, rule, separated,
    span, token,
};
use crate::ast::{Condition, Expression, ExpressionId, ExpressionKind, Operation, Operator, Place};
use crate::lexer::TokenKind as T;

/// `condition = expression [ ( "=" | "#" | "<" | "<=" | ">" | ">=" ) expression ]`
pub fn condition<'t>() -> impl Parse<'t, Condition> {
    let operator = |kind| match kind {
        T::Equal => Some(Operator::Equal),
        T::Hash => Some(Operator::NotEqual),
        T::Less => Some(Operator::Less),
        T::LessEqual => Some(Operator::LessEqual),
        T::Greater => Some(Operator::Greater),
        T::GreaterEqual => Some(Operator::GreaterEqual),
        _ => None,
    };
    expression()
        .then(operation(operator, expression()).or_not())
        .map_with(|(left, comparison), e| Condition { left, comparison, span: span(e) })
}

/// `expression = [ "-" ] term { ( "+" | "-" | "or" | "xor" ) term }`
pub fn expression<'t>() -> impl Parse<'t, ExpressionId> {
    let operator = |kind| match kind {
        T::Plus => Some(Operator::Add),
        T::Minus => Some(Operator::Subtract),
        T::Or => Some(Operator::Or),
        T::Xor => Some(Operator::Xor),
        _ => None,
    };
    rule(move |reader| {
        let first = match next(reader) {
            T::Minus => reader.parse(negated(term()))?,
            _ => reader.parse(term())?,
        };
        match operator(next(reader)) {
            Some(_) => chain(reader, first, operator, term()),
            None => Ok(first),
        }
    })
}

/// `term = factor { ( "*" | "/" | "%" | "and" ) factor }`
fn term<'t>() -> impl Parse<'t, ExpressionId> {
    let operator = |kind| match kind {
        T::Star => Some(Operator::Multiply),
        T::Slash => Some(Operator::Divide),
        T::Percent => Some(Operator::Remainder),
        T::And => Some(Operator::And),
        _ => None,
    };
    rule(move |reader| {
        let first = reader.parse(factor())?;
        match operator(next(reader)) {
            Some(_) => chain(reader, first, operator, factor()),
            None => Ok(first),
        }
    })
}

/// `factor = place | number | char | string | "(" expression ")" | "-" factor`
fn factor<'t>() -> impl Parse<'t, ExpressionId> {
    rule(|reader| match next(reader) {
        T::Name => reader.parse(node(place().map(ExpressionKind::Place))),
        T::Number => reader.parse(number()),
        T::Char | T::String => reader.parse(quoted()),
        T::LeftParen => reader.parse(parenthesised()),
        T::Minus => reader.parse(negated(nested(Nesting::Expressions, factor()))),
        _ => reader.parse(absent(Expected::Value)),
    })
}

/// Puts what a rule has read into the tree.
fn node<'t>(kind: impl Parse<'t, ExpressionKind>) -> impl Parse<'t, ExpressionId> {
    kind.map_with(|kind, e| {
        let span = span(e);
        e.state().nodes.expressions.add(Expression { kind, span })
    })
}

/// `place = name [ "." ( name | number | "(" expression ")" ) ]`
///
/// A `.` with no index after it is left alone: it ends the program.
pub fn place<'t>() -> impl Parse<'t, Place> {
    let index = choice((bare_name(), number(), parenthesised()));
    name()
        .then(token(T::Period).ignore_then(index).or_not())
        .map(|(name, index)| Place { name, index })
}

/// `name`, with no index.
pub fn bare_name<'t>() -> impl Parse<'t, ExpressionId> {
    node(name().map(|name| ExpressionKind::Place(Place { name, index: None })))
}

/// `number`
pub fn number<'t>() -> impl Parse<'t, ExpressionId> {
    node(token(T::Number).map(|number| ExpressionKind::Number(number.value.cast_signed())))
}

/// `char | string`
fn quoted<'t>() -> impl Parse<'t, ExpressionId> {
    let char = token(T::Char).map(|char| ExpressionKind::Char(char.value as u8));
    let string = token(T::String).map(|string| ExpressionKind::String(string.value));
    node(char.or(string))
}

/// Stands in for an expression, where what is `expected` is not there.
pub fn absent<'t>(expected: Expected) -> impl Parse<'t, ExpressionId> {
    node(missing(expected).to(ExpressionKind::Missing))
}

/// `"(" expression ")"`
fn parenthesised<'t>() -> impl Parse<'t, ExpressionId> {
    let inner = token(T::LeftParen)
        .ignore_then(nested(Nesting::Expressions, expression()))
        .then_ignore(expect(T::RightParen));
    node(inner.map(ExpressionKind::Parenthesised))
}

/// `"-" operand`
fn negated<'t>(operand: impl Parse<'t, ExpressionId>) -> impl Parse<'t, ExpressionId> {
    node(token(T::Minus).ignore_then(operand).map(ExpressionKind::Negate))
}

/// `operator operand`, for the tokens that `operator` knows.
fn operation<'t>(
    operator: impl Fn(T) -> Option<Operator> + Copy,
    operand: impl Parse<'t, ExpressionId>,
) -> impl Parse<'t, Operation> {
    rule(move |reader| {
        let operator = operator(next(reader)).ok_or_else(EmptyErr::default)?;
        reader.skip();
        Ok(Operation { operator, operand: reader.parse(operand)? })
    })
}

/// `operator operand { operator operand }`, after the `first` operand.
#[inline(never)]
fn chain<'t>(
    reader: &mut Reader<'t, '_>,
    first: ExpressionId,
    operator: impl Fn(T) -> Option<Operator> + Copy,
    operand: impl Parse<'t, ExpressionId>,
) -> Result<ExpressionId, EmptyErr> {
    let is_operator = move |kind| operator(kind).is_some();
    let rest = reader.parse(separated(operation(operator, operand), ahead(is_operator)))?;
    let nodes = &mut reader.state().nodes;
    let last = nodes.operations[rest].last().map_or(first, |it| it.operand);
    let span = nodes.expressions[first].span.to(nodes.expressions[last].span);
    Ok(nodes.expressions.add(Expression { kind: ExpressionKind::Chain { first, rest }, span }))
}
