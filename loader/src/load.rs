//! The steps from a file to a machine: compile or read it, lint it, translate it, load it.

use std::mem;
use std::path::Path;

use enkel_bytecode::lint::lint;
use enkel_bytecode::{Program, assemble, read_bin, read_classic};
use enkel_compiler::{Options, Part, Target, Translation, compile, translate};
use enkel_machines::Guest;
use enkel_source::Diagnostic;
use enkel_vm::{Engine, Limits, Machine, Translated, Vm};

use crate::{Denied, FindSource, Input, Kind, annotations, second_opinion};

/// What was asked for, or the errors that stand in its way.
pub type Refusable<T> = Result<T, Vec<Diagnostic>>;

/// How to load.
#[derive(Clone, Default)]
pub struct Settings<'a> {
    /// For the compiler.
    pub options: Options,
    /// The machine to translate enkel0 bytecode for, if not its own.
    pub target: Option<Target>,
    /// For the machine.
    pub limits: Limits,
    /// For the enkel0 machine.
    pub engine: Engine,
    /// Whether to look for the mistakes of a code generator.
    pub lint: bool,
    /// Which warnings are errors.
    pub denied: Denied,
    /// Fits a program to a front end that has little room, or refuses it.
    pub fit: Option<fn(Program, Kind) -> Refusable<Program>>,
    /// Finds the files that a source map names. Without it, lines stay those of the code.
    pub find_source: Option<FindSource<'a>>,
}

/// Loads a file, and keeps what there is to show on the way.
#[derive(Default)]
pub struct Loader<'a> {
    settings: Settings<'a>,
    /// The warnings so far.
    pub warnings: Vec<Diagnostic>,
    /// What the optimiser changed, if the options ask for that.
    pub passes: Option<String>,
    /// The code for the target, if there is one.
    pub listing: Vec<Part>,
}

impl<'a> Loader<'a> {
    /// A loader with nothing to show yet.
    pub fn new(settings: Settings<'a>) -> Loader<'a> {
        Loader { settings, ..Loader::default() }
    }

    /// Keeps `diagnostics` if they are all warnings, and warnings are allowed.
    pub fn admit(&mut self, mut diagnostics: Vec<Diagnostic>) -> Refusable<()> {
        diagnostics.iter_mut().for_each(|it| self.settings.denied.apply(it));
        if diagnostics.iter().any(Diagnostic::is_error) {
            return Err(diagnostics);
        }
        self.warnings.extend(diagnostics);
        Ok(())
    }

    /// Compiles, assembles or reads `input`, as its kind requires.
    pub fn program(&mut self, input: &Input, kind: Kind) -> Refusable<Program> {
        let text = || input.text().map_err(alone);
        let program = match kind {
            Kind::Source => {
                let compilation = compile(&text()?, &self.settings.options);
                let Some(program) = compilation.program else {
                    return Err(self.admit(compilation.diagnostics).err().unwrap_or_default());
                };
                self.admit(compilation.diagnostics)?;
                self.passes = compilation.passes;
                program
            }
            Kind::Assembly => assemble(&text()?)?,
            Kind::Classic => read_classic(&text()?).map_err(alone)?,
            Kind::Bin if input.bytes().is_empty() => return Err(alone(input.empty())),
            Kind::Bin => read_bin(&input.name, input.bytes()).map_err(alone)?,
            Kind::Guest(_) => {
                let message = format!("this is {}, which needs no compiling", kind.description());
                let error = Diagnostic::error("E0006", message).in_file(&input.name);
                return Err(vec![error.with_help(format!("run `enkelvm {}`", input.name))]);
            }
        };
        self.check_flags(input, kind)?;
        if self.settings.lint {
            self.admit(lint(&program).into_iter().map(|it| input.named_in(it)).collect())?;
        }
        match self.settings.fit {
            Some(fit) => fit(program, kind),
            None => Ok(program),
        }
    }

    /// Translates `program`, which was made of `input`, for `target`.
    pub fn translation(
        &mut self,
        input: &Input,
        program: &Program,
        target: Target,
    ) -> Refusable<Translation> {
        let translation = translate(program, target).map_err(|error| [input.named_in(*error)])?;
        self.admit(translation.warnings.iter().map(|it| input.named_in(it.clone())).collect())?;
        Ok(translation)
    }

    /// A machine that stands before the first instruction of `input`.
    pub fn machine(&mut self, input: &Input, kind: Kind) -> Refusable<Box<dyn Machine>> {
        let Settings { target, limits, engine, .. } = self.settings;
        let (machine, comment): (Box<dyn Machine>, _) = match (kind, target) {
            (Kind::Guest(guest), _) if target.is_none_or(|target| target.name() == guest.name) => {
                (self.guest(input, guest)?, guest.comment)
            }
            (_, Some(target)) => return self.translated(input, kind, target),
            (_, None) => {
                let program = self.program(input, kind)?;
                let is_compiled = !program.debug().procedures.is_empty();
                let machine = Box::new(Vm::new(program, limits).with_engine(engine));
                if is_compiled {
                    return Ok(machine);
                }
                (machine, Some("#"))
            }
        };
        let (find_source, mut warnings) =
            (self.settings.find_source, mem::take(&mut self.warnings));
        let map = annotations::read(machine.as_ref(), comment, find_source, &mut warnings);
        self.admit(warnings)?;
        Ok(match map {
            Some(map) => Box::new(Translated::annotated(machine, map)),
            None => machine,
        })
    }

    /// The same, but if `input` is refused as the `guessed` kind and is plainly of another that
    /// `is_wanted`, it is loaded as that. Gives the kind too.
    pub fn recognised(
        &mut self,
        input: &Input,
        guessed: Kind,
        is_wanted: impl Fn(Kind) -> bool,
    ) -> Refusable<(Box<dyn Machine>, Kind)> {
        let mut errors = match self.machine(input, guessed) {
            Ok(machine) => return Ok((machine, guessed)),
            Err(errors) => errors,
        };
        let is_named = Kind::by_extension(Path::new(&input.name)).is_some();
        let mut kinds = second_opinion(input, guessed);
        kinds.retain(|&kind| is_wanted(kind));
        match kinds[..] {
            [] => {}
            [kind] => {
                let note = is_named.then(|| misnamed(input, kind));
                self.warnings.clear();
                self.admit(Vec::from_iter(note.clone()))?;
                let with_note = |errors| note.into_iter().chain(errors).collect();
                return self.machine(input, kind).map(|machine| (machine, kind)).map_err(with_note);
            }
            _ => errors = vec![ambiguous(input, &kinds)],
        }
        Err(errors)
    }

    /// Warns of each flag for the compiler, if `input` needs none.
    fn check_flags(&mut self, input: &Input, kind: Kind) -> Refusable<()> {
        let Options { optimise, show_passes, strict, check_bounds, .. } = self.settings.options;
        let flags = [
            (optimise, if show_passes { "--show-passes" } else { "-O" }),
            (strict, "--strict"),
            (check_bounds, "--check-bounds"),
        ];
        let idle = flags.into_iter().filter(|&(is_given, _)| is_given && kind != Kind::Source);
        self.admit(idle.map(|(_, flag)| no_effect(flag, input, kind)).collect())
    }

    fn guest(&mut self, input: &Input, guest: &'static Guest) -> Refusable<Box<dyn Machine>> {
        let machine = (guest.load)(&input.name, input.bytes(), self.settings.limits)?;
        self.check_flags(input, Kind::Guest(guest))?;
        self.admit(Vec::from_iter(input.blank_program()))?;
        match guest.lint {
            _ if !self.settings.lint => {}
            Some(lint) => self.admit(lint(&input.name, input.bytes()))?,
            None => {
                let message = format!("`--lint` has no checks for {}", guest.title);
                self.admit(vec![Diagnostic::warning("W0527", message).in_file(&input.name)])?;
            }
        }
        Ok(machine)
    }

    fn translated(
        &mut self,
        input: &Input,
        kind: Kind,
        target: Target,
    ) -> Refusable<Box<dyn Machine>> {
        let program = self.program(input, kind)?;
        let translation = self.translation(input, &program, target)?;
        let load = Guest::named(target.name()).expect("every target is a guest machine").load;
        let name = format!("<{} for {}>", input.name, target.title());
        let mut machine = load(&name, &translation.file, self.settings.limits)?;
        if let Some(source) = translation.source.clone() {
            let translated = Translated::new(machine, source, translation.origins());
            machine = Box::new(translated.with_entries(entries(&translation.parts)));
        }
        self.listing = translation.parts;
        Ok(machine)
    }
}

/// A procedure's code stands under a heading with its name.
fn entries(parts: &[Part]) -> Vec<(String, usize)> {
    let (mut entries, mut headings) = (Vec::new(), Vec::new());
    for part in parts {
        match part.address {
            Some(address) => entries.extend(headings.drain(..).map(|name| (name, address))),
            None => headings.push(part.text.trim_end_matches(':').to_owned()),
        }
    }
    entries
}

fn alone(error: Box<Diagnostic>) -> Vec<Diagnostic> {
    vec![*error]
}

fn misnamed(input: &Input, kind: Kind) -> Diagnostic {
    let message = format!("this is read as {}, despite its extension", kind.description());
    let stem = input.name.rsplit_once('.').map_or("", |(stem, _)| stem);
    let help = format!("name it `{}`", kind.name_for(stem, input.bytes()));
    Diagnostic::warning("W0012", message).with_help(help).in_file(&input.name)
}

fn no_effect(flag: &str, input: &Input, kind: Kind) -> Diagnostic {
    Diagnostic::warning("W0014", format!("`{flag}` has no effect on {}", kind.description()))
        .with_help("it is a flag of the compiler: give it with the enkel0 source")
        .in_file(&input.name)
}

fn ambiguous(input: &Input, kinds: &[Kind]) -> Diagnostic {
    let flag = |kind: &Kind| match kind {
        Kind::Guest(guest) => format!("`--machine {}`", guest.name),
        _ => "`--machine enkel`".to_owned(),
    };
    let flags = Vec::from_iter(kinds.iter().map(flag)).join(" or ");
    let message = format!("this could be a program for more than one machine; add {flags}");
    Diagnostic::error("E0013", message).in_file(&input.name)
}
