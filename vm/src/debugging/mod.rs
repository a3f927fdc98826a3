//! What the enkel0 machine does only under a debugger: checkpoints, watchpoints and data flow.

mod effects;
mod image;
mod saving;
mod watching;
mod written;

pub(crate) use saving::Saver;
pub(crate) use watching::{Target, advance_until, watch};
pub(crate) use written::Written;
