//! Small questions about the names in a piece of the tree.

use crate::ast::{ExpressionId, ExpressionKind, Name, Place, Statement, StatementKind, Tree};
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
pub fn bare_value(expression: ExpressionId, unit: &Unit) -> Option<ValueId> {
    match unit.tree.without_parentheses(expression).kind {
        ExpressionKind::Place(Place { name, index: None }) => value_named(name, unit),
        _ => None,
    }
}

/// The name of the library procedure that a call of `name` reaches, if it reaches one.
pub fn library_name(name: Name, unit: &Unit) -> Option<&str> {
    matches!(unit.resolution.meaning(name), Meaning::Library(..)).then(|| unit.tree.spelling(name))
}

/// A visitor that hands each place of a tree to a function.
pub struct Places<'t, F: FnMut(Place)>(pub &'t Tree, pub F);

impl<F: FnMut(Place)> Places<'_, F> {
    /// Visits what `statement` evaluates before any statement within it, whichever way it goes.
    pub fn head(&mut self, statement: &Statement) {
        match statement.kind {
            StatementKind::If { branches, .. } => self.condition(&self.0[branches][0].condition),
            StatementKind::While { condition, .. } => self.condition(&condition),
            StatementKind::Begin { .. } | StatementKind::DoWhile { .. } => {}
            _ => statement.walk(self),
        }
    }
}

impl<'t, F: FnMut(Place)> Visitor<'t> for Places<'t, F> {
    fn tree(&self) -> &'t Tree {
        self.0
    }

    fn place(&mut self, place: Place) {
        self.1(place);
        place.walk(self);
    }
}
