//! The examples that the playground offers, embedded for `enkel play` and the static site.

macro_rules! embed {
    ($($path:literal),* $(,)?) => {
        &[$(($path, include_str!(concat!("../", $path)))),*]
    };
}

const EXAMPLES: &[(&str, &str)] = embed![
    "factorial.e0",
    "hello.e0",
    "fizzbuzz.e0",
    "hanoi.e0",
    "primes.e0",
    "collatz.e0",
    "guess.e0",
    "statistics.e0",
    "powers.e0",
    "queens.e0",
    "life.e0",
    "mandelbrot.e0",
    "calculator.e0",
    "machines/factorial.vm",
    "machines/promotion.avm",
    "machines/countdown.lsc",
    "machines/squares.wvm",
];

/// Each example's file name and text, from the simple to the long. A new user sees the first.
#[doc(hidden)]
pub fn menu() -> impl Iterator<Item = (&'static str, &'static str)> {
    EXAMPLES.iter().map(|&(path, text)| (path.rsplit('/').next().unwrap_or(path), text))
}
