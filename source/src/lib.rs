//! Source text with positions, and the diagnostics that point into it.

mod diagnostic;
mod encoding;
mod printable;
mod render;
mod source;
mod stream;
#[doc(hidden)]
pub mod words;

pub use diagnostic::{Diagnostic, Fix, Severity};
pub use printable::{printable, shortened};
pub use render::{Format, render};
pub use source::{Position, Source, Span};
#[doc(hidden)]
pub use stream::Unmarked;
