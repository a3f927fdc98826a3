//! The groups of flags that several commands share.

use clap::builder::{PossibleValue, PossibleValuesParser, RangedU64ValueParser, TypedValueParser};
use clap::{Args, ValueEnum};
use enkel_compiler::{Options, Target};
use enkel_loader::{Denied, MachineName, Settings};
use enkel_machines::{GUESTS, Guest};
use enkel_source::Diagnostic;
use enkel_vm::{Engine, Limits};

use crate::address_space;
use crate::failure::{Failure, Result, Status};

/// The largest `--stack`: 1 GiB.
const MOST_STACK_CELLS: u64 = 1 << 28;

// Clap would make a doc comment on one of these groups the description of each command that uses it.
#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Compiling")]
pub(crate) struct CompileFlags {
    /// Optimise: inline, fold constants, move work out of loops, and remove dead code
    #[arg(short = 'O')]
    optimise: bool,

    /// Optimise, and print what each pass changed, to standard error
    #[arg(long)]
    show_passes: bool,

    /// Accept only the published language and what the original compiler takes
    #[arg(long)]
    strict: bool,

    /// Make any index outside its array a run-time error
    #[arg(long)]
    check_bounds: bool,

    /// Warn of a code generator's mistakes, such as an unbalanced stack, in assembly or EWVM code
    #[arg(long)]
    lint: bool,

    /// Treat warnings as errors; with `=all`, also those that guess at what was meant
    #[arg(long, value_name = "all", require_equals = true, value_parser = ["all"])]
    #[arg(hide_possible_values = true)]
    deny_warnings: Option<Option<String>>,

    /// The machine to compile for [default: enkel]
    #[arg(long, value_name = "MACHINE", value_parser = target_parser())]
    target: Option<String>,
}

/// The name of every machine is taken, so that one which is no target gets an explanation.
fn target_parser() -> PossibleValuesParser {
    let guests = GUESTS.iter().map(|guest| guest.name);
    let guests = guests.map(|name| PossibleValue::new(name).hide(Target::named(name).is_none()));
    PossibleValuesParser::new([PossibleValue::new("enkel")].into_iter().chain(guests))
}

impl CompileFlags {
    /// The machine that `--target` names, unless it is enkel0's own.
    pub(crate) fn target(&self) -> Result<Option<Target>> {
        let Some(guest) = self.target.as_deref().and_then(Guest::named) else { return Ok(None) };
        Target::named(guest.name).map(Some).ok_or_else(|| {
            let message = format!("{} has no jumps, so it is no target", guest.title);
            let error = Diagnostic::error("E0705", message)
                .with_note("without a jump there can be no `if`, no loop and no call")
                .with_help("use `--target ewvm`, `--target lscvm` or `--target wheel`");
            Failure::new(Status::Usage, error)
        })
    }

    /// For a command that has no flag of this group but `--lint`.
    pub(crate) fn linting(lint: bool) -> CompileFlags {
        CompileFlags { lint, ..CompileFlags::default() }
    }

    /// The same, less the flags that only source has a use for.
    pub(crate) fn for_code(&self) -> CompileFlags {
        let (deny_warnings, target) = (self.deny_warnings.clone(), self.target.clone());
        CompileFlags { deny_warnings, target, ..CompileFlags::linting(self.lint) }
    }

    pub(crate) fn settings(&self) -> Result<Settings<'static>> {
        let mut options = Options::default();
        options.optimise = self.optimise || self.show_passes;
        options.show_passes = self.show_passes;
        options.strict = self.strict;
        options.check_bounds = self.check_bounds;
        options.guess = true;
        let denied = match self.deny_warnings {
            None => Denied::None,
            Some(None) => Denied::Plain,
            Some(Some(_)) => Denied::All,
        };
        let (target, lint) = (self.target()?, self.lint);
        Ok(Settings { options, target, lint, denied, ..Settings::default() })
    }
}

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Running")]
pub(crate) struct MachineFlags {
    /// The machine that the file is for, if its extension does not say
    #[arg(long, value_parser = machine_parser())]
    pub(crate) machine: Option<MachineName>,

    /// What runs enkel0 bytecode
    #[arg(long, default_value = "auto")]
    engine: EngineName,

    /// The size of the enkel0 machine's stack [default: 4194304]
    #[arg(long, value_name = "CELLS", allow_negative_numbers = true)]
    #[arg(value_parser = RangedU64ValueParser::<usize>::new().range(1..=MOST_STACK_CELLS))]
    stack: Option<usize>,
}

pub(crate) fn machine_parser() -> impl TypedValueParser<Value = MachineName> {
    let names = ["enkel"].into_iter().chain(GUESTS.iter().map(|guest| guest.name));
    PossibleValuesParser::new(names.map(PossibleValue::new))
        .map(|name| Guest::named(&name).map_or(MachineName::Enkel, MachineName::Guest))
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum EngineName {
    /// Interpret, and compile hot loops and procedures to native code
    #[default]
    Auto,
    /// Interpret one instruction at a time: the definition of the machine
    Plain,
    /// Only interpret, with superinstructions
    Interpreter,
    /// Compile to native code at once
    Jit,
}

impl MachineFlags {
    /// For a command that has no flag of this group but `--machine`.
    pub(crate) fn on(machine: Option<MachineName>) -> MachineFlags {
        MachineFlags { machine, ..MachineFlags::default() }
    }

    pub(crate) fn limits(&self) -> Limits {
        let mut limits = Limits::default();
        limits.stack_cells = self.stack.unwrap_or(limits.stack_cells);
        // A guest's stacks grow by doubling, and an allocation that the system refused would abort.
        if let Some(cap) = address_space::cap() {
            limits.memory_bytes = limits.memory_bytes.min(1 << (cap / 4).max(1).ilog2());
        }
        limits
    }

    pub(crate) fn engine(&self) -> Result<Engine> {
        match self.engine {
            EngineName::Auto => Ok(Engine::Auto),
            EngineName::Plain => Ok(Engine::Plain),
            EngineName::Interpreter => Ok(Engine::Interpreter),
            EngineName::Jit if cfg!(feature = "jit") => Ok(Engine::Jit),
            EngineName::Jit => Err(Failure::usage(
                "this enkel was built without the JIT",
                "leave out `--engine jit`, or build enkel with the cargo feature `jit`",
            )),
        }
    }
}
