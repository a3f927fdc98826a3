//! The flags that say how each case is built, run and limited.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, value_parser};

use super::compiler::Compiler;
use crate::failure;
use crate::flags::{CompileFlags, MachineFlags};

#[derive(Args)]
pub(crate) struct Rules {
    /// Write NAME.out and NAME.exit from what each program does
    #[arg(long)]
    pub(super) bless: bool,

    /// Compile with this command, which prints assembly, or a program for `--machine`
    ///
    /// `{}` stands for the source file; with no `{}`, the source is on standard input. The command
    /// is split at spaces outside quotes, and no shell runs it.
    #[arg(long, value_name = "COMMAND", value_parser = Compiler::parse)]
    pub(super) compiler: Option<Compiler>,

    /// Take only the files with this extension, such as `pas`, for programs
    #[arg(long = "ext", value_name = "EXTENSION", value_parser = extension)]
    pub(super) extension: Option<String>,

    #[command(flatten)]
    pub(super) limits: Limits,
    #[command(flatten)]
    pub(super) compiling: CompileFlags,
    #[command(flatten)]
    pub(super) machine: MachineFlags,
}

impl Rules {
    /// Refuses the flags that would fail every case alike.
    pub(crate) fn check(&self) -> failure::Result {
        self.machine.engine()?;
        self.compiling.target().map(drop)
    }

    pub(super) fn compiler_files(&self) -> Vec<PathBuf> {
        self.compiler.as_ref().map(Compiler::files).unwrap_or_default()
    }
}

#[derive(Args)]
#[command(next_help_heading = "Limits on each case")]
pub(super) struct Limits {
    /// The most instructions that a program may run
    #[arg(long, value_name = "N", default_value_t = 1_000_000_000)]
    pub(super) max_steps: u64,

    /// The most that a program may print
    #[arg(long, value_name = "BYTES", default_value_t = 16 << 20)]
    pub(super) max_output: usize,

    /// The most memory that a program may use, in MiB
    #[arg(long, value_name = "MIB", default_value_t = 512)]
    #[arg(value_parser = value_parser!(u32).range(32..))]
    pub(super) max_memory: u32,

    /// The time that a program gets; a `--compiler` gets as much again
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    pub(super) timeout: Duration,
}

fn extension(text: &str) -> Result<String, &'static str> {
    let extension = text.strip_prefix('.').unwrap_or(text).to_lowercase();
    if extension.is_empty() || extension.contains(['.', ',', '*', '/', '\\']) {
        return Err("expected one extension, such as `pas`");
    }
    if ["in", "out", "exit"].contains(&extension.as_str()) {
        return Err("files with this extension stand beside a program, and cannot be one");
    }
    Ok(extension)
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero()).ok_or("expected a number of seconds above 0, such as 2.5")
}
