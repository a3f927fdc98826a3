//! The linker: a resolved file goes in, a whole [`Program`] comes out.
//!
//! It has code generated for each procedure, for the main statement, and then for each library
//! procedure that the code so far calls, until no call is left without its callee.

mod layout;
mod links;

use enkel_bytecode::{self as bytecode, DebugInfo, Invalid, Program, Variable};

use self::layout::Layout;
pub use self::links::{File, Links};
use crate::ast::{Block, Name, Procedure};
use crate::code::Item;
use crate::optimiser::Optimiser;
use crate::resolver::{ProcedureId, ValueId};
use crate::{Options, Unit, generator, library};

/// Makes a program of `unit`, which must be free of errors.
pub fn link(unit: &Unit, options: &Options, optimiser: &mut Optimiser) -> Result<Program, Invalid> {
    let mut linker =
        Linker { links: Links::new(unit, options), layout: Layout::default(), optimiser };
    for procedure in unit.tree.procedures() {
        linker.add_procedure(procedure, unit, File::Program);
    }
    let start = linker.layout.next_address();
    linker.add_main_statement(unit);
    while let Some((number, ProcedureId(id))) = linker.links.next_wanted() {
        let file = library::file(number);
        linker.add_procedure(file.tree.procedures()[id as usize], file, File::Library(number));
    }

    let mut sources = vec![unit.source.clone()];
    sources.extend(linker.links.library_files().map(|number| library::file(number).source.clone()));
    let rval = &unit.resolution[ValueId::RVAL];
    let mut globals = vec![Variable { name: "rval".to_owned(), storage: rval.storage }];
    globals.extend(linker.variables(&[], &unit.tree.block, unit, File::Program));
    let (code, debug) = linker.layout.finish();
    Program::new(code, start, linker.links.into_memory(), DebugInfo { sources, globals, ..debug })
}

struct Linker<'a> {
    links: Links,
    layout: Layout,
    optimiser: &'a mut Optimiser,
}

impl Linker<'_> {
    fn add_procedure(&mut self, procedure: &Procedure, unit: &Unit, file: File) {
        let Procedure { name, parameters, block, .. } = procedure;
        let code = generator::procedure(procedure, unit, file, &mut self.links);
        let parent = unit.resolution[unit.resolution.id_of(procedure)].parent;
        let description = bytecode::Procedure {
            name: unit.tree.spelling(*name).to_owned(),
            code: 0..0,
            source: self.links.source_index(file),
            parent: parent.map(|parent| self.links.place_of(file, parent).0 as usize),
            parameters: parameters.len(),
            variables: self.variables(parameters, block, unit, file),
        };
        self.add(code, description);
    }

    fn add_main_statement(&mut self, unit: &Unit) {
        let code = generator::main_statement(unit, &mut self.links);
        let description = bytecode::Procedure {
            name: bytecode::Procedure::MAIN.to_owned(),
            code: 0..0,
            source: 0,
            parent: None,
            parameters: 0,
            variables: Vec::new(),
        };
        self.add(code, description);
    }

    fn add(&mut self, code: Vec<Item>, description: bytecode::Procedure) {
        self.layout.append(&self.optimiser.optimise(code), description);
    }

    /// What a debugger is told about the parameters and the names that `block` declares.
    fn variables(
        &self,
        parameters: &[Name],
        block: &Block,
        unit: &Unit,
        file: File,
    ) -> Vec<Variable> {
        let constants = block.constants.iter().map(|constant| &constant.name);
        let arrays = block.arrays.iter().map(|array| &array.name);
        let describe = |&name: &Name| {
            let storage = self.links.relocate(unit.resolution.storage(name)?, file);
            Some(Variable { name: unit.tree.spelling(name).to_owned(), storage })
        };
        let names = parameters.iter().chain(constants).chain(arrays).chain(&block.variables);
        names.filter_map(describe).collect()
    }
}
