//! Small questions about the names in a piece of the tree.

use crate::ast::{Expression, ExpressionKind, Name, Place, Statement, StatementKind};
use crate::resolver::{Meaning, Unit, ValueId};
use crate::visit::Visitor;

/// The constant, array or variable that `name` refers to.
#[inline]
pub fn value_named(name: Name, unit: &Unit) -> Option<ValueId> {
    match unit.resolution.meaning(name) {
        Meaning::Value(id) => Some(id),
        _ => None,
    }
}

/// The same, if `expression` is a name and nothing more.
#[inline]
pub fn bare_value(expression: &Expression, unit: &Unit) -> Option<ValueId> {
    match &expression.without_parentheses().kind {
        ExpressionKind::Place(Place { name, index: None }) => value_named(*name, unit),
        _ => None,
    }
}

/// The name of the library procedure that a call of `name` reaches, if it reaches one.
pub fn library_name(name: Name, unit: &Unit) -> Option<&str> {
    matches!(unit.resolution.meaning(name), Meaning::Library(..)).then(|| unit.tree.spelling(name))
}

/// A visitor that hands each place to a function.
pub struct Places<F: FnMut(&Place)>(pub F);

impl<F: FnMut(&Place)> Places<F> {
    /// Visits what `statement` evaluates before any statement within it, whichever way it goes.
    pub fn head(&mut self, statement: &Statement) {
        match &statement.kind {
            StatementKind::If { branches, .. } => self.condition(&branches[0].condition),
            StatementKind::While { condition, .. } => self.condition(condition),
            StatementKind::Begin { .. } | StatementKind::DoWhile { .. } => {}
            _ => statement.walk(self),
        }
    }
}

impl<F: FnMut(&Place)> Visitor for Places<F> {
    fn place(&mut self, place: &Place) {
        self.0(place);
        place.walk(self);
    }
}
