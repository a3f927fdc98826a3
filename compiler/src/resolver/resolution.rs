//! The resolver's tables: every declaration, and which one each name refers to.

use std::ops::Index;

use enkel_bytecode::{Opcode, Storage};
use enkel_source::Source;

use crate::ast::{Name, Procedure, Tree};

/// A compilation unit: one file, with all that the front end has found out about it.
pub struct Unit {
    /// Its text.
    pub source: Source,
    /// Its syntax.
    pub tree: Tree,
    /// Its names.
    pub resolution: Resolution,
}

/// An index into [`Resolution::values`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ValueId(pub u32);

impl ValueId {
    /// The predeclared `rval`.
    pub const RVAL: ValueId = ValueId(0);
}

/// An index into [`Resolution::procedures`], and into [`crate::ast::Tree::procedures`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ProcedureId(pub u32);

/// What one occurrence of a name refers to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Meaning {
    /// Nothing, which is an error.
    Unknown,
    /// A constant, an array, a variable or a parameter.
    Value(ValueId),
    /// A procedure of this file.
    Procedure(ProcedureId),
    /// A procedure of the library's file with this number.
    Library(u8, ProcedureId),
    /// An instruction, which only the library may call like a procedure.
    Instruction(Opcode),
}

/// A declared constant, array, variable or parameter.
#[derive(Debug)]
pub struct Value {
    /// The name in its declaration. For `rval`, the span is empty.
    pub name: Name,
    /// The procedure that declares it, if any does.
    pub owner: Option<ProcedureId>,
    /// Where it is kept.
    pub storage: Storage,
}

/// A declared procedure.
#[derive(Debug)]
pub struct Signature {
    /// The name in its declaration.
    pub name: Name,
    /// The procedure that it is nested in.
    pub parent: Option<ProcedureId>,
    /// How many arguments it takes.
    pub parameters: usize,
    /// Whether anything outside it calls it.
    pub is_called: bool,
}

/// The names of one file.
#[derive(Debug)]
pub struct Resolution {
    /// For each [`Name::id`], what the name refers to. A declared name refers to itself.
    pub meanings: Vec<Meaning>,
    /// `rval`, then every other value in order of declaration.
    pub values: Vec<Value>,
    /// Every procedure, in the order of their headings.
    pub procedures: Vec<Signature>,
    /// How many globals are taken, counting `rval`.
    pub globals: u32,
    /// How many cells the arrays take.
    pub array_cells: u32,
}

impl Resolution {
    /// What `name` refers to.
    pub fn meaning(&self, name: Name) -> Meaning {
        self.meanings[name.id as usize]
    }

    /// The number that `procedure` was given.
    pub fn id_of(&self, procedure: &Procedure) -> ProcedureId {
        match self.meaning(procedure.name) {
            Meaning::Procedure(id) => id,
            _ => unreachable!("a declared name refers to itself"),
        }
    }

    /// For each value, how many times its name stands in the text, the declaration included.
    pub fn mentions(&self) -> Vec<u32> {
        let mut counts = vec![0; self.values.len()];
        for meaning in &self.meanings {
            if let Meaning::Value(id) = meaning {
                counts[id.0 as usize] += 1;
            }
        }
        counts
    }

    /// `procedure` and then each one around it, from the inside out.
    pub fn enclosing(&self, procedure: Option<ProcedureId>) -> impl Iterator<Item = ProcedureId> {
        std::iter::successors(procedure, |&id| self[id].parent)
    }

    /// Where the value that `name` refers to is kept.
    #[inline]
    pub fn storage(&self, name: Name) -> Option<Storage> {
        match self.meaning(name) {
            Meaning::Value(value) => Some(self[value].storage),
            _ => None,
        }
    }
}

impl Index<ValueId> for Resolution {
    type Output = Value;

    fn index(&self, id: ValueId) -> &Value {
        &self.values[id.0 as usize]
    }
}

impl Index<ProcedureId> for Resolution {
    type Output = Signature;

    fn index(&self, id: ProcedureId) -> &Signature {
        &self.procedures[id.0 as usize]
    }
}
