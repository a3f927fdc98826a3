//! The rules for conditions and expressions.

use chumsky::prelude::*;

use super::combinators::{
    Expected, Nesting, Parse, Reader, ahead, expect, missing, name, nested, next, rule, separated,
    span, token,
};
use crate::ast::{Condition, Expression, ExpressionKind, Operation, Operator, Place};
use crate::lexer::{Token, TokenKind as T};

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
pub fn expression<'t>() -> impl Parse<'t, Expression> {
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
        chain(reader, first, operator, term())
    })
}

/// `term = factor { ( "*" | "/" | "%" | "and" ) factor }`
fn term<'t>() -> impl Parse<'t, Expression> {
    let operator = |kind| match kind {
        T::Star => Some(Operator::Multiply),
        T::Slash => Some(Operator::Divide),
        T::Percent => Some(Operator::Remainder),
        T::And => Some(Operator::And),
        _ => None,
    };
    rule(move |reader| {
        let first = reader.parse(factor())?;
        chain(reader, first, operator, factor())
    })
}

/// `factor = place | number | char | string | "(" expression ")" | "-" factor`
fn factor<'t>() -> impl Parse<'t, Expression> {
    rule(|reader| match next(reader) {
        T::Name => reader.parse(place().map(read)),
        T::Number => reader.parse(number()),
        T::Char | T::String => reader.parse(quoted()),
        T::LeftParen => reader.parse(parenthesised()),
        T::Minus => reader.parse(negated(nested(Nesting::Expressions, factor()))),
        _ => reader.parse(absent(Expected::Value)),
    })
}

/// `place = name [ "." ( name | number | "(" expression ")" ) ]`
///
/// A `.` with no index after it is left alone: it ends the program.
pub fn place<'t>() -> impl Parse<'t, Place> {
    let index = choice((bare_name(), number(), parenthesised())).map(Box::new);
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

/// Stands in for an expression, where what is `expected` is not there.
pub fn absent<'t>(expected: Expected) -> impl Parse<'t, Expression> {
    missing(expected).map(|span| Expression { kind: ExpressionKind::Missing, span })
}

/// `"(" expression ")"`
fn parenthesised<'t>() -> impl Parse<'t, Expression> {
    token(T::LeftParen)
        .ignore_then(nested(Nesting::Expressions, expression()))
        .then_ignore(expect(T::RightParen))
        .map(|inner| ExpressionKind::Parenthesised(Box::new(inner)))
        .map_with(|kind, e| Expression { kind, span: span(e) })
}

/// `"-" operand`
fn negated<'t>(operand: impl Parse<'t, Expression>) -> impl Parse<'t, Expression> {
    token(T::Minus)
        .ignore_then(operand)
        .map(|operand| ExpressionKind::Negate(Box::new(operand)))
        .map_with(|kind, e| Expression { kind, span: span(e) })
}

/// `operator operand`, for the tokens that `operator` knows.
fn operation<'t>(
    operator: impl Fn(T) -> Option<Operator> + Copy,
    operand: impl Parse<'t, Expression>,
) -> impl Parse<'t, Operation> {
    rule(move |reader| {
        let operator = operator(next(reader)).ok_or_else(EmptyErr::default)?;
        reader.skip();
        Ok(Operation { operator, operand: reader.parse(operand)? })
    })
}

/// `{ operator operand }`, after the `first` operand.
#[inline]
fn chain<'t>(
    reader: &mut Reader<'t, '_>,
    first: Expression,
    operator: impl Fn(T) -> Option<Operator> + Copy,
    operand: impl Parse<'t, Expression>,
) -> Result<Expression, EmptyErr> {
    let is_operator = move |kind| operator(kind).is_some();
    if !is_operator(next(reader)) {
        return Ok(first);
    }
    let first = Box::new(first);
    let rest = reader.parse(separated(operation(operator, operand), ahead(is_operator)))?;
    let span = first.span.to(rest[rest.len() - 1].operand.span);
    Ok(Expression { kind: ExpressionKind::Chain { first, rest }, span })
}

fn read(place: Place) -> Expression {
    Expression { span: place.span(), kind: ExpressionKind::Place(place) }
}
