//! Go to definition, and find references.

use lsp_types::DocumentHighlight;

use super::document::Document;
use super::protocol::{Location, Params, Reply};

/// `rval` and the library have no declaration to go to.
pub(super) fn definition<'a>(
    document: &'a Document,
    params: &Params,
) -> Reply<Option<Location<'a>>> {
    let span = document.mention_at(params.position()?).and_then(|it| it.symbol.definition);
    Ok(span.map(|span| document.location(span)))
}

pub(super) fn references<'a>(
    document: &'a Document,
    params: &Params,
) -> Reply<Option<Vec<Location<'a>>>> {
    let with_declaration: Option<bool> = params.get("/context/includeDeclaration")?;
    let Some(mention) = document.mention_at(params.position()?) else { return Ok(None) };
    let left_out = mention.symbol.definition.filter(|_| with_declaration == Some(false));
    let spans = document.mentions_of(mention.id).filter(|&span| Some(span) != left_out);
    Ok(Some(spans.map(|span| document.location(span)).collect()))
}

pub(super) fn highlights(
    document: &Document,
    params: &Params,
) -> Reply<Option<Vec<DocumentHighlight>>> {
    let Some(mention) = document.mention_at(params.position()?) else { return Ok(None) };
    let highlight = |span| DocumentHighlight { range: document.range(span), kind: None };
    Ok(Some(document.mentions_of(mention.id).map(highlight).collect()))
}
