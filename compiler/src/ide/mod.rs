//! What editors and other viewers ask about a file: its tokens, its tree and its symbols.

pub mod analysis;
mod docs;
mod symbols;
mod tokens;
mod tree;

pub use self::tokens::tokens;
pub use self::tree::nodes;
