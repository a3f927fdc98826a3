//! Relocatable code: a jump names a label and a call names a routine, since nothing has an address
//! yet. The generator makes it, the optimiser rewrites it, and the linker lays it out.

use enkel_bytecode::{Instruction, Memory, Opcode, Procedure, Variable};
use enkel_source::{Source, Span};

/// A whole program.
pub struct Code {
    /// The program's procedures, its main statement, and the library procedures that it needs.
    pub routines: Vec<Routine>,
    /// The main statement.
    pub main: RoutineId,
    /// The memories that it needs, and its strings.
    pub memory: Memory,
    /// For a debugger: the program's text, then that of the library files in use.
    pub sources: Vec<Source>,
    /// For a debugger: the names declared outside every procedure.
    pub globals: Vec<Variable>,
}

/// A procedure, or the main statement.
pub struct Routine {
    /// Its instructions and labels.
    pub items: Vec<Item>,
    /// For a debugger: its name and its variables. The linker fills in the addresses.
    pub description: Procedure,
}

/// An index into [`Code::routines`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RoutineId(pub u32);

/// A place in one routine. Each routine numbers its labels from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label(pub u32);

impl Label {
    /// Its place in a table with a row for each label.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// An instruction or a label.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    /// An instruction that holds no address.
    Plain(Instruction),
    /// `RLOAD`, `RSTORE` or `CHECK` on a named array, with the address of the array's first cell.
    Access(Instruction, u32),
    /// `JMP`, `JPZ` or `JPNZ`.
    Jump(Opcode, Label),
    /// `CALL`.
    Call(RoutineId),
    /// Marks the next instruction, and takes no room.
    Label(Label),
}

impl Op {
    /// An instruction with no operand.
    pub fn plain(opcode: Opcode) -> Op {
        Op::Plain(Instruction { opcode, operand: 0 })
    }

    /// The instruction that pushes `value`.
    pub fn set(value: i32) -> Op {
        Op::Plain(Instruction { opcode: Opcode::Set, operand: value })
    }

    /// What it does, apart from where it goes: a jump or a call has the operand 0, and a label is a
    /// `NOP`.
    pub fn instruction(self) -> Instruction {
        match self {
            Op::Plain(instruction) | Op::Access(instruction, _) => instruction,
            Op::Jump(opcode, _) => Instruction { opcode, operand: 0 },
            Op::Call(_) => Instruction { opcode: Opcode::Call, operand: 0 },
            Op::Label(_) => Instruction { opcode: Opcode::Nop, operand: 0 },
        }
    }
}

/// An [`Op`] and the text that it came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Item {
    /// What to do.
    pub op: Op,
    /// What the line table will say of it.
    pub span: Span,
}
