//! What an editor needs for enkel0: a formatter, and a language server that also reads assembly.
//!
//! Both stand on [`enkel_compiler::analysis`], so they read a program just as the compiler does.
//!
//! ```
//! use enkel_source::Source;
//!
//! let text = enkel_editor::format(&Source::new("sum.e0", "begin print 1+2 end ."));
//! assert_eq!(text.unwrap(), "begin\n  print 1 + 2\nend.\n");
//! ```

mod formatter;
mod server;

pub use formatter::{format, format_and_warn};
pub use server::{Ending, serve};
#[doc(hidden)]
pub use server::{Host, serve_on};
