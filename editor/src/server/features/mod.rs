//! The requests that the server answers. Each feature asks the document's language, and puts the
//! answer in a form that this editor takes.

mod colours;
mod completion;
mod diagnostics;
mod edits;
mod fixes;
mod folding;
mod formatting;
mod hover;
mod navigation;
mod outline;
mod rename;

use std::collections::HashMap;

use lsp_types::TextDocumentSyncKind;
use serde::Serialize;
use serde_json::{Value, json};

pub(super) use self::diagnostics::diagnostics;
use super::Host;
use super::client::Client;
use super::document::Document;
use super::protocol::{Body, ErrorCode, Params, Reply, response};

struct Feature {
    method: &'static str,
    /// The server's capability that announces it, unless another feature's does.
    capability: Option<(&'static str, Options)>,
    answer: fn(&Request) -> Reply<Vec<Body>>,
}

/// The value of a capability. `null` leaves it out.
type Options = fn(&Client) -> Value;

const YES: Options = |_| json!(true);

const FEATURES: &[Feature] = &[
    Feature {
        method: "textDocument/codeAction",
        capability: Some(("codeActionProvider", fixes::options)),
        answer: |it| it.reply(fixes::quick_fixes),
    },
    Feature {
        method: "textDocument/completion",
        capability: Some(("completionProvider", |_| json!({}))),
        answer: |it| it.reply(completion::complete),
    },
    Feature {
        method: "textDocument/definition",
        capability: Some(("definitionProvider", YES)),
        answer: |it| it.reply(navigation::definition),
    },
    Feature {
        method: "textDocument/documentHighlight",
        capability: Some(("documentHighlightProvider", YES)),
        answer: |it| it.reply(navigation::highlights),
    },
    Feature {
        method: "textDocument/documentSymbol",
        capability: Some(("documentSymbolProvider", YES)),
        answer: |it| it.reply(outline::outline),
    },
    Feature {
        method: "textDocument/foldingRange",
        capability: Some(("foldingRangeProvider", YES)),
        answer: |it| it.reply(folding::folds),
    },
    Feature {
        method: "textDocument/formatting",
        capability: Some(("documentFormattingProvider", YES)),
        answer: |it| it.reply(formatting::format),
    },
    Feature {
        method: "textDocument/hover",
        capability: Some(("hoverProvider", YES)),
        answer: |it| it.reply(hover::hover),
    },
    Feature {
        method: "textDocument/prepareRename",
        capability: None,
        answer: |it| it.reply(rename::prepare),
    },
    Feature {
        method: "textDocument/references",
        capability: Some(("referencesProvider", YES)),
        answer: |it| it.reply(navigation::references),
    },
    Feature {
        method: "textDocument/rename",
        capability: Some(("renameProvider", rename::options)),
        answer: |it| it.reply(rename::rename),
    },
    Feature {
        method: "textDocument/semanticTokens/full",
        capability: Some(("semanticTokensProvider", colours::options)),
        answer: |it| it.reply(colours::colours),
    },
    Feature {
        method: "textDocument/signatureHelp",
        capability: Some(("signatureHelpProvider", |_| json!({ "triggerCharacters": ["[", ","] }))),
        answer: |it| it.reply(hover::signature),
    },
    Feature {
        method: "workspace/executeCommand",
        capability: Some(("executeCommandProvider", fixes::command_options)),
        answer: fixes::execute,
    },
];

/// The server's capabilities.
pub(super) fn offer(client: &Client) -> Value {
    let mut offer = json!({
        "positionEncoding": client.encoding.name(),
        "textDocumentSync": { "openClose": true, "change": TextDocumentSyncKind::FULL },
    });
    for (name, options) in FEATURES.iter().filter_map(|feature| feature.capability) {
        match options(client) {
            Value::Null => {}
            options => offer[name] = options,
        }
    }
    offer
}

/// The messages that answer a request. The last is its response.
pub(super) fn answer(method: &str, request: &Request) -> Reply<Vec<Body>> {
    match FEATURES.iter().find(|feature| feature.method == method) {
        Some(feature) => (feature.answer)(request),
        None => Err(ErrorCode::MethodNotFound.because(format!("there is no `{method}`"))),
    }
}

/// A request, with all that its answer may depend on.
pub(super) struct Request<'a> {
    pub(super) id: &'a Value,
    pub(super) params: &'a Params,
    pub(super) client: &'a Client,
    pub(super) documents: &'a HashMap<String, Document>,
    pub(super) host: &'a dyn Host,
}

impl<'a> Request<'a> {
    fn reply<T: Serialize>(&self, feature: fn(&Self) -> Reply<T>) -> Reply<Vec<Body>> {
        Ok(vec![response(self.id, feature(self)?)?])
    }

    fn document(&self) -> Reply<&'a Document> {
        Document::among(self.documents, &self.params.uri()?)
    }

    /// The document, and the offset of the cursor in it.
    fn cursor(&self) -> Reply<(&'a Document, u32)> {
        let document = self.document()?;
        Ok((document, document.positions.offset(self.params.position()?)))
    }
}
