//! `enkel lsp`, over its real pipes. In a test's text, `|` marks the cursor.

mod assembly;
mod capabilities;
mod editor;
mod features;
mod library;
mod session;
mod text;
