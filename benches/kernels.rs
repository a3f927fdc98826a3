//! Times each program in `kernels/` against its twins in C and Lua.
//!
//! LuaJIT has no `//`, so it runs `NAME.jit.lua` where there is one.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::Result;
use crate::measure::{ENKELC, ENKELVM, command, heading, is_installed, medians, row, succeed};

const ROUNDS: usize = 5;

pub fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/kernels")
}

pub fn names() -> Result<Vec<String>> {
    let files =
        fs::read_dir(folder())?.filter_map(|entry| entry.ok()?.file_name().into_string().ok());
    let mut names: Vec<String> =
        files.filter_map(|file| Some(file.strip_suffix(".e0")?.into())).collect();
    names.sort();
    Ok(names)
}

pub fn run(scratch: &Path, kernels: &[String]) -> Result<()> {
    let mut runners = vec!["gcc", "enkelvm", "luajit", "interpreter", "lua5.4"];
    runners.retain(|runner| ["enkelvm", "interpreter"].contains(runner) || is_installed(runner));
    println!("Times as multiples of {}'s; medians of {ROUNDS} runs.\n", runners[0]);
    heading(&[&["kernel", &format!("{}, ms", runners[0])], &runners[1..]].concat());

    let mut products = vec![1.0; runners.len() - 1];
    for kernel in kernels {
        let commands = runners.iter().map(|runner| prepare(scratch, kernel, runner));
        let times = medians(scratch, &mut commands.collect::<Result<Vec<_>>>()?, ROUNDS)?;
        let mut cells = vec![kernel.clone(), format!("{:.0}", times[0] * 1e3)];
        for (time, product) in times[1..].iter().zip(&mut products) {
            *product *= time / times[0];
            cells.push(format!("{:.2}", time / times[0]));
        }
        row(&cells);
    }
    let means =
        products.iter().map(|product| format!("{:.2}", product.powf(1.0 / kernels.len() as f64)));
    row(&["geometric mean".to_owned(), String::new()].into_iter().chain(means).collect::<Vec<_>>());
    Ok(())
}

/// Compiles `kernel` for `runner` if need be, and gives the command that runs it.
fn prepare(scratch: &Path, kernel: &str, runner: &str) -> Result<Command> {
    let source = |extension: &str| folder().join(format!("{kernel}.{extension}"));
    let (native, bytecode) = (scratch.join(kernel), scratch.join(format!("{kernel}.bin")));
    Ok(match runner {
        "gcc" => {
            succeed(command("gcc", &source("c"), &["-O2", "-o"]).arg(&native))?;
            Command::new(native)
        }
        "enkelvm" => {
            succeed(command(ENKELC, &source("e0"), &["-o"]).arg(&bytecode))?;
            command(ENKELVM, &bytecode, &[])
        }
        "interpreter" => command(ENKELVM, &bytecode, &["--engine", "interpreter"]),
        "luajit" if source("jit.lua").exists() => command(runner, &source("jit.lua"), &[]),
        _ => command(runner, &source("lua"), &[]),
    })
}
