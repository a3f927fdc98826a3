//! Times an instruction of EWVM, LSCVM and Wheel against one of the enkel0 interpreter.
//!
//! Each kernel is compiled for each machine. The row `by hand` is a loop that sums its counter, as
//! one would write it for that machine.

use std::path::Path;
use std::time::Instant;
use std::{fs, io};

use enkel_machines::Guest;
use enkel_vm::{Console, Engine, Limits, Machine, Stop, Vm};

use crate::measure::{ENKELC, command, heading, median, row};
use crate::{Result, programs};

/// Many short ones, so that most are not interrupted.
const ROUNDS: usize = 99;
/// For each round, unless the kernel ends first.
const STEPS: u64 = 300_000;

/// The code of the error for arrays that a machine has no room for.
const TOO_LARGE: &str = "E0702";

/// Each machine's name, and its loop.
#[rustfmt::skip]
const MACHINES: [(&str, &str); 4] = [
    ("enkel", "var i, sum; while i < 100000000 do begin sum is sum + i; i is i + 1 end."),
    ("ewvm", "pushn 2 start again: pushg 0 pushi 100000000 inf jz done
        pushg 1 pushg 0 add storeg 1 pushg 0 pushi 1 add storeg 0 jump again done:"),
    ("lscvm", "bEaEAbK aEbAaK aEcfMaFMaFMaFMJ bA afiMSZ"),
    ("wheel", "add [10], [9]\nadd [9], 1\ncmp [9], 100000000\njmpc 0, flags.l"),
];

pub fn run(scratch: &Path) -> Result<()> {
    println!("Time per instruction, as multiples of enkel0's; medians of {ROUNDS} rounds.\n");
    heading(&["kernel", "enkel0, ns", "EWVM", "LSCVM", "Wheel"]);
    let mut ratios = [const { Vec::new() }; MACHINES.len() - 1];
    for kernel in programs::in_folder("kernels")?.into_iter().map(Some).chain([None]) {
        let machines = MACHINES.iter().map(|machine| prepare(scratch, kernel.as_deref(), machine));
        let times = nanoseconds(machines.collect::<Result<_>>()?)?;
        let enkel0 = times[0].ok_or("a kernel does not compile")?;
        let mut cells = vec![
            kernel.as_deref().map_or("by hand".into(), programs::name),
            format!("{enkel0:.2}"),
        ];
        for (time, ratios) in times[1..].iter().zip(&mut ratios) {
            ratios.extend(time.map(|time| time / enkel0));
            cells.push(time.map_or("too large".into(), |time| format!("{:.2}", time / enkel0)));
        }
        row(&cells);
    }
    let mean = |all: &[f64]| all.iter().product::<f64>().powf(1.0 / all.len() as f64);
    let means = ratios.iter().map(|ratios| format!("{:.2}", mean(ratios)));
    row(&["geometric mean".to_owned(), String::new()].into_iter().chain(means).collect::<Vec<_>>());
    Ok(())
}

/// Loads `kernel`, or else the machine's own loop. `None` if the kernel does not fit the machine.
fn prepare(
    scratch: &Path,
    kernel: Option<&Path>,
    &(name, by_hand): &(&str, &str),
) -> Result<Option<Box<dyn Machine>>> {
    let (guest, limits) = (Guest::named(name), Limits::default());
    let own_loop = scratch.join("loop.e0");
    let bytes = if kernel.is_none() && guest.is_some() {
        by_hand.into()
    } else {
        fs::write(&own_loop, by_hand)?;
        let flags = ["--target", name, "-o", "-"];
        let compiled = command(ENKELC, kernel.unwrap_or(&own_loop), &flags).output()?;
        if !compiled.status.success() {
            let report = String::from_utf8_lossy(&compiled.stderr);
            return if report.contains(TOO_LARGE) { Ok(None) } else { Err(report.into()) };
        }
        compiled.stdout
    };
    let refused = || format!("{name} refuses its program");
    Ok(Some(match guest {
        Some(guest) => (guest.load)(name, &bytes, limits).map_err(|_| refused())?,
        None => {
            let program = enkel_bytecode::read_bin(name, &bytes).map_err(|_| refused())?;
            Box::new(Vm::new(program, limits).with_engine(Engine::Interpreter))
        }
    }))
}

/// The median time of an instruction on each machine. They take turns, as commands do.
fn nanoseconds(mut machines: Vec<Option<Box<dyn Machine>>>) -> Result<Vec<Option<f64>>> {
    let mut console = Console::new(io::empty(), io::sink());
    let mut times = vec![Vec::new(); machines.len()];
    for _ in 0..ROUNDS {
        for (machine, times) in machines.iter_mut().zip(&mut times) {
            let Some(machine) = machine else { continue };
            let (start, first_step) = (Instant::now(), machine.steps());
            if let Stop::Fault(fault) = machine.advance(&mut console, STEPS) {
                return Err(fault.message.into());
            }
            if let steps @ 1.. = machine.steps() - first_step {
                times.push(start.elapsed().as_secs_f64() * 1e9 / steps as f64);
            }
        }
    }
    Ok(times.into_iter().map(|times| (!times.is_empty()).then(|| median(times))).collect())
}
