//! `enkel run`, which runs a file of any kind, and compiles it first if need be.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;
use enkel_loader::Input;
use enkel_vm::{Host, Machine, Outcome, Profile};

use super::debug::DebugFlags;
use crate::console::{Listing, StandardConsole};
use crate::failure::{Failure, Result, Status};
use crate::flags::{CompileFlags, MachineFlags};
use crate::report::{Reporter, tell};
use crate::student::CompilerFlags;

const EXAMPLES: &str = "\
Examples:
  enkel run hello.e0                          compile and run
  enkel run sort.e0 --check-bounds            stop at an index outside its array
  enkel run loop.e0 --trace --max-steps 20    watch the first 20 instructions
  enkel run sum.vm                            run a program for EWVM
  enkel run a.pas --compiler './mine {}'      compile with your own compiler, and run";

/// Compile a program if it needs that, and run it
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Run {
    /// Source, assembly, bytecode or another machine's program; `-` is standard input
    file: PathBuf,
    #[command(flatten)]
    compiling: CompileFlags,
    #[command(flatten)]
    machine: MachineFlags,
    #[command(flatten)]
    running: RunFlags,
    #[command(flatten)]
    student: CompilerFlags,
}

impl Run {
    pub(crate) fn execute(self, reporter: Reporter) -> Result {
        let (input, loaded) = self.student.load(&self.file, &self.compiling, &self.machine)?;
        reporter.report(&loaded.warnings);
        self.running.run(loaded.machine, &input, reporter)
    }
}

#[derive(Args)]
#[command(next_help_heading = "Running")]
pub(super) struct RunFlags {
    /// Stop with status 4 after this many instructions
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    #[arg(value_parser = clap::value_parser!(u64))]
    pub(super) max_steps: Option<u64>,

    /// Print each instruction with its source line and the stack, to standard error
    #[arg(long)]
    trace: bool,

    /// Print counts by procedure, line and opcode at the end, to standard error
    #[arg(long)]
    profile: bool,

    /// Print the native code that the JIT makes, to standard error; `--engine jit` makes all
    #[arg(long, conflicts_with_all = ["trace", "profile", "view"])]
    show_native: bool,

    /// Print the SSA form that the JIT hands to Cranelift; a short run has none without `--engine jit`
    #[arg(long, conflicts_with_all = ["trace", "profile", "view", "show_native"])]
    show_ssa: bool,

    /// Watch the run in the debugger: Enter steps, Esc leaves
    #[arg(short = 'v')]
    view: bool,
}

impl RunFlags {
    /// Runs `machine`, which was loaded from `input`, on standard input and output.
    pub(super) fn run(
        &self,
        mut machine: Box<dyn Machine>,
        input: &Input,
        reporter: Reporter,
    ) -> Result {
        if self.view {
            return DebugFlags::default().debug(machine, input, self, reporter);
        }
        let native = self.show_native.then_some(Listing::Native);
        let listing = native.or(self.show_ssa.then_some(Listing::Ssa));
        let mut console = StandardConsole::new(reporter, listing);
        let outcome = if self.is_observed() {
            self.observe(machine.as_mut(), &mut console, self.max_steps)
        } else {
            enkel_vm::run(machine.as_mut(), &mut console, self.max_steps)
        };
        match outcome {
            Outcome::Finished => Ok(()),
            Outcome::Fault(fault) => Err(Failure::new(Status::Fault, input.named_in(*fault))),
            Outcome::OutOfSteps(stopped) => {
                Err(Failure::new(Status::OutOfSteps, input.named_in(*stopped)))
            }
            Outcome::Io(error) => Err(Failure::of_program_io(&error)),
        }
    }

    pub(super) fn is_observed(&self) -> bool {
        self.trace || self.profile
    }

    pub(super) fn observe(
        &self,
        machine: &mut dyn Machine,
        host: &mut dyn Host,
        steps: Option<u64>,
    ) -> Outcome {
        let mut stderr = io::stderr();
        let trace = self.trace.then_some(&mut stderr as &mut dyn Write);
        let mut profile = self.profile.then(|| Profile::new(machine));
        let outcome = enkel_vm::run_observed(machine, host, steps, trace, profile.as_mut());
        if let Some(profile) = profile {
            tell(&profile.report(machine));
        }
        outcome
    }
}
