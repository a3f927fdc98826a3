//! Counts the steps that `-O` saves, on the examples and the kernels.

use std::fs;
use std::path::Path;

use enkel_compiler::{Options, compile};
use enkel_source::Source;
use enkel_vm::{Console, Engine, Limits, Machine, Outcome, Vm};

use crate::measure::{heading, row};
use crate::{Result, programs};

pub fn run(_scratch: &Path) -> Result<()> {
    let mut shares = Vec::new();
    for (title, folder) in [("example", "../examples"), ("kernel", "kernels")] {
        heading(&[title, "steps", "with -O", "saved"]);
        for path in programs::in_folder(folder)? {
            let name = programs::name(&path);
            let ((plain, expected), (optimised, printed)) =
                (steps(&path, false)?, steps(&path, true)?);
            if printed != expected {
                return Err(format!("{name} prints something else with -O").into());
            }
            let share = optimised as f64 / plain as f64;
            row(&[name, plain.to_string(), optimised.to_string(), saving(share)]);
            shares.push(share);
        }
        println!();
    }
    let mean = shares.iter().product::<f64>().powf(1.0 / shares.len() as f64);
    println!("By the geometric mean of all {}, -O saves {}.", shares.len(), saving(mean));
    Ok(())
}

fn saving(share: f64) -> String {
    format!("{:.1}%", 100.0 * (1.0 - share))
}

/// The steps and the output of a whole run, with `NAME.in` as its input if there is one.
fn steps(path: &Path, optimise: bool) -> Result<(u64, Vec<u8>)> {
    let mut options = Options::default();
    options.optimise = optimise;
    let source = Source::new(&path.to_string_lossy(), fs::read_to_string(path)?);
    let program = compile(&source, &options).program.ok_or("a program does not compile")?;
    let (input, mut output) = (fs::read(path.with_extension("in")).unwrap_or_default(), Vec::new());
    let mut vm = Vm::new(program, Limits::default()).with_engine(Engine::Interpreter);
    let outcome = enkel_vm::run(&mut vm, &mut Console::new(&input[..], &mut output), None);
    match outcome {
        Outcome::Finished => Ok((vm.steps(), output)),
        other => Err(format!("{} ended with {other:?}", path.display()).into()),
    }
}
