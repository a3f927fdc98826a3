//! Times a program that prints one line against the same in Lua.

use std::fs;
use std::path::Path;

use crate::Result;
use crate::measure::{ENKELC, ENKELVM, command, is_installed, medians, peak_megabytes, succeed};

const ROUNDS: usize = 301;

pub fn run(scratch: &Path) -> Result<()> {
    let [source, bytecode, twin] =
        ["e0", "bin", "lua"].map(|kind| scratch.join("hello").with_extension(kind));
    fs::write(&source, "print \"Hello, world!\".\n")?;
    fs::write(&twin, "print(\"Hello, world!\")\n")?;
    succeed(&mut command(ENKELC, &source, &[]))?;
    let ours = command(ENKELVM, &bytecode, &[]);
    if is_installed("time") {
        println!("enkelvm's peak memory: {:.1} MB", peak_megabytes(&ours));
    }
    if is_installed("lua5.4") {
        let times = medians(scratch, &mut [ours, command("lua5.4", &twin, &[])], ROUNDS)?;
        println!("enkelvm: {:.2} times lua5.4's {:.2} ms", times[0] / times[1], times[1] * 1e3);
    }
    Ok(())
}
