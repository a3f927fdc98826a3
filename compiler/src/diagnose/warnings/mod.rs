//! Warnings: what the author of a correct file probably did not mean.
//!
//! The checks listed here are passes of their own, and `--deny-warnings` refuses what they find.
//! So that a program which passes it goes on passing, a new check belongs among the [`mod@guesses`].

mod bodies;
mod constants;
mod guesses;
mod indentation;
mod results;
mod strings;
mod unreachable;
mod unused;

pub use self::guesses::guesses;
use crate::ast::{Block, Statement, Tree};
use crate::diagnose::report::Report;
use crate::resolver::Unit;

/// The checks that need the whole file.
const FILE_CHECKS: &[fn(&Unit, &mut Report)] =
    &[unused::variables, unused::procedures, results::check];

/// The checks that need only one body. They take turns at it while it is in the processor's cache.
const BODY_CHECKS: &[fn(&Statement, &Unit, &mut Report)] =
    &[unreachable::check, constants::check, bodies::check, indentation::check, strings::check];

/// Adds every warning that `unit` earns. It must be free of errors.
pub fn check(unit: &Unit, report: &mut Report) {
    FILE_CHECKS.iter().for_each(|check| check(unit, report));
    for block in blocks(&unit.tree) {
        BODY_CHECKS.iter().for_each(|check| check(&block.body, unit, report));
    }
}

/// The block of every procedure, and then that of the program.
fn blocks(tree: &Tree) -> impl Iterator<Item = &Block> {
    tree.procedures().into_iter().map(|procedure| &procedure.block).chain([&tree.block])
}
