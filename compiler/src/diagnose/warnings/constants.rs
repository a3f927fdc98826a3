//! Faults that can be seen before the run: a constant index outside its array, a divisor of zero.

use enkel_bytecode::Storage;
use enkel_source::Diagnostic;

use crate::ast::{Expression, ExpressionKind, Operation, Operator, Place, Statement};
use crate::diagnose::report::Report;
use crate::resolver::{Meaning, Unit};
use crate::visit::Visitor;

/// A longer expression is not worked out, so that nested ones are not read again and again.
const LONGEST_CONSTANT: usize = 200;

/// Warns of each such index and divisor.
pub fn check(body: &Statement, unit: &Unit, report: &mut Report) {
    Faults { unit, report }.statement(body);
}

/// The value of `expression`, if it holds only numbers, chars and constants.
pub fn value_of(expression: &Expression, unit: &Unit) -> Option<i32> {
    match &expression.kind {
        _ if expression.span.range().len() > LONGEST_CONSTANT => None,
        ExpressionKind::Number(number) => Some(*number),
        ExpressionKind::Char(byte) => Some((*byte).into()),
        ExpressionKind::Place(Place { name, index: None }) => {
            match unit.resolution.storage(*name)? {
                Storage::Constant(value) => Some(value),
                _ => None,
            }
        }
        ExpressionKind::Parenthesised(inner) => value_of(inner, unit),
        ExpressionKind::Negate(operand) => value_of(operand, unit).map(i32::wrapping_neg),
        ExpressionKind::Chain { first, rest } => applied(first, rest, unit),
        _ => None,
    }
}

/// The same for `first` with the operations of `rest` done to it.
pub fn applied(first: &Expression, rest: &[Operation], unit: &Unit) -> Option<i32> {
    rest.iter().try_fold(value_of(first, unit)?, |value, Operation { operator, operand }| {
        operator.opcode().apply(value, value_of(operand, unit)?)
    })
}

struct Faults<'a> {
    unit: &'a Unit,
    report: &'a mut Report,
}

impl Visitor for Faults<'_> {
    fn expression(&mut self, expression: &Expression) {
        if let ExpressionKind::Chain { rest, .. } = &expression.kind {
            for Operation { operator, operand } in rest {
                if matches!(operator, Operator::Divide | Operator::Remainder)
                    && value_of(operand, self.unit) == Some(0)
                {
                    let warning = Diagnostic::warning("W0405", "this divides by zero")
                        .at(operand.span)
                        .with_label("this is always 0")
                        .with_note("the program will stop with an error if it gets here");
                    self.report.add(warning);
                }
            }
        }
        expression.walk(self);
    }

    fn place(&mut self, place: &Place) {
        if let Some(index) = &place.index
            && let Meaning::Value(id) = self.unit.resolution.meaning(place.name)
            && let Storage::Array { length, .. } = self.unit.resolution[id].storage
            && let Some(cell) = value_of(index, self.unit)
            && cell.cast_unsigned() >= length
        {
            let (name, last) = (self.unit.tree.spelling(place.name), length - 1);
            let warning =
                Diagnostic::warning("W0404", format!("the index {cell} is outside `{name}`"))
                    .at(index.span)
                    .with_related(
                        self.unit.resolution[id].name.span,
                        format!("its size is {length}"),
                    )
                    .with_help(format!("cells count from 0, so the last is `{name}.{last}`"));
            self.report.add(warning);
        }
        place.walk(self);
    }
}
