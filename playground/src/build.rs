//! A build of the page's text: its machine, and a view of each stage before that.

use enkel_bytecode::{Memory, Program, assemble, read_classic};
use enkel_compiler::analysis::Analysis;
use enkel_compiler::{Options, Target, compile, translate};
use enkel_machines::Guest;
use enkel_source::{Diagnostic, Source};
use enkel_vm::{Limits, Machine, Translated, Vm};
use serde::Deserialize;

use crate::document::Language;
use crate::limits;
use crate::view::{Places, Stages};

const MOST_CELLS: u32 = (limits::MEMORY_BYTES / size_of::<i32>()) as u32;

/// The switches, which only enkel0 source has.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct Switches {
    optimise: bool,
    /// The name of a [`Target`]. Any other means enkel0's own machine.
    target: String,
}

/// What has come out of the stages so far, whether or not the next one refuses the program.
struct Build<'a> {
    places: &'a Places,
    stages: Stages,
}

type Refusable<T> = Result<T, Vec<Diagnostic>>;

pub(crate) fn build(places: &Places, switches: &Switches) -> (Stages, Option<Box<dyn Machine>>) {
    let mut build = Build { places, stages: Stages::default() };
    let machine = build.machine(places.source(), switches);
    let machine = machine.map_err(|errors| build.stages.add_problems(&errors, places)).ok();
    (build.stages, machine)
}

impl Build<'_> {
    fn machine(&mut self, source: &Source, switches: &Switches) -> Refusable<Box<dyn Machine>> {
        let machine = match Language::of(source) {
            Language::Enkel0 => return self.compile(source, switches),
            Language::Assembly => load_code(assemble(source)?)?,
            Language::Classic => load_code(read_classic(source).map_err(|error| [*error])?)?,
            Language::Guest(guest) => {
                (guest.load)(source.name(), source.text().as_bytes(), machine_limits())?
            }
        };
        self.stages.add_mnemonics(machine.as_ref(), self.places);
        self.stages.add_code(machine.as_ref(), self.places);
        Ok(machine)
    }

    fn compile(&mut self, source: &Source, switches: &Switches) -> Refusable<Box<dyn Machine>> {
        self.stages.add_analysis(&Analysis::new(source), self.places);

        let mut options = Options::default();
        options.optimise = switches.optimise;
        let compilation = compile(source, &options);
        let Some(program) = compilation.program else { return Err(compilation.diagnostics) };
        self.stages.add_problems(&compilation.diagnostics, self.places);
        check_memory(program.memory())?;

        let Some(target) = Target::named(&switches.target) else {
            let machine = Vm::new(program, machine_limits());
            self.stages.add_code(&machine, self.places);
            return Ok(Box::new(machine));
        };
        let translation = translate(&program, target).map_err(|error| [*error])?;
        self.stages.add_problems(&translation.warnings, self.places);
        self.stages.add_listing(&translation.parts, self.places);
        let load = Guest::named(target.name()).expect("every target is a guest machine").load;
        let guest = load(target.title(), &translation.file, machine_limits())?;
        Ok(Box::new(Translated::new(guest, source.clone(), translation.origins())))
    }
}

/// Assembly and classic code get all the array memory there is, unless they say what they need.
/// Here that is less than elsewhere.
fn load_code(program: Program) -> Refusable<Box<dyn Machine>> {
    let mut memory = program.memory().clone();
    if memory.array_cells == Memory::MAX_CELLS {
        memory.array_cells = MOST_CELLS;
    }
    check_memory(&memory)?;
    let Ok(program) =
        Program::new(program.code().to_vec(), program.start(), memory, program.debug().clone())
    else {
        return Err(too_many_cells());
    };
    Ok(Box::new(Vm::new(program, machine_limits())))
}

fn check_memory(memory: &Memory) -> Refusable<()> {
    let largest = memory.array_cells.max(memory.globals).max(memory.arguments);
    if largest > MOST_CELLS { Err(too_many_cells()) } else { Ok(()) }
}

fn too_many_cells() -> Vec<Diagnostic> {
    vec![limits::exceeded("arrays or globals", limits::MEMORY_BYTES)]
}

fn machine_limits() -> Limits {
    let mut machine_limits = Limits::default();
    machine_limits.memory_bytes = limits::MEMORY_BYTES;
    machine_limits
}
