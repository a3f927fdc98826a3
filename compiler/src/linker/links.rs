//! What all the procedures of a program share: each other, the globals and the strings.

use std::collections::HashMap;

use enkel_bytecode::{Memory, Storage};

use crate::code::Callee;
use crate::resolver::{Meaning, ProcedureId};
use crate::{Options, Unit, library};

/// The file that a procedure is part of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum File {
    /// The one being compiled.
    Program,
    /// The library's file with this number.
    Library(u8),
}

/// Gives a place in the program to whatever the generator asks for.
pub struct Links {
    /// Whether an index into a named array is to be checked.
    pub check_bounds: bool,
    memory: Memory,
    /// The place of the first library procedure: after the program's own and its main statement.
    library_start: u32,
    /// The library procedures that are called, in the order of their places.
    wanted: Vec<(u8, ProcedureId)>,
    /// How many of those [`Links::next_wanted`] has given.
    delivered: usize,
    places: HashMap<(u8, ProcedureId), Callee>,
    /// The library files in use, each with how far its globals are moved to follow the others.
    files: Vec<(u8, u32)>,
}

impl Links {
    /// Starts with what `unit` itself declares.
    pub fn new(unit: &Unit, options: &Options) -> Links {
        let resolution = &unit.resolution;
        let most_parameters = resolution.procedures.iter().map(|it| it.parameters as u32).max();
        let memory = Memory {
            globals: resolution.globals,
            arguments: most_parameters.unwrap_or(0),
            array_cells: Memory::MIN_ARRAY_CELLS,
            data_address: resolution.array_cells,
            data: Vec::new(),
        };
        Links {
            check_bounds: options.check_bounds,
            memory,
            library_start: resolution.procedures.len() as u32 + 1,
            wanted: Vec::new(),
            delivered: 0,
            places: HashMap::new(),
            files: Vec::new(),
        }
    }

    /// The procedure that a call in `file` goes to, with this many arguments.
    pub fn callee(&mut self, meaning: Meaning, file: File, arguments: usize) -> Callee {
        self.memory.arguments = self.memory.arguments.max(arguments as u32);
        match meaning {
            Meaning::Procedure(id) => self.place_of(file, id),
            Meaning::Library(number, id) => self.place_of(File::Library(number), id),
            _ => unreachable!("the resolver found a procedure for every call"),
        }
    }

    /// The place of a procedure. Asking for one in the library is what gets it linked.
    pub fn place_of(&mut self, file: File, id: ProcedureId) -> Callee {
        let File::Library(number) = file else { return Callee(id.0) };
        if self.source_index(file) == 0 {
            // `rval` is global 0 of every file, and is not moved.
            self.files.push((number, self.memory.globals - 1));
            self.memory.globals += library::file(number).resolution.globals - 1;
        }
        *self.places.entry((number, id)).or_insert_with(|| {
            self.wanted.push((number, id));
            Callee(self.library_start + self.wanted.len() as u32 - 1)
        })
    }

    /// The next library procedure that has a place and no code yet.
    pub fn next_wanted(&mut self) -> Option<(u8, ProcedureId)> {
        let next = *self.wanted.get(self.delivered)?;
        self.delivered += 1;
        Some(next)
    }

    /// Turns storage as `file` counts it into storage in the whole program.
    pub fn relocate(&self, storage: Storage, file: File) -> Storage {
        let Some(index) = self.source_index(file).checked_sub(1) else { return storage };
        let (_, distance) = self.files[index];
        match storage {
            Storage::Global(global @ 1..) => Storage::Global(global + distance),
            Storage::Captured { global, saved_in } => {
                Storage::Captured { global: global + distance, saved_in }
            }
            _ => storage,
        }
    }

    /// Puts a string after the arrays, a byte to a cell and then 0, and gives its address.
    pub fn place_string(&mut self, bytes: &[u8]) -> u32 {
        let address = self.memory.data_address + self.memory.data.len() as u32;
        self.memory.data.extend(bytes.iter().map(|&byte| i32::from(byte)).chain([0]));
        address
    }

    /// The numbers of the library files in use.
    pub fn library_files(&self) -> impl Iterator<Item = u8> {
        self.files.iter().map(|&(number, _)| number)
    }

    /// The place of `file` among the sources: from 1 for a library file in use, or else 0.
    pub fn source_index(&self, file: File) -> usize {
        let index = self.library_files().position(|number| file == File::Library(number));
        index.map_or(0, |index| index + 1)
    }

    /// The memories that the program needs.
    pub fn into_memory(self) -> Memory {
        let used = self.memory.data_address + self.memory.data.len() as u32;
        Memory { array_cells: self.memory.array_cells.max(used), ..self.memory }
    }
}
