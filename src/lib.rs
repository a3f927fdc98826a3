//! The three commands of the enkel toolchain.
//!
//! Each reads its arguments and files, calls a library, and chooses an exit status. This crate
//! exists so that they can share that work, and offers nothing to other programs: use
//! `enkel-compiler` and `enkel-vm` for that.

mod address_space;
mod arguments;
mod commands;
mod console;
mod failure;
mod flags;
mod grader;
mod input;
mod junit;
mod load;
mod output;
mod progress;
mod report;
mod rewrite;
mod second_thread;
mod signals;
mod slips;
mod student;
mod terminal;
mod walk;

use std::process::ExitCode;

use clap::Parser;

use commands::{Enkel, Enkelc, Enkelvm};

#[doc(hidden)]
pub fn enkelc() -> ExitCode {
    run(|Enkelc { command, reporter }| reporter.conclude(command.execute(reporter)))
}

#[doc(hidden)]
pub fn enkelvm() -> ExitCode {
    run(|Enkelvm { command, reporter }| reporter.conclude(command.execute(reporter)))
}

#[doc(hidden)]
pub fn enkel() -> ExitCode {
    run(|Enkel { command, reporter }| reporter.conclude(command.execute(reporter)))
}

fn run<T: Parser>(execute: impl FnOnce(T) -> ExitCode) -> ExitCode {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    address_space::share_one_arena();
    arguments::parse().map_or_else(|status| status, execute)
}
