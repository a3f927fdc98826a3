//! The grader, which gives a verdict on each program that has expected files.
//!
//! [`cases`] finds the programs, and [`pool`] hands them to a few [`worker`]s, which [`judge`]
//! one after another. A worker is a second `enkel` process, so that it can be stopped whatever its
//! case does. The verdicts end up on the [`scoreboard`].

mod blessing;
mod cases;
mod diff;
mod formats;
mod judge;
mod pool;
mod role;
mod rules;
mod scoreboard;
mod verdict;
mod worker;

pub(crate) use self::cases::{find, no_tests};
pub(crate) use self::pool::grade_all;
pub(crate) use self::rules::Rules;
pub(crate) use self::scoreboard::{Format, Scoreboard};
pub(crate) use self::worker::{WORKER_VARIABLE, is_worker, work};
