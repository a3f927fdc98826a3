//! `enkel lsp`, over its real pipes. In a test's text, `|` marks the cursor.

mod editor;
mod features;
mod session;
