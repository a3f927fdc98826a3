//! Measuring commands: their median whole-process times, outputs and peak memory.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::Result;

pub const ENKEL: &str = env!("CARGO_BIN_EXE_enkel");
pub const ENKELC: &str = env!("CARGO_BIN_EXE_enkelc");
pub const ENKELVM: &str = env!("CARGO_BIN_EXE_enkelvm");

/// `program` with a file and then `flags`.
pub fn command(program: impl AsRef<OsStr>, file: &Path, flags: &[&str]) -> Command {
    let mut command = Command::new(program);
    command.arg(file).args(flags);
    command
}

/// Whether a peer can be started. One that cannot is named.
pub fn is_installed(peer: &str) -> bool {
    let found = Command::new(peer).arg("--version").stdin(Stdio::null()).output().is_ok();
    if !found {
        println!("`{peer}` is not installed, so it is skipped.\n");
    }
    found
}

pub fn succeed(command: &mut Command) -> Result<()> {
    let status = command.status()?;
    if status.success() { Ok(()) } else { Err(format!("{command:?} ended with {status}").into()) }
}

/// The median seconds of each command. They take turns, so that a change in the computer's load
/// hits all alike, and each run has to print the same.
pub fn medians(scratch: &Path, commands: &mut [Command], rounds: usize) -> Result<Vec<f64>> {
    medians_of_rounds(scratch, commands, &vec![rounds; commands.len()])
}

/// The same, with a number of rounds for each command.
pub fn medians_of_rounds(
    scratch: &Path,
    commands: &mut [Command],
    rounds: &[usize],
) -> Result<Vec<f64>> {
    let output = scratch.join("printed.txt");
    let mut expected = None;
    let mut times = vec![Vec::new(); commands.len()];
    for round in 0..rounds.iter().copied().max().unwrap_or(0) {
        for ((command, times), &rounds) in commands.iter_mut().zip(&mut times).zip(rounds) {
            if round >= rounds {
                continue;
            }
            command.stdin(Stdio::null()).stdout(File::create(&output)?);
            let start = Instant::now();
            succeed(command)?;
            times.push(start.elapsed().as_secs_f64());
            let printed = fs::read(&output)?;
            if *expected.get_or_insert_with(|| printed.clone()) != printed {
                return Err(format!("{command:?} prints something else than its twins").into());
            }
        }
    }
    Ok(times.into_iter().map(median).collect())
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// The most memory that `command` has in use, in MB, as GNU `time` sees it; NaN without that,
/// or if the command fails.
pub fn peak_megabytes(command: &Command) -> f64 {
    let mut timed = Command::new("time");
    timed.args(["-f", "%M"]).arg(command.get_program()).args(command.get_args());
    let output = timed.stdout(Stdio::null()).output().ok().filter(|it| it.status.success());
    let kibibytes = output.and_then(|output| {
        String::from_utf8_lossy(&output.stderr).lines().last()?.parse::<f64>().ok()
    });
    kibibytes.map_or(f64::NAN, |kibibytes| kibibytes * 1024.0 / 1e6)
}

/// Prints a row of a Markdown table.
pub fn row(cells: &[String]) {
    let rest: String = cells[1..].iter().map(|cell| format!(" {cell:>11} |")).collect();
    println!("| {:<20} |{rest}", cells[0]);
}

pub fn heading(titles: &[&str]) {
    row(&titles.iter().map(|&title| title.to_owned()).collect::<Vec<_>>());
    println!("| {} |{}", "-".repeat(20), " ----------: |".repeat(titles.len() - 1));
}
