//! Renaming, which is refused if the program would change its meaning.

use lsp_types::Range;
use serde_json::{Value, json};

use super::Request;
use super::edits::WorkspaceEdit;
use crate::server::client::Client;
use crate::server::document::Document;
use crate::server::language::Name;
use crate::server::protocol::{ErrorCode, Refusal, Reply};

pub(super) fn options(client: &Client) -> Value {
    if client.prepares_renaming { json!({ "prepareProvider": true }) } else { json!(true) }
}

/// Tells the editor which text is to be renamed, before it asks for the new name.
pub(super) fn prepare(request: &Request) -> Reply<Option<Range>> {
    let (document, offset) = request.cursor()?;
    Ok(renameable(document, offset)?.map(|name| document.range(name.span)))
}

pub(super) fn rename<'a>(request: &Request<'a>) -> Reply<WorkspaceEdit<'a>> {
    let (document, offset) = request.cursor()?;
    let new: String = request.params.get("/newName")?;
    let name = renameable(document, offset)?.ok_or_else(|| refuse("there is no name here"))?;
    document.language.check_renaming(offset, &new).map_err(refuse)?;
    let mut edits = Vec::new();
    for span in name.mentions {
        edits.extend(document.edits(span, &new)?);
    }
    Ok(WorkspaceEdit::new(edits, document, request.client))
}

fn renameable(document: &Document, offset: u32) -> Reply<Option<Name>> {
    match document.language.name_at(offset) {
        Some(Name { span, fixed_because: Some(why), .. }) => {
            Err(refuse(format!("`{}` {why}, so it cannot be renamed", document.source.slice(span))))
        }
        name => Ok(name),
    }
}

fn refuse(message: impl Into<String>) -> Refusal {
    ErrorCode::RequestFailed.because(message)
}
