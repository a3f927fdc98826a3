//! The loader: from a file of any kind to a program, or to a machine that is ready to run it.
//!
//! Only `--show-passes` is printed here, so that every command can show the result in its own way.

use std::path::Path;

use enkel_bytecode::{Program, assemble, is_bin, read_bin, read_classic};
use enkel_compiler::{Target, Translation, translate};
use enkel_machines::Guest;
use enkel_source::Diagnostic;
use enkel_vm::{Machine, Translated, Vm};

use crate::failure::{Failure, Result, Status};
use crate::flags::{CompileFlags, MachineFlags, MachineName};
use crate::input::{Input, is_dash};
use crate::kind::Kind;
use crate::report::tell;

/// What was loaded, and the warnings about it.
pub(crate) type Loaded<T> = (T, Vec<Diagnostic>);

/// Reads the file at `path`, or standard input for `-`, and tells what it holds.
pub(crate) fn file(path: &Path, flags: &MachineFlags) -> Result<(Input, Kind)> {
    let input = match (flags.machine, Kind::by_extension(path)) {
        (Some(MachineName::Guest(guest)), _) if is_dash(path) => Input::read_typed(guest)?,
        (Some(MachineName::Guest(guest)), Some(Kind::Source)) => {
            let message = format!("this is enkel0 source, which {} does not run", guest.title);
            let help = "leave out `--machine`; `--target` compiles source for another machine";
            return Err(wrong_kind(&path.to_string_lossy(), message, help));
        }
        _ => Input::read(path)?,
    };
    let kind = Kind::of(&input, flags.machine);
    if let Kind::Guest(guest) = kind
        && is_bin(&input.bytes)
    {
        let message = format!("this is enkel0 bytecode, which {} does not run", guest.title);
        return Err(wrong_kind(&input.name, message, "leave out `--machine`"));
    }
    Ok((input, kind))
}

/// Compiles, assembles or reads `input`, as its kind requires.
pub(crate) fn program(input: &Input, kind: Kind, flags: &CompileFlags) -> Result<Loaded<Program>> {
    let program = match kind {
        Kind::Source => return compile(input, flags),
        Kind::Assembly => assemble(&input.text()?)?,
        Kind::Classic => read_classic(&input.text()?)?,
        Kind::Bin if input.bytes.is_empty() => return Err(input.empty()),
        Kind::Bin => read_bin(&input.name, &input.bytes)?,
        Kind::Guest(guest) => {
            let message =
                format!("this is a program for {}, which needs no compiling", guest.title);
            return Err(wrong_kind(&input.name, message, format!("run `enkelvm {}`", input.name)));
        }
    };
    Ok((program, Vec::new()))
}

fn compile(input: &Input, flags: &CompileFlags) -> Result<Loaded<Program>> {
    let compilation = enkel_compiler::compile(&input.text()?, &flags.options());
    let warnings = flags.admit(compilation.diagnostics)?;
    compilation.passes.as_deref().into_iter().for_each(tell);
    match compilation.program {
        Some(program) => Ok((program, warnings)),
        None => Err(warnings.into()),
    }
}

/// Makes a program of `input`, and translates that for `target`.
pub(crate) fn translation(
    input: &Input,
    kind: Kind,
    flags: &CompileFlags,
    target: Target,
) -> Result<Loaded<Translation>> {
    let (program, mut warnings) = program(input, kind, flags)?;
    let translation = translate(&program, target).map_err(|error| vec![input.named_in(*error)])?;
    let found = translation.warnings.iter().map(|warning| input.named_in(warning.clone()));
    warnings.extend(flags.admit(found.collect())?);
    Ok((translation, warnings))
}

/// A machine that stands before the first instruction of `input`.
pub(crate) fn machine(
    input: &Input,
    kind: Kind,
    compiling: &CompileFlags,
    running: &MachineFlags,
) -> Result<Loaded<Box<dyn Machine>>> {
    let engine = running.engine()?;
    if let Some(target) = compiling.target()?
        && !matches!(kind, Kind::Guest(guest) if guest.name == target.name())
    {
        let (translation, warnings) = translation(input, kind, compiling, target)?;
        let load = Guest::named(target.name()).expect("every target is a guest machine").load;
        let name = format!("<{} for {}>", input.name, target.title());
        let mut machine = load(&name, &translation.file, running.limits())?;
        if let Some(source) = translation.source.clone() {
            machine = Box::new(Translated::new(machine, source, translation.origins()));
        }
        return Ok((machine, warnings));
    }
    if let Kind::Guest(guest) = kind {
        return Ok(((guest.load)(&input.name, &input.bytes, running.limits())?, Vec::new()));
    }
    let (program, warnings) = program(input, kind, compiling)?;
    Ok((Box::new(Vm::new(program, running.limits()).with_engine(engine)), warnings))
}

/// The file may be fine, but not for this command.
pub(crate) fn wrong_kind(
    name: &str,
    message: impl Into<String>,
    help: impl Into<String>,
) -> Failure {
    Failure::new(Status::Usage, Diagnostic::error("E0006", message).with_help(help).in_file(name))
}
