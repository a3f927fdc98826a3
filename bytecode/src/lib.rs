//! The enkel0 instruction set, and the checked [`Program`] that passes from compiler to machine.

mod debug_info;
mod instruction;
mod program;

pub use debug_info::{ArrayAccess, DebugInfo, Location, Procedure, Storage, Variable};
pub use instruction::{Address, Instruction, Opcode, OperandKind, Trap};
pub use program::{Invalid, Memory, Program};
