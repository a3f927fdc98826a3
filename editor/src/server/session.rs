//! The state of a session: its phase, the editor's capabilities, and the open documents.

use std::collections::HashMap;

use lsp_types::MessageType;
use serde_json::{Value, json};

use super::Host;
use super::client::Client;
use super::document::{Document, Identity};
use super::features::{self, Request};
use super::protocol::{
    Body, ErrorCode, Message, Params, Reply, error_response, notification, response,
};

pub(super) struct Session<'a> {
    host: &'a dyn Host,
    phase: Phase,
    client: Client,
    /// By URI.
    documents: HashMap<String, Document>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    Running,
    ShutDown,
}

impl<'a> Session<'a> {
    pub(super) fn new(host: &'a dyn Host) -> Session<'a> {
        let client = Client::new(&Value::Null);
        Session { host, phase: Phase::Starting, client, documents: HashMap::new() }
    }

    pub(super) fn is_shut_down(&self) -> bool {
        self.phase == Phase::ShutDown
    }

    /// Acts on a message, and gives those to send back.
    pub(super) fn receive(&mut self, message: Message) -> Vec<Body> {
        match message {
            Message::Notification { method, params } => {
                Vec::from_iter(self.notice(&method, &params))
            }
            Message::Request { id, method, params } => {
                let answer = self.answer(&id, &method, &params);
                answer.unwrap_or_else(|refusal| vec![error_response(&id, refusal)])
            }
            Message::Response => Vec::new(),
            Message::Invalid { id } => {
                let why = "a request is an object with a `method`";
                vec![error_response(&id, ErrorCode::InvalidRequest.because(why))]
            }
            Message::Unreadable { why, may_be_change } => {
                if may_be_change {
                    self.miss_change(None);
                }
                vec![error_response(&Value::Null, ErrorCode::ParseError.because(why))]
            }
        }
    }

    fn answer(&mut self, id: &Value, method: &str, params: &Params) -> Reply<Vec<Body>> {
        match (self.phase, method) {
            (Phase::Starting, "initialize") => Ok(vec![response(id, self.initialize(params))?]),
            (Phase::Starting, _) => {
                Err(ErrorCode::ServerNotInitialized.because("`initialize` must come first"))
            }
            (Phase::ShutDown, _) => {
                Err(ErrorCode::InvalidRequest.because("only `exit` may follow `shutdown`"))
            }
            (Phase::Running, "initialize") => {
                Err(ErrorCode::InvalidRequest.because("`initialize` may come only once"))
            }
            (Phase::Running, "shutdown") => {
                self.phase = Phase::ShutDown;
                Ok(vec![response(id, Value::Null)?])
            }
            (Phase::Running, _) => {
                let Session { host, client, documents, .. } = self;
                features::answer(method, &Request { id, params, client, documents, host: *host })
            }
        }
    }

    fn initialize(&mut self, params: &Params) -> Value {
        self.phase = Phase::Running;
        self.client = Client::new(params.at("/capabilities"));
        if let Ok(process) = params.get("/processId") {
            self.host.end_with(process);
        }
        json!({
            "serverInfo": { "name": "enkel", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": features::offer(&self.client),
        })
    }

    /// Acts on a notification. It cannot be refused, so what is wrong goes to the editor's log.
    fn notice(&mut self, method: &str, params: &Params) -> Option<Body> {
        let diagnostics = match method {
            _ if self.phase != Phase::Running => return None,
            "textDocument/didOpen" => self.open(params),
            "textDocument/didChange" => {
                self.change(params).inspect_err(|_| self.miss_change(params.uri().ok()))
            }
            "textDocument/didClose" => self.close(params),
            _ => return None,
        };
        Some(match diagnostics {
            Ok(diagnostics) => notification("textDocument/publishDiagnostics", &diagnostics),
            Err(refusal) => {
                let message = format!("`{method}` was ignored: {}", refusal.message);
                let entry = json!({ "type": MessageType::ERROR, "message": message });
                notification("window/logMessage", &entry)
            }
        })
    }

    fn open(&mut self, params: &Params) -> Reply {
        let identity = Identity {
            uri: params.uri()?,
            language_id: params.get("/textDocument/languageId").unwrap_or_default(),
            version: params.version(),
        };
        Ok(self.store(identity, params.get("/textDocument/text")?, false))
    }

    fn change(&mut self, params: &Params) -> Reply {
        let (old, changes) = (Document::among(&self.documents, &params.uri()?)?, params.changes()?);
        let is_stale = old.is_stale && changes.iter().all(|change| change.range.is_some());
        let identity = Identity { version: params.version(), ..old.identity.clone() };
        let text = old.text_after(changes, self.client.encoding);
        Ok(self.store(identity, text, is_stale))
    }

    fn close(&mut self, params: &Params) -> Reply {
        let uri = params.uri()?;
        self.documents.remove(&uri);
        Ok(json!({ "uri": uri, "diagnostics": [] }))
    }

    /// Gives the new text's diagnostics.
    fn store(&mut self, identity: Identity, text: String, is_stale: bool) -> Value {
        // The old one goes first, so that the two are never in memory together.
        self.documents.remove(&identity.uri);
        let mut document = Document::new(identity, text, self.client.encoding);
        document.is_stale = is_stale;
        let diagnostics = features::diagnostics(&document, &self.client);
        self.documents.insert(document.identity.uri.clone(), document);
        diagnostics
    }

    /// A change was lost. With no `uri`, it may have been to any document.
    fn miss_change(&mut self, uri: Option<String>) {
        for (open, document) in &mut self.documents {
            document.is_stale |= uri.as_ref().is_none_or(|uri| uri == open);
        }
    }
}
