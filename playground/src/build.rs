//! A build of the page's text: its machine, and a view of each stage before that.

use enkel_bytecode::{Memory, Program};
use enkel_compiler::Target;
use enkel_compiler::analysis::Analysis;
use enkel_loader::{Input, Kind, Loader, Refusable, Settings};
use enkel_source::Diagnostic;
use enkel_vm::Machine;
use serde::Deserialize;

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

pub(crate) fn build(
    places: &Places,
    kind: Kind,
    switches: &Switches,
) -> (Stages, Option<Box<dyn Machine>>) {
    let (mut stages, mut settings) = (Stages::default(), Settings::default());
    settings.limits.memory_bytes = limits::MEMORY_BYTES;
    settings.fit = Some(fit);
    if kind == Kind::Source {
        stages.add_analysis(&Analysis::new(places.source()), places);
        settings.options.guess = true;
        settings.options.optimise = switches.optimise;
        settings.target = Target::named(&switches.target);
    }

    let mut loader = Loader::new(settings);
    let machine = loader.machine(&Input::typed(places.source()), kind);
    stages.add_problems(&loader.warnings, places);
    let machine = machine.map_err(|errors| stages.add_problems(&errors, places)).ok();
    match machine.as_deref() {
        Some(_) if !loader.listing.is_empty() => stages.add_listing(&loader.listing, places),
        Some(machine) => {
            if kind != Kind::Source {
                stages.add_mnemonics(machine, places);
            }
            stages.add_code(machine, places);
        }
        None => {}
    }
    (stages, machine)
}

/// Assembly and classic code get all the array memory there is, unless they say what they need.
/// Here that is less than elsewhere.
fn fit(program: Program, kind: Kind) -> Refusable<Program> {
    let mut memory = program.memory().clone();
    if kind != Kind::Source && memory.array_cells == Memory::MAX_CELLS {
        memory.array_cells = MOST_CELLS;
    }
    if memory.array_cells.max(memory.globals).max(memory.arguments) > MOST_CELLS {
        return Err(too_many_cells());
    }
    Program::new(program.code().to_vec(), program.start(), memory, program.debug().clone())
        .map_err(|_| too_many_cells())
}

fn too_many_cells() -> Vec<Diagnostic> {
    vec![limits::exceeded("arrays or globals", limits::MEMORY_BYTES)]
}
