//! An index from the cells that instructions name by number to the variables that are kept there.

use std::collections::HashMap;

use crate::{Address, DebugInfo, OperandKind, Program, Storage, Variable};

/// The variables of a program, by their cells. Searching its debug information for the variable of
/// each instruction would take quadratic time.
pub struct Declarations {
    by_cell: HashMap<Cell, Declaration>,
}

/// A variable or an array, and where it is declared.
pub struct Declaration {
    /// Its name and its storage.
    pub variable: Variable,
    /// The entry of the procedure that declares it, if one does.
    pub owner: Option<Address>,
}

/// What an instruction works on, as far as it can have a name.
#[derive(PartialEq, Eq, Hash)]
enum Cell {
    Global(u32),
    Local { owner: Option<Address>, index: u32 },
    Array { address: u32 },
}

impl Declarations {
    /// Indexes the names in `debug`.
    pub fn new(debug: &DebugInfo) -> Declarations {
        let scopes = debug.procedures.iter().map(|it| (Some(it.code.start), &it.variables));
        let mut by_cell = HashMap::new();
        for (owner, variables) in scopes.chain([(None, &debug.globals)]) {
            for variable in variables {
                let cell = match variable.storage {
                    Storage::Constant(_) => continue,
                    Storage::Global(global) | Storage::Captured { global, .. } => {
                        Cell::Global(global)
                    }
                    Storage::Local(index) => Cell::Local { owner, index },
                    Storage::Array { address, .. } => Cell::Array { address },
                };
                by_cell.insert(cell, Declaration { variable: variable.clone(), owner });
            }
        }
        Declarations { by_cell }
    }

    /// That of the variable or the array which the instruction at `address` works on.
    pub fn used_at(&self, program: &Program, address: Address) -> Option<&Declaration> {
        let (instruction, debug) = (program.instruction(address)?, program.debug());
        let index = instruction.operand.cast_unsigned();
        let cell = match instruction.opcode.operand() {
            OperandKind::Global => Cell::Global(index),
            OperandKind::Local => {
                Cell::Local { owner: Some(debug.procedure_at(address)?.code.start), index }
            }
            _ => Cell::Array { address: debug.array_indexed_at(address)? },
        };
        self.by_cell.get(&cell)
    }
}
