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
use crate::ast::{Block, ExpressionKind, StatementKind, Tree};
use crate::diagnose::report::Report;
use crate::resolver::Unit;
use crate::visit::with_stack;

/// The checks that need the whole file.
const FILE_CHECKS: &[fn(&Unit, &mut Report)] =
    &[unused::variables, unused::procedures, results::check, unreachable::check];

/// Adds every warning that `unit` earns. It must be free of errors.
pub fn check(unit: &Unit, report: &mut Report) {
    with_stack(unit.tree.nodes.depth, || {
        FILE_CHECKS.iter().for_each(|check| check(unit, report));
        check_nodes(unit, report);
    });
}

/// The checks that need only one node, and so no walk.
fn check_nodes(unit: &Unit, report: &mut Report) {
    let tree = &unit.tree;
    for statement in tree.nodes.statements.all() {
        bodies::check(statement, unit, report);
        indentation::check(statement, unit, report);
        strings::check(statement, tree, report);
        if let StatementKind::Assign { target, .. } = statement.kind {
            constants::check_index(target, unit, report);
        }
    }
    for expression in tree.nodes.expressions.all() {
        match expression.kind {
            ExpressionKind::Place(place) => constants::check_index(place, unit, report),
            ExpressionKind::Chain { rest, .. } => {
                constants::check_divisors(&tree[rest], unit, report);
            }
            _ => {}
        }
    }
    for block in blocks(tree) {
        bodies::check_whole(&tree[block.body], unit, report);
    }
}

/// The block of every procedure, and then that of the program.
fn blocks(tree: &Tree) -> impl Iterator<Item = &Block> {
    tree.procedures().into_iter().map(|procedure| &procedure.block).chain([&tree.block])
}
