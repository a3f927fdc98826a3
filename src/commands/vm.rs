//! `enkelvm`, which runs bytecode or a guest machine's program.

use std::path::{Path, PathBuf};

use clap::Args;
use enkel_loader::{Input, Kind, second_opinion};

use super::run::RunFlags;
use crate::failure::Result;
use crate::flags::{CompileFlags, MachineFlags};
use crate::load;
use crate::report::Reporter;

pub(super) const EXAMPLES: &str = "\
Examples:
  enkelvm hello.bin                   run what `enkelc hello.e0` wrote
  enkelvm hello.bin --trace           watch each instruction
  enkelvm -v sum.avm                  step through it: Enter steps, Esc leaves
  enkelvm sum.vm --max-steps 10000    run a program for EWVM, but not for ever
  enkelvm --machine abstractvm        type a program, and end it with `;;`

Exit status: 0 success, 1 refused, 2 bad command line or file, 3 run-time error, 4 out of steps.";

#[derive(Args)]
pub(crate) struct Vm {
    /// Bytecode (.bin, .b) or another machine's program (.vm, .avm, .lsc, .rtf, .wvm)
    ///
    /// `-` is standard input. So is no file at all, with `--machine`.
    #[arg(required_unless_present = "machine")]
    file: Option<PathBuf>,
    #[command(flatten)]
    machine: MachineFlags,
    #[command(flatten)]
    running: RunFlags,

    /// Warn of a code generator's mistakes, such as an unbalanced stack, before the run
    #[arg(long, help_heading = "Running")]
    lint: bool,
}

impl Vm {
    pub(crate) fn execute(self, reporter: Reporter) -> Result {
        let (input, kind) =
            load::file(self.file.as_deref().unwrap_or("-".as_ref()), &self.machine)?;
        refuse_source(&input, kind)?;
        let loaded =
            load::machine(&input, kind, None, &CompileFlags::linting(self.lint), &self.machine)?;
        reporter.report(&loaded.warnings);
        self.running.run(loaded.machine, &input, reporter)
    }
}

fn refuse_source(input: &Input, kind: Kind) -> Result {
    let is_guest = || second_opinion(input, kind).iter().any(|it| matches!(it, Kind::Guest(_)));
    if !matches!(kind, Kind::Source | Kind::Assembly) || is_guest() {
        return Ok(());
    }
    let what = kind.description();
    let name = &input.name;
    if Kind::by_extension(Path::new(name)).is_some() {
        let message = format!("this is {what}, and `enkelvm` runs bytecode");
        let help = format!("use `enkel run {name}`, or compile it first with `enkelc {name}`");
        return Err(load::wrong_kind(name, message, help));
    }
    // An empty or a binary file has a better message of its own.
    input.text()?;
    let help = format!("name its machine with `--machine`; if it is {what}, use `enkel run`");
    Err(load::wrong_kind(name, "this is not bytecode, and no extension tells its machine", help))
}
