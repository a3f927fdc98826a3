//! Warnings: a correct file goes in; out comes what its author probably did not mean.
//!
//! Each check is a pass of its own over the tree. To add one, write it and list it here.

mod bodies;
mod constants;
mod indentation;
mod results;
mod strings;
mod unreachable;
mod unused;

use crate::Unit;
use crate::ast::Statement;
use crate::report::Report;

/// The checks that need the whole file.
const FILE_CHECKS: &[fn(&Unit, &mut Report)] =
    &[unused::variables, unused::procedures, results::check];

/// The checks that need only one body. They take turns at it while it is in the processor's cache.
const BODY_CHECKS: &[fn(&Statement, &Unit, &mut Report)] =
    &[unreachable::check, constants::check, bodies::check, indentation::check, strings::check];

/// Adds every warning that `unit` earns. It must be free of errors.
pub fn check(unit: &Unit, report: &mut Report) {
    FILE_CHECKS.iter().for_each(|check| check(unit, report));
    for block in unit.tree.blocks() {
        BODY_CHECKS.iter().for_each(|check| check(&block.body, unit, report));
    }
}
