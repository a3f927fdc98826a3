//! Times recording 100 million steps against the interpreter, and jumps against the recording.

use std::fs;
use std::io;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use enkel_debugger::{Debugger, Motion, Options, Stride};
use enkel_source::Source;
use enkel_vm::{Console, Limits, Machine, Vm};

use crate::Result;
use crate::measure::{heading, median, peak_megabytes, row};

const STEPS: u64 = 100_000_000;
const ROUNDS: usize = 3;
const JUMPS: usize = 30;

/// Each is the body of an endless loop, which counts `i` up.
const CASES: [(&str, &str, &str); 6] = [
    ("arithmetic", "", "x is (x * 31 + i) % 65521"),
    (
        "calls",
        "procedure f[n]; if n > 0 then begin call f[(n - 1)]; call f[(n - 1)] end;",
        "call f[12]",
    ),
    ("output", "", "print i"),
    ("array filled", "array a:60000000;", "a.i is i"),
    ("array swept", "array a:1000000;", "a.(i % 1000000) is i"),
    ("array at random", "array a:16777216;", "x is x * 69069 + 1; a.(x / 256 and 16777215) is i"),
];

pub fn run(scratch: &Path) -> Result<()> {
    println!(
        "Recording is in times the interpreter's; the slowest of {JUMPS} jumps is a share of it.\n"
    );
    heading(&["program", "interpreter", "recording", "with traps", "jump", "memory"]);
    for (name, declarations, body) in CASES {
        let (arrays, procedures) =
            if declarations.starts_with("array") { (declarations, "") } else { ("", declarations) };
        let text = format!(
            "{arrays} var i, x, idle; {procedures}
            begin while i >= 0 do begin {body}; i is i + 1 end;
            idle is 1 end."
        );
        let rounds = (0..ROUNDS).map(|_| round(&text)).collect::<Result<Vec<_>>>()?;
        let [plain, recording, trapped, jump] =
            [0, 1, 2, 3].map(|column| median(rounds.iter().map(|round| round[column]).collect()));
        row(&[
            name.to_owned(),
            format!("{:.0} ms", plain * 1e3),
            format!("{:.2}", recording / plain),
            format!("{:.2}", trapped / plain),
            format!("{:.1}%", jump / recording * 100.0),
            format!("{:.0} MB", peak_while_debugging(scratch, &text)?),
        ]);
    }
    Ok(())
}

/// The seconds to interpret, to record, to record with a breakpoint and a watchpoint that are never
/// hit, and for the slowest jump.
fn round(text: &str) -> Result<[f64; 4]> {
    let compilation = enkel_compiler::compile(&Source::new("case.e0", text), &Default::default());
    let program = compilation.program.ok_or("a case does not compile")?;
    let machine = || Box::new(Vm::new(program.clone(), Limits::default()));
    let mut options = Options::default();
    options.max_steps = Some(STEPS);

    let mut fresh = machine();
    let plain = seconds(|| fresh.advance(&mut Console::new(io::empty(), io::sink()), STEPS));

    let mut debugger = Debugger::new(machine(), options);
    debugger.add_breakpoint(3);
    debugger.add_watchpoint("idle");
    let trapped = seconds(|| debugger.perform(Motion::Forward(Stride::Continue)));

    debugger = Debugger::new(machine(), options);
    let recording = seconds(|| debugger.perform(Motion::Forward(Stride::Continue)));
    if debugger.step() != STEPS {
        return Err(format!("a case has ended early: {:?}", debugger.status()).into());
    }
    let mut chance = fastrand::Rng::with_seed(1);
    let jumps =
        (0..JUMPS).map(|_| seconds(|| debugger.perform(Motion::ToStep(chance.u64(..STEPS)))));
    Ok([plain, recording, trapped, jumps.fold(0.0, f64::max)])
}

fn seconds<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64()
}

/// Of the whole process, with the program's own memory.
fn peak_while_debugging(scratch: &Path, text: &str) -> Result<f64> {
    let file = scratch.join("case.e0");
    fs::write(&file, text)?;
    let script = format!("printf 'goto {STEPS}\\ngoto 1\\n' | \"$0\" debug \"$1\" --batch");
    Ok(peak_megabytes(
        Command::new("sh").args(["-c", &script, env!("CARGO_BIN_EXE_enkel")]).arg(file),
    ))
}
