//! The three commands of the enkel toolchain.
//!
//! Each reads its arguments and files, calls a library, and chooses an exit status. This crate
//! exists so that they can share that work, and offers nothing to other programs: use
//! `enkel-compiler` and `enkel-vm` for that.

mod commands;
mod failure;
mod flags;
mod grader;
mod input;
mod kind;
mod load;
mod output;
mod report;
mod walk;

use std::process::ExitCode;

use clap::Parser;

use commands::{Enkel, Enkelc, Enkelvm};

#[doc(hidden)]
pub fn enkelc() -> ExitCode {
    let Enkelc { command, reporter } = Enkelc::parse();
    reporter.conclude(command.execute(reporter))
}

#[doc(hidden)]
pub fn enkelvm() -> ExitCode {
    let Enkelvm { command, reporter } = Enkelvm::parse();
    reporter.conclude(command.execute(reporter))
}

#[doc(hidden)]
pub fn enkel() -> ExitCode {
    let Enkel { command, reporter } = Enkel::parse();
    reporter.conclude(command.execute(reporter))
}
