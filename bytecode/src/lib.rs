//! The enkel0 instruction set, and the checked [`Program`] that passes from compiler to machine.
//!
//! | Format | Read by | Written by |
//! | --- | --- | --- |
//! | `.bin` | [`read_bin`] | [`write_bin`] |
//! | classic `.b` | [`read_classic`] | [`write_classic`] |
//! | assembly | [`assemble`] | [`disassemble`], or [`write_classic_assembly`] for the original assembler |
//! | Graphviz | | [`flow_graph`] |
//!
//! ```
//! use enkel_bytecode::{assemble, write_classic};
//! use enkel_source::Source;
//!
//! let program = assemble(&Source::new("seven.asm", "START: SET 7\n PRINT\n HALT")).unwrap();
//! assert_eq!(write_classic(&program).unwrap(), "0,27,7,22,8\n");
//! ```

mod assembler;
mod bin_file;
mod classic;
mod debug_info;
mod declarations;
#[doc(hidden)]
pub mod flow;
mod instruction;
#[doc(hidden)]
pub mod lint;
mod listing;
mod program;
mod word;

pub use assembler::assemble;
#[doc(hidden)]
pub use assembler::{DIRECTIVES, Part, PartKind, START, labels, parts};
pub use bin_file::{is_bin, read_bin, write_bin};
pub use classic::{classic_warnings, read_classic, write_classic, write_classic_assembly};
pub use debug_info::{ArrayAccess, DebugInfo, Location, Procedure, Storage, Variable};
#[doc(hidden)]
pub use declarations::{Declaration, Declarations};
pub use instruction::{Address, Instruction, Opcode, OperandKind, Trap};
#[doc(hidden)]
pub use listing::{
    ANALYSES, ShownAnalysis, ShownBlock, ShownInstruction, ShownRoutine, disassemble_with,
    flow_graph_with, shown_routines,
};
pub use listing::{disassemble, flow_graph};
pub use program::{Invalid, Memory, Program};
