//! The course's random programs, and how many of them a test takes.

pub use enkel_course::random::{RandomProgram, Settings};

/// The seeds of a property test: `usual` of them, unless `ENKEL_RANDOM_PROGRAMS` gives a count.
pub fn seeds(usual: u64) -> std::ops::Range<u64> {
    let count = std::env::var("ENKEL_RANDOM_PROGRAMS").ok();
    0..count.map_or(usual, |count| count.parse().expect("ENKEL_RANDOM_PROGRAMS is a number"))
}
