//! The code for whole routines: a procedure's prologue and epilogue, the main statement, and the
//! library procedures that these call.

use enkel_bytecode::{self as bytecode, Opcode, Storage, Variable};

use super::Generator;
use crate::ast::{Block, Name, Procedure};
use crate::code::{Op, Routine, RoutineId};
use crate::library;
use crate::resolver::ProcedureId;

/// A file of the library, and its place in this program.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct LibraryFile {
    number: u8,
    /// Its index among the sources.
    source: usize,
    /// How many globals the files before it take, not counting `rval`.
    pub globals_before: u32,
}

impl Generator<'_> {
    pub(super) fn main_statement(&mut self) {
        let tree = &self.unit.tree;
        self.leave = Op::plain(Opcode::Halt);
        self.statement(tree.block.body);
        self.span = tree.period;
        self.emit(Opcode::Halt);

        self.code.globals.extend(self.variables(&[], &tree.block));
        self.finish_routine(bytecode::Procedure::MAIN, None, 0, Vec::new());
    }

    pub(super) fn procedure_and_nested(&mut self, procedure: &Procedure) {
        self.procedure(procedure);
        for nested in &procedure.block.procedures {
            self.procedure_and_nested(nested);
        }
    }

    fn procedure(&mut self, procedure: &Procedure) {
        let Procedure { heading, name, parameters, block } = procedure;
        self.span = *heading;
        let captured = self.prologue(parameters, &block.variables);
        if captured.is_empty() {
            self.leave = Op::plain(Opcode::Ret);
            self.statement(block.body);
            self.span = self.closing_span(block.body);
        } else {
            // There is something to put back, so each `return` goes by way of the epilogue.
            let epilogue = self.new_label();
            self.leave = Op::Jump(Opcode::Jmp, epilogue);
            self.statement(block.body);
            self.span = self.closing_span(block.body);
            self.mark(epilogue);
            for (global, saved_in) in captured {
                self.emit_with(Opcode::Ld, saved_in);
                self.emit_with(Opcode::Store, global);
            }
        }
        if self.items.last().is_none_or(|last| last.op != self.leave) {
            self.emit(Opcode::Ret);
        }

        let (tree, resolution) = (&self.unit.tree, &self.unit.resolution);
        let parent = resolution[resolution.id_of(procedure)].parent;
        let variables = self.variables(parameters, block);
        self.finish_routine(tree.spelling(*name), parent, parameters.len(), variables);
    }

    /// Copies the arguments into the parameters.
    ///
    /// A variable that nested procedures use lives in a global, so each call first saves that
    /// global's old value in a local. Gives the global and the local of each such variable.
    fn prologue(&mut self, parameters: &[Name], variables: &[Name]) -> Vec<(u32, u32)> {
        let mut captured = Vec::new();
        for &name in parameters.iter().chain(variables) {
            if let Storage::Captured { global, saved_in } = self.storage(name) {
                self.emit_with(Opcode::Load, global);
                self.emit_with(Opcode::St, saved_in);
                captured.push((global, saved_in));
            }
        }
        for (argument, &parameter) in parameters.iter().enumerate() {
            self.emit_with(Opcode::Ldarg, argument as u32);
            self.store(parameter);
        }
        for &variable in variables {
            // A local starts as 0 by itself, but a global does not.
            if let Storage::Captured { .. } = self.storage(variable) {
                self.set(0);
                self.store(variable);
            }
        }
        captured
    }

    /// Translates each library procedure that is called. It may call more, so the list may grow.
    pub(super) fn imported_procedures(&mut self) {
        let mut done = 0;
        while let Some(&(file, ProcedureId(id))) = self.imports.get(done) {
            self.unit = library::file(file.number);
            self.library_file = Some(file);
            self.procedure(self.unit.tree.procedures()[id as usize]);
            done += 1;
        }
    }

    /// The routine for a procedure of the file that is being translated.
    pub(super) fn routine_of(&mut self, id: ProcedureId) -> RoutineId {
        match self.library_file {
            None => RoutineId(id.0),
            Some(file) => self.import(file.number, id),
        }
    }

    /// The routine for a procedure of the library's file with this `number`.
    pub(super) fn import(&mut self, number: u8, id: ProcedureId) -> RoutineId {
        let file = match self.imports.iter().find(|(file, _)| file.number == number) {
            Some(&(file, _)) => file,
            None => self.make_room_for(number),
        };
        let place = match self.imports.iter().position(|&known| known == (file, id)) {
            Some(place) => place,
            None => {
                self.imports.push((file, id));
                self.imports.len() - 1
            }
        };
        RoutineId(self.code.main.0 + 1 + place as u32)
    }

    fn make_room_for(&mut self, number: u8) -> LibraryFile {
        let unit = library::file(number);
        let source = self.code.sources.len();
        let globals_before = self.code.memory.globals - 1;
        self.code.sources.push(unit.source.clone());
        self.code.memory.globals += unit.resolution.globals - 1;
        LibraryFile { number, source, globals_before }
    }

    /// What a debugger is told about the parameters and the names that `block` declares.
    fn variables(&self, parameters: &[Name], block: &Block) -> Vec<Variable> {
        let mut names = parameters.to_vec();
        names.extend(block.constants.iter().map(|constant| constant.name));
        names.extend(block.arrays.iter().map(|array| array.name));
        names.extend(&block.variables);
        let mut variables = Vec::with_capacity(names.len());
        for name in names {
            let spelling = self.unit.tree.spelling(name).to_owned();
            variables.push(Variable { name: spelling, storage: self.storage(name) });
        }
        variables
    }

    /// Makes a routine of the items so far, and gets ready for the next.
    fn finish_routine(
        &mut self,
        name: &str,
        parent: Option<ProcedureId>,
        parameters: usize,
        variables: Vec<Variable>,
    ) {
        let description = bytecode::Procedure {
            name: name.to_owned(),
            code: 0..0,
            source: self.library_file.map_or(0, |file| file.source),
            parent: parent.map(|parent| self.routine_of(parent).0 as usize),
            parameters,
            variables,
        };
        self.code.memory.arguments = self.code.memory.arguments.max(parameters as u32);
        let mut items = std::mem::take(&mut self.items);
        items.shrink_to_fit();
        self.code.routines.push(Routine { items, description });
        self.label_count = 0;
    }
}
