//! A time-travel debugger, which takes any [`Machine`](enkel_vm::Machine) to any step of its run.
//!
//! A run is determined by its input, its clock and its random numbers. Those are recorded, and the
//! machine's state is saved now and then. To go back is to restore a checkpoint and run forward.
//!
//! [`Debugger`] is the core. [`run_batch`] and `Screen` are its two faces in a terminal. The latter
//! needs the cargo feature `screen`, which is on by default.
//!
//! ```
//! use enkel_debugger::{Debugger, Motion, Options, Status, Stride};
//! # let source = enkel_source::Source::new("count.e0", "var n;\nwhile n < 5 do\n  n is n + 1.");
//! # let program = enkel_compiler::compile(&source, &Default::default()).program.unwrap();
//! # let machine = Box::new(enkel_vm::Vm::new(program, Default::default()));
//!
//! let mut debugger = Debugger::new(machine, Options::default());
//! assert_eq!(debugger.perform(Motion::Forward(Stride::Continue)), &Status::Finished);
//!
//! // A front end that must stay alive works in slices.
//! debugger.add_breakpoint(3);
//! debugger.start(Motion::Backward(Stride::Continue));
//! while debugger.resume(10) == &Status::Running {}
//! assert_eq!(debugger.machine().value("n").as_deref(), Some("4"));
//! ```

mod batch;
mod breakpoint;
mod debugger;
mod goal;
mod lines;
mod motion;
mod options;
#[cfg(feature = "screen")]
mod screen;
mod search;
mod session;
mod tape;
mod timeline;
mod why;

pub use batch::run_batch;
pub use debugger::Debugger;
pub use motion::{Motion, Status, Stride, Writer};
pub use options::Options;
#[cfg(feature = "screen")]
pub use screen::Screen;
#[doc(hidden)]
pub use session::{Cause, Explanation};
