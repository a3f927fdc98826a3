//! `enkel debug`, in which the user moves through a run at will.

use std::io::{self, BufReader, IsTerminal, Read};
use std::path::{Path, PathBuf};

use clap::Args;
use enkel_debugger::{Debugger, Options, Screen, run_batch};
use enkel_loader::Input;
use enkel_source::Unmarked;
use enkel_vm::Machine;

use super::run::RunFlags;
use crate::failure::{Failure, Result, Status};
use crate::flags::{CompileFlags, MachineFlags};
use crate::input::{self, is_dash};
use crate::report::Reporter;
use crate::student::CompilerFlags;
use crate::terminal;

const EXAMPLES: &str = "\
Examples:
  enkel debug sort.e0                       step through a run; `?` lists the keys
  enkel debug sum.vm --input numbers.txt    a program for EWVM, with its input
  enkel debug a.pas --compiler './mine {}'  the code that your own compiler makes
  enkel debug sort.e0 --batch < commands    no screen; the command `help` lists the others

`--trace` and `--profile` report, when you leave, on the run up to the step that you are at.";

/// Step through a run, forwards and backwards
#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("view", |view| view.hide(true)))]
#[command(mut_arg("show_native", |show_native| show_native.hide(true)))]
#[command(mut_arg("show_ssa", |show_ssa| show_ssa.hide(true)))]
pub(crate) struct Debug {
    /// Source, assembly, bytecode or another machine's program
    file: PathBuf,
    #[command(flatten)]
    debugging: DebugFlags,
    #[command(flatten)]
    compiling: CompileFlags,
    #[command(flatten)]
    machine: MachineFlags,
    #[command(flatten)]
    running: RunFlags,
    #[command(flatten)]
    student: CompilerFlags,
}

impl Debug {
    pub(crate) fn execute(self, reporter: Reporter) -> Result {
        let DebugFlags { batch, input } = &self.debugging;
        if *batch && (is_dash(&self.file) || input.as_deref().is_some_and(is_dash)) {
            return Err(Failure::usage(
                "`--batch` reads its commands from standard input, so `-` cannot stand for that too",
                "put the program and its input in files",
            ));
        }
        let (file, loaded) = self.student.load(&self.file, &self.compiling, &self.machine)?;
        reporter.report(&loaded.warnings);
        self.debugging.debug(loaded.machine, &file, &self.running, reporter)
    }
}

#[derive(Args, Default)]
#[command(next_help_heading = "Debugging")]
pub(super) struct DebugFlags {
    /// Read commands from standard input, one a line, and answer in plain text
    #[arg(long)]
    batch: bool,

    /// The program's input; without this the screen asks for it, and `--batch` gives none
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,
}

impl DebugFlags {
    /// Debugs `machine`, which was loaded from `file`, until the user leaves.
    pub(super) fn debug(
        &self,
        machine: Box<dyn Machine>,
        file: &Input,
        running: &RunFlags,
        reporter: Reporter,
    ) -> Result {
        if !self.batch && !io::stdout().is_terminal() {
            return Err(Failure::usage(
                "the debugger's screen needs a terminal, and standard output is not one",
                "`enkel debug FILE --batch` reads commands from standard input, and needs none",
            ));
        }
        let mut options = Options::default();
        options.max_steps = running.max_steps;
        let mut debugger = Debugger::new(machine, options);
        let is_redirected = !self.batch && !io::stdin().is_terminal();
        if let Some(path) = self.input.as_deref().or(is_redirected.then_some(Path::new("-"))) {
            debugger.give_input(&program_input(path)?);
            debugger.end_input();
        }
        let result = if self.batch {
            batch(&mut debugger, reporter)
        } else {
            screen(&mut debugger, file, reporter)
        };
        if running.is_observed() {
            debugger
                .replay(|machine, host, steps| drop(running.observe(machine, host, Some(steps))));
        }
        result
    }
}

/// The file at `path`, as an ordinary run would read it from standard input.
fn program_input(path: &Path) -> Result<Vec<u8>> {
    let (file, mut bytes) = (input::read(path)?, Vec::new());
    match Unmarked::new(file.bytes()).read_to_end(&mut bytes) {
        Ok(_) => Ok(bytes),
        Err(error) => Err(Failure::cannot_read(&file.name, &error)),
    }
}

fn batch(debugger: &mut Debugger, reporter: Reporter) -> Result {
    let report = |diagnostic| reporter.report(&[diagnostic]);
    let commands = BufReader::new(Unmarked::new(io::stdin().lock()));
    match run_batch(debugger, commands, io::stdout().lock(), report) {
        Ok(0) => Ok(()),
        Ok(_) => Err(Failure { status: Status::Usage, diagnostics: Vec::new() }),
        Err(error) => Err(Failure::of_program_io(&error)),
    }
}

fn screen(debugger: &mut Debugger, file: &Input, reporter: Reporter) -> Result {
    let source = debugger.machine().source().filter(|_| input::is_stream(file));
    let title = source.map_or(&*file.name, |source| source.name()).to_owned();
    let shown = terminal::show(Screen::new(debugger, &title, reporter.colours(&io::stdout())));
    reporter.report(debugger.warnings());
    shown.map_err(|error| Failure::cannot_write("the terminal", &error))
}
