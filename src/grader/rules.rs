//! The flags that say how each case is built, run and limited.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, value_parser};

use crate::failure;
use crate::flags::{CompileFlags, MachineFlags};
use crate::student::process::Bounds;
use crate::student::{CommandLine, Compiler, CompilerFlags, mebibytes, seconds};

#[derive(Args)]
pub(crate) struct Rules {
    /// Write NAME.out and NAME.exit from what each program does
    #[arg(long)]
    pub(super) bless: bool,

    /// Take only the files with this extension, such as `pas`, for programs
    #[arg(long = "ext", value_name = "EXTENSION", value_parser = extension)]
    pub(super) extension: Option<String>,

    #[command(flatten)]
    pub(super) student: CompilerFlags,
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

    pub(super) fn compiler(&self) -> Option<Compiler> {
        let (time, memory) = (self.limits.timeout, mebibytes(self.limits.max_memory));
        // The worker's group holds the compiler too.
        let flags = ["--timeout", "--max-memory"];
        self.student.compiler(Bounds { time, memory, flags, has_own_group: false })
    }

    pub(super) fn compiler_files(&self) -> Vec<PathBuf> {
        self.student.compiler.as_ref().map(CommandLine::files).unwrap_or_default()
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

    /// The most memory that a program may use, in MiB; so may a `--compiler`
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
