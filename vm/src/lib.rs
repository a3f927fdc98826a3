//! A program goes in, and its output and its ending come out.

mod fault;
mod host;
mod inspect;
mod interpreter;
mod machine;
mod profile;
mod run;
mod state;
mod trace;
mod vm;

pub use host::{Console, Host};
pub use machine::{InstructionInfo, Limits, Machine, Pane, Row, Stop};
pub use profile::Profile;
pub use run::{Outcome, locate, run};
pub use trace::run_observed;
pub use vm::{Engine, Vm};
