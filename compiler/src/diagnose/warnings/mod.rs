//! Warnings: what the author of a correct file probably did not mean.
//!
//! `--deny-warnings` refuses what the checks here find. So that a program which passes it goes on
//! passing, a new check belongs among the [`mod@guesses`].

mod bodies;
mod constants;
mod guesses;
mod indentation;
mod results;
mod strings;
mod unreachable;
mod unused;

pub use self::guesses::guesses;
use crate::ast::{Block, Expression, ExpressionKind, Place, Statement, Tree};
use crate::diagnose::report::Report;
use crate::resolver::Unit;
use crate::visit::Visitor;

/// The checks that need the whole file.
const FILE_CHECKS: &[fn(&Unit, &mut Report)] =
    &[unused::variables, unused::procedures, results::check];

/// Adds every warning that `unit` earns. It must be free of errors.
pub fn check(unit: &Unit, report: &mut Report) {
    FILE_CHECKS.iter().for_each(|check| check(unit, report));
    for block in blocks(&unit.tree) {
        unreachable::check(&block.body, unit, report);
        Nodes { unit, report }.statement(&block.body);
        bodies::check_whole(&block.body, unit, report);
    }
}

/// The checks that need only one node. They share a walk, which costs more than they do.
struct Nodes<'a> {
    unit: &'a Unit,
    report: &'a mut Report,
}

impl Nodes<'_> {
    #[inline(never)]
    fn operation(&mut self, expression: &Expression) {
        constants::check_divisors(expression, self.unit, self.report);
        expression.walk(self);
    }
}

impl Visitor for Nodes<'_> {
    fn statement(&mut self, statement: &Statement) {
        bodies::check(statement, self.unit, self.report);
        indentation::check(statement, self.unit, self.report);
        strings::check(statement, self.report);
        statement.walk(self);
    }

    /// Most are leaves, which are not worth a call.
    #[inline(always)]
    fn expression(&mut self, expression: &Expression) {
        match expression.kind {
            ExpressionKind::Number(_) | ExpressionKind::Place(Place { index: None, .. }) => {}
            _ => self.operation(expression),
        }
    }

    #[inline]
    fn target(&mut self, place: &Place) {
        if place.index.is_some() {
            self.place(place);
        }
    }

    fn place(&mut self, place: &Place) {
        constants::check_index(place, self.unit, self.report);
        place.walk(self);
    }
}

/// The block of every procedure, and then that of the program.
fn blocks(tree: &Tree) -> impl Iterator<Item = &Block> {
    tree.procedures().into_iter().map(|procedure| &procedure.block).chain([&tree.block])
}
