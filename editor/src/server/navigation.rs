//! The name under the cursor goes in; the places that declare and use it come out.

use serde_json::{Value, json};

use super::document::Document;
use super::protocol::{Params, Reply};

/// `rval` and the library have no declaration to go to.
pub(super) fn definition(document: &Document, params: &Params) -> Reply {
    let span = document.mention_at(params.position()?).and_then(|it| it.symbol.definition);
    Ok(span.map_or(Value::Null, |span| document.location(span)))
}

pub(super) fn references(document: &Document, params: &Params) -> Reply {
    let with_declaration: Option<bool> = params.get("/context/includeDeclaration")?;
    let Some(mention) = document.mention_at(params.position()?) else { return Ok(Value::Null) };
    let left_out = mention.symbol.definition.filter(|_| with_declaration == Some(false));
    let spans = document.mentions_of(mention.id).filter(|&span| Some(span) != left_out);
    Ok(spans.map(|span| document.location(span)).collect())
}

pub(super) fn highlights(document: &Document, params: &Params) -> Reply {
    let Some(mention) = document.mention_at(params.position()?) else { return Ok(Value::Null) };
    Ok(document.mentions_of(mention.id).map(|it| json!({ "range": document.range(it) })).collect())
}
