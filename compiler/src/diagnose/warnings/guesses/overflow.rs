//! Integer overflow in a calculation with constants.

use enkel_source::{Diagnostic, Span};

use crate::ast::Operator;
use crate::diagnose::report::Report;

/// The result of the operation at `span`. If that wraps by surprise, there is a warning instead.
#[inline(never)]
pub fn apply(
    left: i32,
    operator: Operator,
    right: i32,
    span: Span,
    report: &mut Report,
) -> Option<i32> {
    let result = operator.opcode().apply(left, right)?;
    let exact = match operator {
        Operator::Add => i64::from(left) + i64::from(right),
        Operator::Subtract => i64::from(left) - i64::from(right),
        Operator::Multiply => i64::from(left) * i64::from(right),
        _ => return Some(result),
    };
    if exact == i64::from(result) || tries_the_limit(left, right) {
        return Some(result);
    }
    let warning = Diagnostic::warning("W0411", format!("{exact} does not fit in 32 bits"))
        .at(span)
        .with_label(format!("this wraps around, and gives {result}"))
        .with_help(format!("keep every step between {} and {}", i32::MIN, i32::MAX));
    report.add(warning);
    None
}

/// Whoever starts from the end of the range, or multiplies half a word by itself, knows its size.
fn tries_the_limit(left: i32, right: i32) -> bool {
    let is_limit = |number: i32| number.unsigned_abs() >= i32::MAX.unsigned_abs();
    let is_half_word = |number: i32| number.unsigned_abs() == 1 << (i32::BITS / 2);
    is_limit(left) || is_limit(right) || (is_half_word(left) && is_half_word(right))
}
