//! Loops that never end: nothing changes the condition, or the counter misses its bound.

use enkel_bytecode::Storage;
use enkel_source::Diagnostic;

use super::assignments::Assignments;
use super::counters::{Counter, Loop};
use super::places::Places;
use crate::ast::{Operator, Place, StatementKind};
use crate::resolver::Unit;
use crate::visit::Visitor;

/// A counter that starts this far from 0 is meant to wrap around.
const NEAR_THE_LIMIT: i64 = 1 << 30;

/// The warning for a loop that the walk has just left, if it earns one.
pub fn check(
    it: &Loop,
    counter: Option<&Counter>,
    unit: &Unit,
    assignments: &Assignments,
) -> Option<Diagnostic> {
    // An empty body has a warning of its own.
    let is_empty =
        matches!(it.statements, &[only] if matches!(unit.tree[only].kind, StatementKind::Empty));
    if is_empty || assignments.has_returned(it.start) || it.fails_at_once() {
        return None;
    }
    match counter {
        Some(counter) => misses_its_bound(it, counter, unit),
        None => is_unchanged(it, unit, assignments),
    }
}

/// A condition of constants alone, such as `while 1`, is meant to hold for ever.
fn is_unchanged(it: &Loop, unit: &Unit, assignments: &Assignments) -> Option<Diagnostic> {
    let (mut has_variable, mut may_change) = (false, false);
    let mut places = Places(&unit.tree, |place: Place| {
        may_change |= assignments.may_change(place, it.start);
        let storage = unit.resolution.storage(place.name);
        has_variable |= place.index.is_some()
            || !matches!(storage, Some(Storage::Constant(_) | Storage::Array { .. }));
    });
    places.condition(it.condition);
    (has_variable && !may_change).then(|| {
        Diagnostic::warning("W0413", "nothing in this loop changes its condition")
            .at(it.condition.span)
            .with_label("once this holds, it holds for ever")
            .with_help("change a variable of the condition within the loop, such as its counter")
    })
}

fn misses_its_bound(it: &Loop, counter: &Counter, unit: &Unit) -> Option<Diagnostic> {
    let Counter { id, comparison, first, bound, step, stepped_at } = *counter;
    let away = "moves away from";
    let how = match (comparison, first.zip(bound).map(|(first, bound)| bound - first)) {
        _ if first.is_some_and(|first| first.abs() >= NEAR_THE_LIMIT) => return None,
        (Operator::Less | Operator::LessEqual, _) if step < 0 => away,
        (Operator::Greater | Operator::GreaterEqual, _) if step > 0 => away,
        (Operator::NotEqual, Some(distance)) if distance.signum() == -step.signum() => away,
        (Operator::NotEqual, Some(distance)) if distance % step != 0 => "steps over",
        _ => return None,
    };
    let name = unit.tree.spelling(unit.resolution[id].name);
    let direction = if step < 0 { "down" } else { "up" };
    let warning = Diagnostic::warning("W0413", format!("`{name}` {how} the end of this loop"))
        .at(it.condition.span)
        .with_label(format!("this holds at least until `{name}` wraps around"))
        .with_related(stepped_at, format!("it goes {direction} by {} in each round", step.abs()))
        .with_help("change the step or the comparison, so that the two meet");
    Some(warning)
}
