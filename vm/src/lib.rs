//! A program goes in, and its output and its ending come out.

mod fault;
mod host;
mod inspect;
mod interpreter;
mod machine;
mod run;
mod state;
mod vm;

pub use host::{Console, Host};
pub use machine::{InstructionInfo, Limits, Machine, Pane, Row, Stop};
pub use run::{Outcome, locate, run};
pub use vm::{Engine, Vm};
