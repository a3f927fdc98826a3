//! Constant folding and algebraic simplification, from the leaves of a value up.

use crate::operator::Operator::{self, Add, And, Divide, Multiply, Or, Subtract, Xor};
use crate::value::{Value, Variable};

/// Simplifies a value, with each variable replaced by what it is `known` to equal.
pub fn simplify(value: &Value, known: &impl Fn(Variable) -> Value) -> Value {
    match value {
        Value::Number(_) | Value::Argument(_) => value.clone(),
        Value::Variable(variable) => known(*variable),
        Value::Cell(address) => Value::Cell(Box::new(simplify(address, known))),
        Value::Negate(inner) => negate(simplify(inner, known)),
        Value::Binary(operator, left, right) => {
            binary(*operator, simplify(left, known), simplify(right, known))
        }
    }
}

fn negate(value: Value) -> Value {
    match value {
        Value::Number(number) => Value::Number(number.wrapping_neg()),
        Value::Negate(inner) => *inner,
        _ => Value::Negate(Box::new(value)),
    }
}

fn binary(operator: Operator, left: Value, right: Value) -> Value {
    match (&left, &right) {
        (&Value::Number(a), &Value::Number(b)) => match operator.apply(a, b) {
            Some(result) => Value::Number(result),
            None => Value::binary(operator, left, right),
        },
        (_, &Value::Number(b)) => with_number(operator, left, b),
        (&Value::Number(a), _) if operator.is_commutative() => with_number(operator, right, a),
        _ => Value::binary(operator, left, right),
    }
}

/// Simplifies `left operator number`.
fn with_number(operator: Operator, left: Value, number: i32) -> Value {
    match (operator, left, number) {
        (Subtract, left, _) => with_number(Add, left, number.wrapping_neg()),
        (Add | Or | Xor, left, 0) | (Multiply | Divide, left, 1) => left,
        (Multiply | And, left, 0) if !left.can_fail() => Value::Number(0),
        (_, Value::Binary(inner, x, y), _)
            if inner == operator && operator.is_associative() && matches!(*y, Value::Number(_)) =>
        {
            binary(operator, *x, binary(operator, *y, Value::Number(number)))
        }
        (_, left, _) => Value::binary(operator, left, Value::Number(number)),
    }
}
