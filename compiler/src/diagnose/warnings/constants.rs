//! Faults that can be seen before the run: a constant index outside its array, a divisor of zero.

use enkel_bytecode::Storage;
use enkel_source::{Diagnostic, Span};

use crate::ast::{Expression, ExpressionKind, Name, Operation, Operator, Place};
use crate::diagnose::report::Report;
use crate::resolver::{Meaning, Unit};
use crate::visit::descend;

/// A longer expression is not worked out, so that nested ones are not read again and again.
const LONGEST_CONSTANT: usize = 200;

/// Warns of each divisor of zero among the operands of `expression`.
#[inline]
pub fn check_divisors(expression: &Expression, unit: &Unit, report: &mut Report) {
    let ExpressionKind::Chain { rest, .. } = &expression.kind else { return };
    for Operation { operator, operand } in rest {
        if matches!(operator, Operator::Divide | Operator::Remainder)
            && value_of(operand, unit) == Some(0)
        {
            report.add(division_by_zero(operand.span));
        }
    }
}

#[cold]
fn division_by_zero(divisor: Span) -> Diagnostic {
    Diagnostic::warning("W0405", "this divides by zero")
        .at(divisor)
        .with_label("this is always 0")
        .with_note("the program will stop with an error if it gets here")
}

/// Warns if `place` has a constant index outside its array.
#[inline]
pub fn check_index(place: &Place, unit: &Unit, report: &mut Report) {
    if let Some(index) = &place.index
        && let Meaning::Value(id) = unit.resolution.meaning(place.name)
        && let Storage::Array { length, .. } = unit.resolution[id].storage
        && let Some(cell) = value_of(index, unit)
        && cell.cast_unsigned() >= length
    {
        let (name, last) = (unit.tree.spelling(place.name), length - 1);
        let warning = Diagnostic::warning("W0404", format!("the index {cell} is outside `{name}`"))
            .at(index.span)
            .with_related(unit.resolution[id].name.span, format!("its size is {length}"))
            .with_help(format!("cells count from 0, so the last is `{name}.{last}`"));
        report.add(warning);
    }
}

/// The value of `expression`, if it holds only numbers, chars and constants.
pub fn value_of(expression: &Expression, unit: &Unit) -> Option<i32> {
    let is_short = expression.span.range().len() <= LONGEST_CONSTANT;
    is_short.then(|| evaluate(expression, &|name| constant(name, unit)))?
}

/// The same for `first` with the operations of `rest` done to it.
pub fn applied(first: &Expression, rest: &[Operation], unit: &Unit) -> Option<i32> {
    rest.iter().try_fold(value_of(first, unit)?, |value, Operation { operator, operand }| {
        operator.opcode().apply(value, value_of(operand, unit)?)
    })
}

/// The value of `name`, if it is a constant.
#[inline]
pub fn constant(name: Name, unit: &Unit) -> Option<i32> {
    match unit.resolution.storage(name)? {
        Storage::Constant(value) => Some(value),
        _ => None,
    }
}

/// The value of `expression`, if it has no cells or strings, and `name` knows all its names.
#[inline(always)]
pub fn evaluate(expression: &Expression, name: &impl Fn(Name) -> Option<i32>) -> Option<i32> {
    match &expression.kind {
        ExpressionKind::Number(number) => Some(*number),
        ExpressionKind::Char(byte) => Some((*byte).into()),
        ExpressionKind::Place(place) if place.index.is_none() => name(place.name),
        ExpressionKind::Chain { first, rest } => evaluate_chain(first, rest, name),
        ExpressionKind::Parenthesised(inner) => descend(|| evaluate_chain(inner, &[], name)),
        ExpressionKind::Negate(operand) => {
            descend(|| evaluate_chain(operand, &[], name)).map(i32::wrapping_neg)
        }
        _ => None,
    }
}

/// The same for `first` with the operations of `rest` done to it.
#[inline(never)]
pub fn evaluate_chain(
    first: &Expression,
    rest: &[Operation],
    name: &impl Fn(Name) -> Option<i32>,
) -> Option<i32> {
    rest.iter().try_fold(evaluate(first, name)?, |value, Operation { operator, operand }| {
        operator.opcode().apply(value, evaluate(operand, name)?)
    })
}
