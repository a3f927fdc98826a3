//! Times compiling a large program against `luac`, how that scales, and running it once.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use crate::Result;
use crate::measure::{ENKELC, ENKELVM, command, is_installed, medians, peak_megabytes};

/// Each is ten lines long, with its call.
const PROCEDURES: usize = 10_000;
const ROUNDS: usize = 9;

pub fn run(scratch: &Path) -> Result<()> {
    let [large, huge, twin] = ["large.e0", "huge.e0", "large.lua"].map(|name| scratch.join(name));
    fs::write(&large, in_enkel0(PROCEDURES)?)?;
    fs::write(&huge, in_enkel0(10 * PROCEDURES)?)?;
    fs::write(&twin, in_lua(PROCEDURES)?)?;

    let mut compilers = vec![command(ENKELC, &large, &[]), command(ENKELC, &huge, &[])];
    if is_installed("luac5.4") {
        let mut luac = command("luac5.4", Path::new("-o"), &[]);
        luac.arg(scratch.join("large.luac")).arg(&twin);
        compilers.push(luac);
    }
    let times = medians(scratch, &mut compilers, ROUNDS)?;
    if let Some(luac) = times.get(2) {
        println!(
            "enkelc, 100,000 lines: {:.2} times luac5.4's {:.0} ms",
            times[0] / luac,
            luac * 1e3
        );
    }
    println!("enkelc, ten times that: {:.1} times the time", times[1] / times[0]);
    if is_installed("time") {
        let (large, huge) = (peak_megabytes(&compilers[0]), peak_megabytes(&compilers[1]));
        println!("enkelc's peak memory: {large:.0} MB, and {:.1} times that", huge / large);
    }

    let bytecode = large.with_extension("bin");
    let mut engines = ["auto", "interpreter"]
        .map(|engine| command(ENKELVM, &bytecode, &["--engine", engine]))
        .into_iter()
        .collect::<Vec<_>>();
    if is_installed("lua5.4") {
        // Here only to show that the twin is the same program.
        engines.push(command("lua5.4", &twin, &[]));
    }
    let times = medians(scratch, &mut engines, ROUNDS)?;
    println!(
        "run once, auto: {:.2} times the interpreter's {:.0} ms",
        times[0] / times[1],
        times[1] * 1e3
    );
    Ok(())
}

fn in_enkel0(procedures: usize) -> Result<String> {
    let mut text = "var total;\n".to_owned();
    for n in 0..procedures {
        writeln!(
            text,
            "procedure p{n}[a, b];
  var i, sum;
  begin
    sum is a * {} + b;
    while i < 8 do begin
      if sum % 2 = 0 then sum is sum / 2 + i else sum is sum + a * 3;
      i is i + 1 end;
    total is (total + sum) % 1000003
  end;",
            n % 97
        )?;
    }
    text.push_str("begin\n");
    for n in 0..procedures {
        writeln!(text, "  call p{n}[{n}, total];")?;
    }
    Ok(text + "  print total\nend.\n")
}

fn in_lua(procedures: usize) -> Result<String> {
    let mut text = "local total = 0\n".to_owned();
    for n in 0..procedures {
        writeln!(
            text,
            "function p{n}(a, b)
  local i, sum = 0, 0
  sum = a * {} + b
  while i < 8 do
    if sum % 2 == 0 then sum = sum // 2 + i else sum = sum + a * 3 end
    i = i + 1
  end
  total = (total + sum) % 1000003
end",
            n % 97
        )?;
    }
    for n in 0..procedures {
        writeln!(text, "p{n}({n}, total)")?;
    }
    Ok(text + "print(total)\n")
}
