//! Faults that can be seen before the run: a constant index outside its array, a divisor of zero.

use enkel_bytecode::Storage;
use enkel_source::{Diagnostic, Span};

use crate::ast::{ExpressionId, ExpressionKind, Name, Operation, Operator, Place, Tree};
use crate::diagnose::report::Report;
use crate::resolver::{Meaning, Unit};

/// A longer expression is not worked out, so that nested ones are not read again and again.
const LONGEST_CONSTANT: usize = 200;

/// Warns of each divisor of zero among the operands of `operations`.
#[inline]
pub fn check_divisors(operations: &[Operation], unit: &Unit, report: &mut Report) {
    for &Operation { operator, operand } in operations {
        if matches!(operator, Operator::Divide | Operator::Remainder)
            && value_of(operand, unit) == Some(0)
        {
            report.add(division_by_zero(unit.tree[operand].span));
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
pub fn check_index(place: Place, unit: &Unit, report: &mut Report) {
    if let Some(index) = place.index
        && let Meaning::Value(id) = unit.resolution.meaning(place.name)
        && let Storage::Array { length, .. } = unit.resolution[id].storage
        && let Some(cell) = value_of(index, unit)
        && cell.cast_unsigned() >= length
    {
        let (name, last) = (unit.tree.spelling(place.name), length - 1);
        let warning = Diagnostic::warning("W0404", format!("the index {cell} is outside `{name}`"))
            .at(unit.tree[index].span)
            .with_related(unit.resolution[id].name.span, format!("its size is {length}"))
            .with_help(format!("cells count from 0, so the last is `{name}.{last}`"));
        report.add(warning);
    }
}

/// The value of `expression`, if it holds only numbers, chars and constants.
pub fn value_of(expression: ExpressionId, unit: &Unit) -> Option<i32> {
    let is_short = unit.tree[expression].span.range().len() <= LONGEST_CONSTANT;
    is_short.then(|| evaluate(expression, &unit.tree, &|name| constant(name, unit)))?
}

/// The same for `first` with the operations of `rest` done to it.
pub fn applied(first: ExpressionId, rest: &[Operation], unit: &Unit) -> Option<i32> {
    rest.iter().try_fold(value_of(first, unit)?, |value, &Operation { operator, operand }| {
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
pub fn evaluate(
    expression: ExpressionId,
    tree: &Tree,
    name: &impl Fn(Name) -> Option<i32>,
) -> Option<i32> {
    match tree[expression].kind {
        ExpressionKind::Number(number) => Some(number),
        ExpressionKind::Char(byte) => Some(byte.into()),
        ExpressionKind::Place(place) if place.index.is_none() => name(place.name),
        ExpressionKind::Chain { first, rest } => evaluate_chain(first, &tree[rest], tree, name),
        ExpressionKind::Parenthesised(inner) => evaluate_chain(inner, &[], tree, name),
        ExpressionKind::Negate(operand) => {
            evaluate_chain(operand, &[], tree, name).map(i32::wrapping_neg)
        }
        _ => None,
    }
}

/// The same for `first` with the operations of `rest` done to it.
#[inline(never)]
pub fn evaluate_chain(
    first: ExpressionId,
    rest: &[Operation],
    tree: &Tree,
    name: &impl Fn(Name) -> Option<i32>,
) -> Option<i32> {
    rest.iter().try_fold(evaluate(first, tree, name)?, |value, &Operation { operator, operand }| {
        operator.opcode().apply(value, evaluate(operand, tree, name)?)
    })
}
