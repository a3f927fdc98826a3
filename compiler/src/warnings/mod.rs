//! Warnings: a correct file goes in; out comes what its author probably did not mean.
//!
//! Each check is a pass of its own over the tree. To add one, write it and list it here.

mod bodies;
mod constants;
mod results;
mod unreachable;
mod unused;

use crate::Unit;
use crate::report::Report;

const CHECKS: &[fn(&Unit, &mut Report)] = &[
    unused::variables,
    unused::procedures,
    unreachable::check,
    constants::check,
    bodies::check,
    results::check,
];

/// Adds every warning that `unit` earns. It must be free of errors.
pub fn check(unit: &Unit, report: &mut Report) {
    CHECKS.iter().for_each(|check| check(unit, report));
}
