//! Go to definition, and find references.

use lsp_types::DocumentHighlight;
use serde_json::{Value, json};

use super::Request;
use crate::server::language::Name;
use crate::server::positions::Positions;
use crate::server::protocol::{ErrorCode, Location, Reply};

pub(super) fn definition(request: &Request) -> Reply {
    let (document, offset) = request.cursor()?;
    match document.language.name_at(offset) {
        Some(Name { definition: Some(span), .. }) => Ok(json!(document.location(span))),
        Some(Name { in_library: Some((file, span)), .. }) => {
            let uri = request.host.library_file(file.name(), file.text());
            let uri = uri.map_err(|error| ErrorCode::RequestFailed.because(error.to_string()))?;
            let range = Positions::new("", file, request.client.encoding).range(span);
            Ok(json!(uri.as_deref().map(|uri| Location { uri, range })))
        }
        _ => Ok(Value::Null),
    }
}

pub(super) fn references<'a>(request: &Request<'a>) -> Reply<Option<Vec<Location<'a>>>> {
    let (document, offset) = request.cursor()?;
    let with_declaration: Option<bool> = request.params.get("/context/includeDeclaration")?;
    let Some(name) = document.language.name_at(offset) else { return Ok(None) };
    let left_out = name.definition.filter(|_| with_declaration == Some(false));
    let spans = name.mentions.into_iter().filter(|&span| Some(span) != left_out);
    Ok(Some(spans.map(|span| document.location(span)).collect()))
}

pub(super) fn highlights(request: &Request) -> Reply<Option<Vec<DocumentHighlight>>> {
    let (document, offset) = request.cursor()?;
    let Some(name) = document.language.name_at(offset) else { return Ok(None) };
    let highlight = |span| DocumentHighlight { range: document.range(span), kind: None };
    Ok(Some(name.mentions.into_iter().map(highlight).collect()))
}
