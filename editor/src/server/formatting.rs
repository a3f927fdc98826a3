//! Formatting, as the edit that gives a document the canonical layout.

use enkel_source::Span;
use serde_json::{Value, json};

use super::document::Document;
use crate::formatter::format_analysed;

/// A syntax error is underlined already, so it is no news: saving should not bring up a message.
pub(super) fn format(document: &Document) -> Value {
    let old = document.source().text();
    match format_analysed(&document.analysis) {
        Ok(new) if new == old => json!([]),
        Ok(new) => json!([document.edit(Span::from(0..old.len()), &new)]),
        Err(_) => Value::Null,
    }
}
