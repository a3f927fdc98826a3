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

/// The switches. Each holds only for the languages that have it.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct Switches {
    pub optimise: bool,
    lint: bool,
    /// The name of a [`Target`]. Any other means enkel0's own machine.
    target: String,
}

/// The text, and how it is to be compiled.
pub(crate) struct Build {
    pub places: Places,
    pub kind: Kind,
    pub switches: Switches,
}

impl Build {
    pub fn machine(&self) -> (Stages, Option<Box<dyn Machine>>) {
        let (places, mut stages) = (&self.places, Stages::default());
        if self.kind == Kind::Source {
            stages.add_analysis(&Analysis::new(places.source()), places);
        }
        let mut loader = self.loader();
        let machine = loader.machine(&Input::typed(places.source()), self.kind);
        stages.add_problems(&loader.warnings, places);
        let machine = machine.map_err(|errors| stages.add_problems(&errors, places)).ok();
        match machine.as_deref() {
            Some(_) if !loader.listing.is_empty() => stages.add_listing(&loader.listing, places),
            Some(machine) => {
                if self.kind != Kind::Source {
                    stages.add_mnemonics(machine, places);
                }
                stages.add_code(machine, places);
            }
            None => {}
        }
        (stages, machine)
    }

    /// The enkel0 bytecode, unless there are errors or the text is for another machine.
    pub fn program(&self) -> Option<Program> {
        self.loader().program(&Input::typed(self.places.source()), self.kind).ok()
    }

    pub fn target(&self) -> Option<Target> {
        Target::named(&self.switches.target).filter(|_| self.kind == Kind::Source)
    }

    fn loader(&self) -> Loader<'static> {
        let mut settings = Settings::default();
        settings.limits.memory_bytes = limits::MEMORY_BYTES;
        settings.fit = Some(fit);
        settings.lint = self.switches.lint && is_linted(self.kind);
        settings.options.guess = true;
        settings.options.optimise = self.switches.optimise && self.kind == Kind::Source;
        settings.target = self.target();
        Loader::new(settings)
    }
}

/// Whether `--lint` has anything to say of such code. Our own compiler's needs no check.
pub(crate) fn is_linted(kind: Kind) -> bool {
    match kind {
        Kind::Source => false,
        Kind::Guest(guest) => guest.lint.is_some(),
        Kind::Assembly | Kind::Bin | Kind::Classic => true,
    }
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
