//! The virtual machine: an interpreter and a JIT, and all that running any machine needs.
//!
//! [`Vm`] is the enkel0 machine. It is one [`Machine`] of several, and [`run`] runs any of them.
//!
//! ```
//! use enkel_compiler::{Options, compile};
//! use enkel_source::Source;
//! use enkel_vm::{Console, Limits, Outcome, Vm, run};
//!
//! let source = Source::new("double.e0", "begin call readint[]; print 2 * rval end.");
//! let program = compile(&source, &Options::default()).program.expect("it has no errors");
//!
//! let mut machine = Vm::new(program, Limits::default());
//! let mut output = Vec::new();
//! let outcome = run(&mut machine, &mut Console::new("21".as_bytes(), &mut output), None);
//!
//! assert!(matches!(outcome, Outcome::Finished));
//! assert_eq!(output, b"42\n");
//! ```

mod cells;
mod chain;
mod checkpoint;
mod data_flow;
mod debugging;
mod fault;
mod host;
mod inspect;
mod interpreter;
#[cfg(feature = "jit")]
mod jit;
mod last_word;
mod machine;
mod pane;
mod places;
mod profile;
mod run;
mod source_map;
mod state;
mod trace;
mod translated;
mod traps;
mod vm;

pub use chain::chain_of_calls;
pub use checkpoint::{Budget, Checkpoint};
#[doc(hidden)]
pub use data_flow::{DataFlow, Effect, Slot, Write};
pub use host::{Console, Host};
pub use machine::{InstructionInfo, Limits, Machine, Stop};
pub use pane::{Pane, Row};
pub use places::{nearest_own_span, own_span};
pub use profile::Profile;
pub use run::{Outcome, locate, run};
#[doc(hidden)]
pub use source_map::{Place, SourceMap, Variable};
pub use trace::run_observed;
pub use translated::Translated;
pub use traps::{Change, Traps, Watch};
pub use vm::{Engine, Vm};
