//! The loader: the one way from a file of any kind to a machine that is ready to run it.
//!
//! The commands and the playground share it. It offers nothing to other programs.
#![doc(hidden)]

mod annotations;
mod denied;
mod input;
mod kind;
mod load;
mod recognise;

pub use annotations::FindSource;
pub use denied::Denied;
pub use input::Input;
pub use kind::{Kind, MachineName};
pub use load::{Loader, Refusable, Settings};
pub use recognise::second_opinion;
