//! Debug information: the line table and the names that a program keeps of its source.

use std::ops::Range;

use enkel_source::{Source, Span};

use crate::Address;

/// The source text, line table and names of a program. Empty for classic bytecode.
///
/// It may come from a file, so its indexes and spans are never trusted to be in range.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct DebugInfo {
    /// The program's own text first, then the library files that it uses.
    pub sources: Vec<Source>,
    /// The line table, in order of address.
    pub locations: Vec<Location>,
    /// The procedures and the main statement, in order of address. Assembly has none.
    pub procedures: Vec<Procedure>,
    /// The names declared outside every procedure, and `rval`.
    pub globals: Vec<Variable>,
    /// The instructions that index an array by its name, in order of address.
    pub accesses: Vec<ArrayAccess>,
}

/// A row of the line table. It holds from its address up to the next row's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location {
    /// The first instruction that it covers.
    pub address: Address,
    /// The text that these instructions came from, in their procedure's source.
    pub span: Span,
}

/// A procedure, or the main statement.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Procedure {
    /// Its name; [`Procedure::MAIN`] for the main statement.
    pub name: String,
    /// Its code, which is entered at the start.
    pub code: Range<Address>,
    /// Its file, as an index into [`DebugInfo::sources`]. Any but 0 is part of the library.
    pub source: usize,
    /// The procedure that it is nested in, as an index into [`DebugInfo::procedures`].
    pub parent: Option<usize>,
    /// How many of `variables`, from the first, are parameters.
    pub parameters: usize,
    /// The names that it declares.
    pub variables: Vec<Variable>,
}

impl Procedure {
    /// The name of the main statement, which no procedure can have.
    pub const MAIN: &str = "main program";
}

/// A declared name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variable {
    /// The name as declared.
    pub name: String,
    /// Where its value is.
    pub storage: Storage,
}

/// Where the value of a name is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    /// Nowhere: the code holds the value.
    Constant(i32),
    /// In this global.
    Global(u32),
    /// In this local of each call.
    Local(u32),
    /// A variable that nested procedures use.
    Captured {
        /// The global that holds the value for the owner's innermost call.
        global: u32,
        /// The local in which each call keeps the value for the call before it.
        saved_in: u32,
    },
    /// In array memory.
    Array {
        /// The first cell.
        address: u32,
        /// The number of cells.
        length: u32,
    },
}

/// Ties an `RLOAD`, `RSTORE` or `CHECK` to the array that the source names there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ArrayAccess {
    /// The instruction.
    pub address: Address,
    /// The array's first cell.
    pub array: u32,
}

impl DebugInfo {
    /// The procedure whose code holds `address`.
    pub fn procedure_at(&self, address: Address) -> Option<&Procedure> {
        let after = self.procedures.partition_point(|procedure| procedure.code.start <= address);
        self.procedures[..after].last().filter(|procedure| procedure.code.contains(&address))
    }

    /// The text that the instruction at `address` came from.
    pub fn place_of(&self, address: Address) -> Option<(&Source, Span)> {
        let after = self.locations.partition_point(|location| location.address <= address);
        let span = self.locations[..after].last()?.span;
        let source = self.procedure_at(address).map_or(0, |procedure| procedure.source);
        Some((self.sources.get(source)?, span))
    }

    /// The name and the cells of the array that the instruction at `address` indexes.
    pub fn array_at(&self, address: Address) -> Option<(&str, Range<u32>)> {
        let first = self.array_indexed_at(address)?;
        let locals = self.procedures.iter().flat_map(|procedure| &procedure.variables);
        self.globals.iter().chain(locals).find_map(|variable| match variable.storage {
            Storage::Array { address, length } if address == first => {
                Some((variable.name.as_str(), first..first.saturating_add(length)))
            }
            _ => None,
        })
    }

    /// The first cell of the array that the instruction at `address` indexes.
    pub(crate) fn array_indexed_at(&self, address: Address) -> Option<u32> {
        let found = self.accesses.binary_search_by_key(&address, |access| access.address).ok()?;
        Some(self.accesses[found].array)
    }
}
