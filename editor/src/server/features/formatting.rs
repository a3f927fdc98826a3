//! Formatting, as the edits that give a document the canonical layout.

use enkel_source::Span;
use lsp_types::TextEdit;

use super::Request;
use crate::server::protocol::Reply;

/// A syntax error is underlined already, so it is no news: saving should not bring up a message.
pub(super) fn format(request: &Request) -> Reply<Option<Vec<TextEdit>>> {
    let document = request.document()?;
    let whole = Span::from(0..document.source.text().len());
    document.language.formatted().map(|text| document.edits(whole, &text)).transpose()
}
