//! Quick fixes: the edits that messages carry, as code actions.
//!
//! An editor that takes no edit in an action gets a command. When it sends that back, the server
//! asks it to make the edit.

use enkel_source::{Diagnostic, Fix, printable, shortened};
use serde_json::{Value, json};

use super::Request;
use super::diagnostics::{MOST_SHOWN, translate};
use super::edits::WorkspaceEdit;
use crate::server::client::Client;
use crate::server::document::{Document, Identity};
use crate::server::protocol::{self, Body, ErrorCode, Reply};

const KIND: &str = "quickfix";
/// Its arguments are the document's URI and version, and the edits.
const COMMAND: &str = "enkel.applyFix";
/// How many characters of code the title of a quick fix quotes.
const LONGEST_QUOTE: usize = 40;

pub(super) fn options(client: &Client) -> Value {
    if client.takes_action_literals {
        json!({ "codeActionKinds": [KIND] })
    } else {
        json!(client.applies_edits)
    }
}

pub(super) fn command_options(client: &Client) -> Value {
    if needs_command(client) { json!({ "commands": [COMMAND] }) } else { Value::Null }
}

fn needs_command(client: &Client) -> bool {
    !client.takes_action_literals && client.applies_edits
}

/// The fixes for the mistakes on the lines of the selection.
pub(super) fn quick_fixes(request: &Request) -> Reply<Vec<Value>> {
    let (client, document, selection) =
        (request.client, request.document()?, request.params.range()?);
    let kinds: Option<Vec<String>> = request.params.get("/context/only")?;
    let is_wanted =
        kinds.is_none_or(|kinds| kinds.iter().any(|kind| kind == KIND || kind.is_empty()));
    // Editors ask unbidden, so a stale document gets no error.
    if !is_wanted || document.is_stale || !(client.takes_action_literals || client.applies_edits) {
        return Ok(Vec::new());
    }
    let selected = |diagnostic: &Diagnostic| {
        let (fix, range) = (diagnostic.fix.as_ref()?, document.range(diagnostic.span?));
        (range.start.line <= selection.end.line && selection.start.line <= range.end.line)
            .then(|| action(diagnostic, fix, document, client))
    };
    document.language.diagnostics().iter().filter_map(selected).take(MOST_SHOWN).collect()
}

fn action(diagnostic: &Diagnostic, fix: &Fix, document: &Document, client: &Client) -> Reply {
    let (title, edits) = (title(document, fix), document.edits(fix.span, &fix.replacement)?);
    if needs_command(client) {
        let Identity { uri, version, .. } = &document.identity;
        return Ok(
            json!({ "title": title, "command": COMMAND, "arguments": [uri, version, edits] }),
        );
    }
    let mut action = json!({
        "title": title,
        "kind": KIND,
        "diagnostics": [translate(diagnostic, document, client)],
        "edit": WorkspaceEdit::new(edits, document, client),
    });
    if client.takes_preferred_actions {
        action["isPreferred"] = json!(diagnostic.is_fix_sure);
    }
    Ok(action)
}

pub(super) fn execute(Request { id, params, client, documents, .. }: &Request) -> Reply<Vec<Body>> {
    let command: String = params.get("/command")?;
    if command != COMMAND || !needs_command(client) {
        return Err(ErrorCode::InvalidParams.because(format!("there is no command `{command}`")));
    }
    let (uri, version, edits): (String, _, _) = params.get("/arguments")?;
    let document = Document::among(documents, &uri)?;
    if document.is_stale || document.identity.version != version {
        return Err(
            ErrorCode::RequestFailed.because("the file has changed since this fix was offered")
        );
    }
    let edit = json!({ "edit": WorkspaceEdit::new(edits, document, client) });
    let request = protocol::request(&format!("fix {id}"), "workspace/applyEdit", &edit);
    Ok(vec![request, protocol::response(id, Value::Null)?])
}

fn title(document: &Document, fix: &Fix) -> String {
    let quoted = |code| format!("`{}`", printable(&shortened(code, LONGEST_QUOTE)));
    match (document.source.slice(fix.span).trim(), fix.replacement.trim()) {
        ("", "") => "Change the spacing".to_owned(),
        ("", new) => format!("Insert {}", quoted(new)),
        (old, "") => format!("Remove {}", quoted(old)),
        (old, new) => format!("Replace {} with {}", quoted(old), quoted(new)),
    }
}
