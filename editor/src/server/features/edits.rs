//! Workspace edits: the edits of a quick fix or a renaming, addressed to their document.

use std::collections::HashMap;

use lsp_types::TextEdit;
use serde::Serialize;
use serde_json::{Value, json};

use crate::server::client::Client;
use crate::server::document::{Document, Identity};

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum WorkspaceEdit<'a> {
    Changes(HashMap<&'a str, Vec<TextEdit>>),
    /// With the version, so that the editor can refuse them if the text has changed meanwhile.
    DocumentChanges([VersionedEdits; 1]),
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct VersionedEdits {
    text_document: Value,
    edits: Vec<TextEdit>,
}

impl<'a> WorkspaceEdit<'a> {
    pub(super) fn new(edits: Vec<TextEdit>, document: &'a Document, client: &Client) -> Self {
        let Identity { uri, version, .. } = &document.identity;
        if client.takes_versioned_edits {
            let text_document = json!({ "uri": uri, "version": version });
            WorkspaceEdit::DocumentChanges([VersionedEdits { text_document, edits }])
        } else {
            WorkspaceEdit::Changes([(uri.as_str(), edits)].into())
        }
    }
}
