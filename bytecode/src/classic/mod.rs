//! The formats of the original C toolchain, and what it takes to run rightly on its machine.

mod prologues;
mod reader;
mod refusals;
mod routines;
mod warnings;
mod writer;

pub use reader::read_classic;
pub use warnings::classic_warnings;
pub use writer::{write_classic, write_classic_assembly};
