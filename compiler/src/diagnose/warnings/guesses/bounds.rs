//! Off-by-one errors: a counting loop, or a library call, that runs past the end of an array.

use enkel_bytecode::Storage;
use enkel_source::Diagnostic;

use super::assignments::Assignments;
use super::counters::{Counter, Loop, offset_from};
use super::places::{Places, bare_value, library_name, value_named};
use crate::ast::{ExpressionId, Name, Operator, Place, StatementKind};
use crate::diagnose::report::Report;
use crate::diagnose::warnings::constants::value_of;
use crate::resolver::{Unit, ValueId};

/// Warns of the first cell that every round uses, and that is outside its array in one of them.
pub fn check_loop(
    it: &Loop,
    counter: &Counter,
    unit: &Unit,
    assignments: &Assignments,
    report: &mut Report,
) {
    if unit.resolution.array_cells == 0 || it.fails_at_once() {
        return;
    }
    let may_leave = assignments.has_returned(it.start);
    let ends = [counter.first, last_value(counter)];
    let (mut found, mut moved) = (None, 0);
    for statement in unit.tree.statements(it.statements) {
        let mut places = Places(&unit.tree, |place: Place| {
            if found.is_none()
                && let Some(index) = place.index
                && let Some((array, length)) = array_of(value_named(place.name, unit), unit)
                && let Some(offset) = offset_from(counter.id, index, unit)
            {
                // A loop that can leave early may have a generous bound, but not one cell too many.
                let is_outside = |cell: &i64| match may_leave {
                    true => *cell == -1 || *cell == length,
                    false => !(0..length).contains(cell),
                };
                let mut cells = ends.iter().flatten().map(|value| value + moved + offset);
                found = cells
                    .find(is_outside)
                    .map(|cell| (unit.tree.span_of(place), cell, array, length));
            }
        });
        places.head(statement);
        if statement.span == counter.stepped_at {
            moved = counter.step;
        }
        use StatementKind::{Assign, Call, Emit, Print};
        if may_leave && !matches!(statement.kind, Assign { .. } | Call { .. } | Print(_) | Emit(_))
        {
            break;
        }
    }
    if let Some((span, cell, array, length)) = found {
        let warning = outside("this loop", array, length, unit)
            .at(span)
            .with_label(format!("in one round, this is cell {cell}"))
            .with_related(it.condition.span, "the loop runs while this holds");
        report.add(warning);
    }
}

/// The counter at the start of the last round.
fn last_value(counter: &Counter) -> Option<i64> {
    let Counter { comparison, first, step, .. } = *counter;
    let limit = match (comparison, step > 0) {
        (Operator::LessEqual, true) | (Operator::GreaterEqual, false) => counter.bound?,
        (Operator::Less, true) | (Operator::Greater, false) | (Operator::NotEqual, _) => {
            counter.bound? - step.signum()
        }
        _ => return None,
    };
    match first {
        Some(first) => Some(limit - (limit - first) % step),
        None => (step.abs() == 1).then_some(limit),
    }
}

/// Warns if a library procedure is told of more cells than the array that it is given has.
pub fn check_call(name: Name, arguments: &[ExpressionId], unit: &Unit, report: &mut Report) {
    let (arrays, count) = match library_name(name, unit) {
        Some("fill" | "sum" | "reverse" | "sort" | "search" | "readline") => (..1, arguments[1]),
        Some("copy") => (..2, arguments[2]),
        _ => return,
    };
    let Some(cells) = value_of(count, unit) else { return };
    let mut arrays =
        arguments[arrays].iter().filter_map(|&it| array_of(bare_value(it, unit), unit));
    if let Some((array, length)) = arrays.find(|&(_, length)| length < cells.into()) {
        let warning = outside("this call", array, length, unit).at(unit.tree[count].span);
        report.add(warning.with_label(format!("this asks for {cells} cells")));
    }
}

/// `value` with its length, if it is an array.
fn array_of(value: Option<ValueId>, unit: &Unit) -> Option<(ValueId, i64)> {
    match unit.resolution[value?].storage {
        Storage::Array { length, .. } => Some((value?, length.into())),
        _ => None,
    }
}

fn outside(subject: &str, array: ValueId, length: i64, unit: &Unit) -> Diagnostic {
    let declared = unit.resolution[array].name;
    let name = unit.tree.spelling(declared);
    Diagnostic::warning("W0414", format!("{subject} goes outside `{name}`"))
        .with_related(declared.span, format!("its size is {length}"))
        .with_help(format!("the cells are `{name}.0` to `{name}.{}`", length - 1))
}
