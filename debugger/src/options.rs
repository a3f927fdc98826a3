//! The bounds of a debugging session, and where its time and chance come from.

use std::time::{Duration, SystemTime};

/// The settings of a [`Debugger`](crate::Debugger).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The most memory that checkpoints take, in bytes. With less, long jumps are slower.
    pub checkpoint_bytes: usize,
    /// The run goes no further than to the instruction that would write more output than this.
    pub output_bytes: usize,
    /// The run goes no further than to this step.
    pub max_steps: Option<u64>,
    /// Decides the program's random numbers. By default it is random itself.
    pub seed: u64,
    /// Gives the time since the start of 1970, when a step asks for it for the first time.
    pub clock: fn() -> Duration,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            checkpoint_bytes: 96 << 20,
            output_bytes: 96 << 20,
            max_steps: None,
            seed: fastrand::u64(..),
            clock: || SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default(),
        }
    }
}
