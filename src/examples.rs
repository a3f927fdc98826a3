//! The playground's examples. The static site's WebAssembly is built with this file too.

use enkel_playground::Document;

macro_rules! embed {
    ($($path:literal),* $(,)?) => {
        &[$(($path, include_str!(concat!("../examples/", $path)))),*]
    };
}

/// The menu of examples, from the simple to the long. A new user sees the first.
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

pub(crate) fn examples() -> Vec<Document> {
    let file_name = |path: &'static str| path.rsplit('/').next().unwrap_or(path);
    EXAMPLES.iter().map(|&(path, text)| Document::new(file_name(path), text)).collect()
}
