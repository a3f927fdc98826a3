//! Bytes in, text with positions out; and the diagnostics that point into that text.

mod diagnostic;
mod source;

pub use diagnostic::{Diagnostic, Fix, Severity};
pub use source::{Position, Source, Span};
