//! The flags that `check` and `grade` share.

use std::num::NonZeroUsize;
use std::thread;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, value_parser};
use enkel_course::chapters::CHAPTERS;
use enkel_course::paper::Setting;
use enkel_course::stages::Stage;

use crate::student::process::Bounds;
use crate::student::{mebibytes, seconds};

#[derive(Args)]
pub(super) struct Asking {
    /// What the compiler writes: the JSON of its tokens or its tree, or code
    #[arg(long, default_value = "code", value_parser = stage(["tokens", "tree", "code"]))]
    pub(super) stage: Stage,

    /// How many random programs each chapter has
    #[arg(long, value_name = "N", default_value_t = 50)]
    #[arg(value_parser = value_parser!(u16).range(..=10_000))]
    pub(super) programs: u16,

    /// How many compilers run at a time [default: one for each processor]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,

    #[command(flatten)]
    pub(super) limits: Limits,
}

#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub(super) struct Limits {
    /// The time that the compiler gets for one program
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    pub(super) timeout: Duration,

    /// The memory that it gets, in MiB; the build gets four times as much
    #[arg(long, value_name = "MIB", default_value_t = 512)]
    #[arg(value_parser = value_parser!(u32).range(32..))]
    max_memory: u32,

    /// The time that the build gets
    #[arg(long, value_name = "SECONDS", default_value = "30", value_parser = seconds)]
    build_timeout: Duration,
}

impl Limits {
    pub(super) fn of_compiler(&self) -> Bounds {
        let (time, memory) = (self.timeout, mebibytes(self.max_memory));
        Bounds { time, memory, flags: ["--timeout", "--max-memory"], has_own_group: true }
    }

    pub(super) fn of_build(&self) -> Bounds {
        let (time, memory) = (self.build_timeout, mebibytes(self.max_memory).saturating_mul(4));
        Bounds { time, memory, flags: ["--build-timeout", "--max-memory"], has_own_group: true }
    }
}

impl Asking {
    pub(super) fn setting(&self, seed: u64, given: Option<Stage>) -> Setting {
        Setting { stage: self.stage, given, seed, programs: self.programs.into() }
    }

    pub(super) fn jobs(&self) -> usize {
        self.jobs.or(thread::available_parallelism().ok()).map_or(1, usize::from)
    }
}

/// Takes one of `names`, which stand for the stages in their order.
pub(super) fn stage(names: [&'static str; 3]) -> impl TypedValueParser<Value = Stage> {
    PossibleValuesParser::new(names).try_map(move |name| {
        names.iter().position(|it| *it == name).map(|index| Stage::ALL[index]).ok_or("unknown")
    })
}

pub(super) fn chapter() -> impl TypedValueParser<Value = u8> {
    value_parser!(u8).range(1..=CHAPTERS.len() as i64)
}
