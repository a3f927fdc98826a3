//! The loader as the commands use it: with their flags, their files and their exit statuses.
//!
//! Only `--show-passes` is printed here, so that every command can show the result in its own way.

use std::path::Path;

use enkel_bytecode::is_bin;
use enkel_loader::{Input, Kind, Loader, MachineName, Settings};
use enkel_source::{Diagnostic, Source};
use enkel_vm::Machine;

use crate::failure::{Failure, Result, Status};
use crate::flags::{CompileFlags, MachineFlags};
use crate::input::{self, is_dash};
use crate::report::tell;

/// A machine that stands before its first instruction.
pub(crate) struct Loaded {
    pub(crate) machine: Box<dyn Machine>,
    pub(crate) kind: Kind,
    pub(crate) warnings: Vec<Diagnostic>,
}

/// Reads the file at `path`, or standard input for `-`, and guesses what it holds.
pub(crate) fn file(path: &Path, flags: &MachineFlags) -> Result<(Input, Kind)> {
    let input = match (flags.machine, Kind::by_extension(path)) {
        (Some(MachineName::Guest(guest)), _) if is_dash(path) => input::read_typed(guest)?,
        (Some(MachineName::Guest(guest)), Some(Kind::Source)) => {
            let message = format!("this is enkel0 source, which {} does not run", guest.title);
            let help = "leave out `--machine`; `--target` compiles source for another machine";
            return Err(wrong_kind(&path.to_string_lossy(), message, help));
        }
        _ => input::read(path)?,
    };
    let kind = Kind::of(&input, flags.machine);
    if let Kind::Guest(guest) = kind
        && is_bin(input.bytes())
    {
        let message = format!("this is enkel0 bytecode, which {} does not run", guest.title);
        return Err(wrong_kind(&input.name, message, "leave out `--machine`"));
    }
    Ok((input, kind))
}

/// Loads `input` as the `guessed` kind, or else as the one that it plainly is. `compiled_from` is
/// the source, if a student's compiler has just made it.
pub(crate) fn machine(
    input: &Input,
    guessed: Kind,
    compiled_from: Option<&Path>,
    compiling: &CompileFlags,
    running: &MachineFlags,
) -> Result<Loaded> {
    let find_source = |name: Option<&str>| source_of(input, compiled_from, name);
    let mut loader = Loader::new(Settings {
        limits: running.limits(),
        engine: running.engine()?,
        find_source: Some(&find_source),
        ..compiling.settings()?
    });
    let is_wanted = |kind| match (running.machine, kind) {
        (Some(MachineName::Guest(guest)), _) => kind == Kind::Guest(guest),
        (Some(MachineName::Enkel), Kind::Guest(_)) => false,
        // Or `cat` would pass for a compiler.
        (_, Kind::Source) => compiled_from.is_none(),
        _ => true,
    };
    let loaded = loader.recognised(input, guessed, is_wanted);
    loader.passes.as_deref().into_iter().for_each(tell);
    let (machine, kind) = loaded.map_err(|mut errors| {
        let is_unnamed =
            Kind::by_extension(Path::new(&input.name)).is_none() && !input::is_stream(input);
        if is_unnamed && running.machine.is_none() {
            doubt(&mut errors, guessed);
        }
        refusal(errors)
    })?;
    Ok(Loaded { machine, kind, warnings: loader.warnings })
}

/// Says that the errors may be those of the wrong reader.
fn doubt(errors: &mut [Diagnostic], guessed: Kind) {
    // The compiler's codes run from E0100 to E0499.
    if let Some(first) = errors.first_mut().filter(|it| ("E01".."E05").contains(&it.code)) {
        let taken = guessed.description();
        first.notes.push(format!("this was taken for {taken}; `--machine` names another machine"));
    }
}

/// The file that a source map means by `name`: the one that was compiled, or one nearby.
fn source_of(code: &Input, compiled_from: Option<&Path>, name: Option<&str>) -> Option<Source> {
    let path = match (compiled_from, name.map(Path::new)) {
        (Some(source), name) if name.is_none_or(|it| it.file_name() == source.file_name()) => {
            source.to_owned()
        }
        (_, name) => {
            let (name, neighbour) = (name?, compiled_from.unwrap_or(Path::new(&code.name)));
            [neighbour.with_file_name(name), name.to_owned()].into_iter().find(|it| it.is_file())?
        }
    };
    // A pipe or a device could keep us waiting.
    input::read(Some(&path).filter(|path| path.is_file())?).ok()?.text().ok()
}

/// The failure for what the loader has refused.
pub(crate) fn refusal(diagnostics: Vec<Diagnostic>) -> Failure {
    let is_wrong_kind = diagnostics.iter().any(|error| error.code == "E0006");
    Failure { status: if is_wrong_kind { Status::Usage } else { Status::Refused }, diagnostics }
}

/// The file may be fine, but not for this command.
pub(crate) fn wrong_kind(
    name: &str,
    message: impl Into<String>,
    help: impl Into<String>,
) -> Failure {
    Failure::new(Status::Usage, Diagnostic::error("E0006", message).with_help(help).in_file(name))
}
