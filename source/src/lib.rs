//! Bytes in, text with positions out; and the diagnostics that point into that text.

mod diagnostic;
mod encoding;
mod printable;
mod render;
mod source;
mod stream;

pub use diagnostic::{Diagnostic, Fix, Severity};
pub use printable::{printable, shortened};
pub use render::{Format, render};
pub use source::{Position, Source, Span};
#[doc(hidden)]
pub use stream::Unmarked;
