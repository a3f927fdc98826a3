//! Loops, and their induction variables: the counter that each round moves by a fixed step.

use std::slice;

use enkel_source::Span;

use super::assignments::Assignments;
use super::places::{Places, bare_value, value_named};
use crate::ast::{
    Condition, ExpressionId, ExpressionKind, Operator, Statement, StatementId, StatementKind,
};
use crate::diagnose::warnings::constants::value_of;
use crate::resolver::{Unit, ValueId};
use crate::visit::Visitor;

/// A `while` or a `do`.
pub struct Loop<'a> {
    /// The offset at which it begins.
    pub start: u32,
    /// When it repeats.
    pub condition: &'a Condition,
    /// The statements that its body is a list of.
    pub statements: &'a [StatementId],
    /// The two sides of the condition on entry, where they are known.
    sides: [Option<i32>; 2],
}

/// The `i` of `while i < bound do begin ...; i is i + step end`.
pub struct Counter {
    /// The variable.
    pub id: ValueId,
    /// Its comparison with the bound, as if it stood on the left.
    pub comparison: Operator,
    /// Its value on entry.
    pub first: Option<i64>,
    /// What it is compared with. That never changes.
    pub bound: Option<i64>,
    /// What each round adds to it.
    pub step: i64,
    /// The statement that does so.
    pub stepped_at: Span,
}

impl<'a> Loop<'a> {
    /// The loop `whole`, which the walk is about to enter.
    pub fn entered(
        whole: &Statement,
        condition: &'a Condition,
        body: &'a StatementId,
        unit: &'a Unit,
        assignments: &Assignments,
    ) -> Self {
        let statements = match unit.tree[*body].kind {
            StatementKind::Begin { statements, .. } => &unit.tree[statements],
            _ => slice::from_ref(body),
        };
        let right = match condition.comparison {
            Some(comparison) => assignments.value_of(comparison.operand),
            None => Some(0),
        };
        let sides = [assignments.value_of(condition.left), right];
        Loop { start: whole.span.start, condition, statements, sides }
    }

    /// Whether the condition is known to fail on entry.
    pub fn fails_at_once(&self) -> bool {
        let operator = self.condition.comparison.map_or(Operator::NotEqual, |it| it.operator);
        matches!(self.sides, [Some(left), Some(right)] if operator.opcode().apply(left, right) == Some(0))
    }

    /// Its counter, if it has one. The walk must have just left the loop.
    pub fn counter(&self, unit: &Unit, assignments: &Assignments) -> Option<Counter> {
        let (left, right) = (self.condition.left, self.condition.comparison?);
        let [left_value, right_value] = self.sides.map(|side| side.map(i64::from));
        let counts =
            |side| bare_value(side, unit).filter(|&id| assignments.is_changed_once(id, self.start));
        let (id, comparison, first, other, bound) = match counts(left) {
            Some(id) => (id, right.operator, left_value, right.operand, right_value),
            None => {
                (counts(right.operand)?, mirrored(right.operator), right_value, left, left_value)
            }
        };
        let mut is_fixed = true;
        Places(&unit.tree, |place| is_fixed &= !assignments.may_change(place, self.start))
            .expression(other);
        let (step, stepped_at) =
            unit.tree.statements(self.statements).rev().find_map(|it| match it.kind {
                StatementKind::Assign { target, value }
                    if target.index.is_none() && value_named(target.name, unit) == Some(id) =>
                {
                    Some((offset_from(id, value, unit)?, it.span))
                }
                _ => None,
            })?;
        (is_fixed && step != 0).then_some(Counter {
            id,
            comparison,
            first,
            bound,
            step,
            stepped_at,
        })
    }
}

/// The `c` of an expression that is `variable`, `variable + c`, `c + variable` or `variable - c`.
pub fn offset_from(variable: ValueId, expression: ExpressionId, unit: &Unit) -> Option<i64> {
    let is_variable = |operand| bare_value(operand, unit) == Some(variable);
    let constant = |operand| value_of(operand, unit).map(i64::from);
    let ExpressionKind::Chain { first, rest } = unit.tree.without_parentheses(expression).kind
    else {
        return is_variable(expression).then_some(0);
    };
    let [operation] = unit.tree[rest] else { return None };
    match operation.operator {
        Operator::Add if is_variable(first) => constant(operation.operand),
        Operator::Add if is_variable(operation.operand) => constant(first),
        Operator::Subtract if is_variable(first) => constant(operation.operand).map(|it| -it),
        _ => None,
    }
}

/// The comparison that says the same with its sides swapped.
pub fn mirrored(comparison: Operator) -> Operator {
    match comparison {
        Operator::Less => Operator::Greater,
        Operator::LessEqual => Operator::GreaterEqual,
        Operator::Greater => Operator::Less,
        Operator::GreaterEqual => Operator::LessEqual,
        other => other,
    }
}
