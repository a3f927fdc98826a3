//! Times `enkel test` on a thousand small cases against starting `enkelvm` a thousand times.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use crate::Result;
use crate::measure::{ENKEL, ENKELC, ENKELVM, command, median, succeed};

const CASES: usize = 1000;
const ROUNDS: usize = 5;

pub fn run(scratch: &Path) -> Result<()> {
    let cases = scratch.join("cases");
    fs::create_dir(&cases)?;
    for n in 0..CASES {
        let program = format!(
            "var i, sum;\n\
             begin while i < 10 do begin sum is sum + {n}; i is i + 1 end; print sum end.\n"
        );
        fs::write(cases.join(format!("{n}.e0")), program)?;
        fs::write(cases.join(format!("{n}.out")), format!("{}\n", 10 * n))?;
    }
    // The grader has to compile each case as well, which `enkelvm` is spared.
    let bytecode = scratch.join("case.bin");
    succeed(command(ENKELC, &cases.join("0.e0"), &["-o"]).arg(&bytecode))?;
    let starts = seconds(&mut command(ENKELVM, &bytecode, &[]), CASES)?;
    println!("starting enkelvm {CASES} times: {starts:.3} s");
    for flags in [&[][..], &["--jobs=1"]] {
        let graded = seconds(Command::new(ENKEL).arg("test").args(flags).arg(&cases), 1)?;
        let name = [&["enkel test"], flags].concat().join(" ");
        println!("{name}: {graded:.3} s, {:.2} times that", graded / starts);
    }
    Ok(())
}

/// The median time that it takes to run `command` so many `times`.
fn seconds(command: &mut Command, times: usize) -> Result<f64> {
    command.stdout(Stdio::null()).stderr(Stdio::null());
    let round = |_| {
        let start = Instant::now();
        (0..times).try_for_each(|_| succeed(command))?;
        Ok(start.elapsed().as_secs_f64())
    };
    Ok(median((0..ROUNDS).map(round).collect::<Result<_>>()?))
}
