//! Times recording 100 million steps against the interpreter, and jumps against the recording.

use std::fs;
use std::io;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use enkel_compiler::{Target, compile, translate};
use enkel_debugger::{Debugger, Motion, Options, Stride, run_batch};
use enkel_machines::Guest;
use enkel_source::Source;
use enkel_vm::{Console, Limits, Machine, Translated, Vm};

use crate::Result;
use crate::measure::{heading, median, peak_megabytes, row};

const STEPS: u64 = 100_000_000;
const ROUNDS: usize = 3;
const JUMPS: usize = 30;

const ARITHMETIC: &str = "x is (x * 31 + i) % 65521";
const RECURSIVE: &str = "procedure f[n]; if n > 0 then begin call f[(n - 1)]; call f[(n - 1)] end;";
const AT_RANDOM: &str = "x is x * 69069 + 1; a.(x / 256 and 16777215) is i";
const LONG_SWEEP: &str = "a.(i % 1000000) is i";
const SWEEP: &str = "a.(i % 10000) is i";

/// A name, a machine, declarations, and the body of an endless loop that counts `i` up.
const CASES: &[(&str, &str, &str, &str)] = &[
    ("arithmetic", "enkel", "", ARITHMETIC),
    ("calls", "enkel", RECURSIVE, "call f[12]"),
    ("output", "enkel", "", "print i"),
    ("array filled", "enkel", "array a:10000000;", "a.i is i"),
    ("array swept", "enkel", "array a:1000000;", LONG_SWEEP),
    ("array at random", "enkel", "array a:16777216;", AT_RANDOM),
    ("EWVM", "ewvm", "array a:10000;", SWEEP),
    ("LSCVM", "lscvm", "array a:10000;", SWEEP),
    ("Wheel", "wheel", "array a:10000;", SWEEP),
    ("EWVM, array swept", "ewvm", "array a:1000000;", LONG_SWEEP),
];

pub fn run(scratch: &Path) -> Result<()> {
    println!(
        "Recording is in times the interpreter's; `why` and the slowest of {JUMPS} jumps are shares of it.\n"
    );
    heading(&["program", "interpreter", "recording", "with stops", "why", "jump", "memory"]);
    for &(name, machine, declarations, body) in CASES {
        let (arrays, procedures) =
            if declarations.starts_with("array") { (declarations, "") } else { ("", declarations) };
        let text = format!(
            "{arrays} var i, x, idle; {procedures}
            begin while i >= 0 do begin {body}; i is i + 1 end;
            idle is 1 end."
        );
        let rounds = (0..ROUNDS).map(|_| round(&text, machine)).collect::<Result<Vec<_>>>()?;
        let [plain, recording, trapped, why, jump] = [0, 1, 2, 3, 4]
            .map(|column| median(rounds.iter().map(|round| round[column]).collect()));
        row(&[
            name.to_owned(),
            format!("{:.0} ms", plain * 1e3),
            format!("{:.2}", recording / plain),
            format!("{:.2}", trapped / plain),
            if why.is_nan() { String::new() } else { format!("{:.2}", why / recording) },
            format!("{:.1}%", jump / recording * 100.0),
            format!("{:.0} MB", peak_while_debugging(scratch, &text, machine)?),
        ]);
    }
    Ok(())
}

fn load(text: &str, machine: &str) -> Result<Box<dyn Machine>> {
    let source = Source::new("case.e0", text);
    let program = compile(&source, &Default::default()).program.ok_or("a case does not compile")?;
    let Some((target, guest)) = Target::named(machine).zip(Guest::named(machine)) else {
        return Ok(Box::new(Vm::new(program, Limits::default())));
    };
    let translation = translate(&program, target).map_err(|error| error.message)?;
    let guest = (guest.load)("case", &translation.file, Limits::default());
    let guest = guest.map_err(|_| "a case does not load")?;
    Ok(Box::new(Translated::new(guest, source, translation.origins())))
}

/// The seconds to interpret, to record, to record with a breakpoint and a watchpoint that are never
/// hit, to ask `why` of a cell that was never written, and for the slowest jump. Only enkel0's own machine knows the name to watch.
fn round(text: &str, machine: &str) -> Result<[f64; 5]> {
    let mut options = Options::default();
    options.max_steps = Some(STEPS);

    let mut fresh = load(text, machine)?;
    let plain = seconds(|| fresh.advance(&mut Console::new(io::empty(), io::sink()), STEPS));

    let mut debugger = Debugger::new(load(text, machine)?, options);
    debugger.add_breakpoint(3);
    debugger.add_watchpoint("idle");
    let trapped = seconds(|| debugger.perform(Motion::Forward(Stride::Continue)));

    debugger = Debugger::new(load(text, machine)?, options);
    let recording = seconds(|| debugger.perform(Motion::Forward(Stride::Continue)));
    if debugger.step() != STEPS {
        return Err(format!("a case has ended early: {:?}", debugger.status()).into());
    }
    let command = if machine == "ewvm" { "why stack[-1]" } else { "why idle" };
    let mut is_refused = false;
    let ask = || run_batch(&mut debugger, command.as_bytes(), io::sink(), |_| is_refused = true);
    let why = Some(seconds(ask)).filter(|_| !is_refused).unwrap_or(f64::NAN);
    let mut chance = fastrand::Rng::with_seed(1);
    let jumps =
        (0..JUMPS).map(|_| seconds(|| debugger.perform(Motion::ToStep(chance.u64(..STEPS)))));
    Ok([plain, recording, trapped, why, jumps.fold(0.0, f64::max)])
}

fn seconds<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64()
}

/// Of the whole process, with the program's own memory.
fn peak_while_debugging(scratch: &Path, text: &str, machine: &str) -> Result<f64> {
    let file = scratch.join("case.e0");
    fs::write(&file, text)?;
    let commands = format!("printf 'goto {STEPS}\\ngoto 1\\n'");
    let script = format!("{commands} | \"$0\" debug \"$1\" --batch --target {machine}");
    Ok(peak_megabytes(
        Command::new("sh").args(["-c", &script, env!("CARGO_BIN_EXE_enkel")]).arg(file),
    ))
}
