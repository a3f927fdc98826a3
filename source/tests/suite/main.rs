//! Tests of decoding files and of rendering diagnostics.

mod decoding;
mod rendering;
mod streams;

use proptest::test_runner::{Config, RngSeed};

fn seeded() -> Config {
    Config { rng_seed: RngSeed::Fixed(1), ..Config::default() }
}
