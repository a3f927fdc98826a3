//! A program goes in, and its output and its ending come out.

mod host;
mod machine;
mod run;

pub use host::{Console, Host};
pub use machine::{InstructionInfo, Limits, Machine, Pane, Row, Stop};
pub use run::{Outcome, locate, run};
