//! The command lines of the three commands. Each module here holds one job, with its own flags.

mod compile;
mod completions;
mod course;
mod debug;
mod explain;
mod fix;
mod fmt;
mod lsp;
mod play;
mod run;
mod test;
mod vm;

use clap::{Parser, Subcommand};

use crate::failure::Result;
use crate::report::Reporter;

/// Compile enkel0 to bytecode; also assemble, disassemble and convert
#[derive(Parser)]
#[command(name = "enkelc", version, after_help = compile::EXAMPLES)]
pub(crate) struct Enkelc {
    #[command(flatten)]
    pub(crate) command: compile::Compile,
    #[command(flatten)]
    pub(crate) reporter: Reporter,
}

/// Run enkel0 bytecode, or a program for another teaching machine
#[derive(Parser)]
#[command(name = "enkelvm", version, after_help = vm::EXAMPLES)]
pub(crate) struct Enkelvm {
    #[command(flatten)]
    pub(crate) command: vm::Vm,
    #[command(flatten)]
    pub(crate) reporter: Reporter,
}

/// A toolchain for teaching compiler construction, from source to bytecode
#[derive(Parser)]
#[command(name = "enkel", version, propagate_version = true, after_help = EXAMPLES)]
pub(crate) struct Enkel {
    #[command(subcommand)]
    pub(crate) command: Command,
    #[command(flatten)]
    pub(crate) reporter: Reporter,
}

const EXAMPLES: &str = "\
Examples:
  enkel run hello.e0     compile and run in one step
  enkel debug hello.e0   step through a run, forwards and backwards
  enkel test examples    run programs, and check what they print
  enkel explain E0201    learn about an error
  enkel help run         see the flags of a command

`enkelc` only compiles, and `enkelvm` only runs.";

#[derive(Subcommand)]
pub(crate) enum Command {
    Run(run::Run),
    Debug(debug::Debug),
    Play(play::Play),
    Test(test::Test),
    Course(course::Course),
    Fix(fix::Fix),
    Fmt(fmt::Fmt),
    Lsp(lsp::Lsp),
    Explain(explain::Explain),
    Completions(completions::Completions),
}

impl Command {
    pub(crate) fn execute(self, reporter: Reporter) -> Result {
        match self {
            Command::Run(command) => command.execute(reporter),
            Command::Debug(command) => command.execute(reporter),
            Command::Play(command) => command.execute(reporter),
            Command::Test(command) => command.execute(reporter),
            Command::Course(command) => command.execute(reporter),
            Command::Fix(command) => command.execute(reporter),
            Command::Fmt(command) => command.execute(reporter),
            Command::Lsp(command) => command.execute(),
            Command::Explain(command) => command.execute(),
            Command::Completions(command) => command.execute(),
        }
    }
}
