//! The code of one procedure before it has addresses: what the generator makes, the optimiser
//! rewrites, and the linker lays out.

use enkel_bytecode::{Instruction, Opcode};
use enkel_source::Span;

/// A place in one procedure's code. Each procedure numbers its labels from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label(pub u32);

/// A procedure's place in the linked program, which is its index in the debug information.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Callee(pub u32);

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
    Call(Callee),
    /// Marks the next instruction, and takes no room.
    Label(Label),
}

/// An [`Op`] and the text that it came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Item {
    /// What to do.
    pub op: Op,
    /// What the line table will say of it.
    pub span: Span,
}
