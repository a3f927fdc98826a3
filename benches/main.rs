//! The benchmark: `cargo bench`, or `cargo bench -- NAME...` for some sections or programs only.
//!
//! Each figure is a ratio to a peer in the same run, since a time alone says little.

mod browser;
mod compiling;
mod debugger;
mod grader;
mod growth;
mod guests;
mod large_program;
mod measure;
mod optimiser;
mod programs;
mod runners;
mod start_up;
mod twins;

use std::error::Error;
use std::path::Path;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Each section gets a folder for its files.
type Section = fn(&Path) -> Result<()>;

const SECTIONS: &[(&str, Section)] = &[
    ("kernels", |scratch| programs::run(scratch, &programs::in_folder("kernels")?)),
    ("tuning", |scratch| programs::run(scratch, &programs::in_folder("tuning")?)),
    ("held-out", |scratch| programs::run(scratch, &programs::in_folder("held_out")?)),
    ("optimiser", optimiser::run),
    ("start-up", start_up::run),
    ("large-program", large_program::run),
    ("compiling", compiling::run),
    ("growth", growth::run),
    ("guests", guests::run),
    ("debugger", debugger::run),
    ("browser", browser::run),
    ("grader", grader::run),
];

fn main() -> Result<()> {
    let mut wanted: Vec<String> = std::env::args().skip(1).collect();
    // `cargo test --all-targets` runs this too, but without the flag.
    if !wanted.iter().any(|argument| argument == "--bench") {
        return Ok(());
    }
    wanted.retain(|argument| !argument.starts_with('-'));
    let everything = wanted.is_empty();
    let scratch = tempfile::tempdir()?;
    for (name, section) in SECTIONS {
        if everything || wanted.iter().any(|argument| argument == name) {
            println!("\n## {name}\n");
            section(scratch.path())?;
            wanted.retain(|argument| argument != name);
        }
    }
    let named = wanted.iter().map(|name| programs::named(name)).collect::<Result<Vec<_>>>()?;
    if named.is_empty() { Ok(()) } else { programs::run(scratch.path(), &named) }
}
