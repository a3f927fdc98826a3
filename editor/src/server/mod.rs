//! The language server, which answers an editor's messages one at a time.
//!
//! This module keeps the open documents and the state of the session. Each feature is a function
//! from a [`Document`] and the request's parameters to JSON.

mod colours;
mod completion;
mod diagnostics;
mod document;
mod formatting;
mod hover;
mod navigation;
mod outline;
mod positions;
mod protocol;
mod rename;
mod scopes;
mod transport;

use std::collections::HashMap;
use std::io::{self, BufRead, Write};

use lsp_types::{MessageType, TextDocumentSyncKind};
use serde_json::{Value, json};

use self::document::Document;
use self::protocol::{
    Body, ErrorCode, Message, Params, Reply, error_response, notification, response,
};
use self::transport::Frame;

/// How a session with an editor ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// The editor sent `shutdown` and `exit`, or closed the input.
    Orderly,
    /// The editor sent `exit` with no `shutdown` before it. The protocol then asks for status 1.
    Abrupt,
}

/// Speaks the Language Server Protocol until the editor says `exit` or closes `input`.
///
/// # Errors
///
/// Reading or writing failed. A message that makes no sense is no error here: it gets a reply.
pub fn serve(mut input: impl BufRead, mut output: impl Write) -> io::Result<Ending> {
    let mut server = Server { phase: Phase::Starting, documents: HashMap::new() };
    loop {
        let message = match transport::read(&mut input)? {
            Frame::Body(body) => Message::parse(&body),
            Frame::Broken(why) => Message::unreadable(why),
            Frame::End => return Ok(Ending::Orderly),
        };
        let answer = match message {
            Message::Notification { method, .. } if method == "exit" => break,
            Message::Notification { method, params } => server.notice(&method, &params),
            Message::Request { id, method, params } => {
                let answer = server.answer(&id, &method, &params);
                Some(answer.unwrap_or_else(|refusal| error_response(&id, refusal)))
            }
            Message::Malformed { id, refusal } => Some(error_response(&id, refusal)),
            Message::Response => None,
        };
        if let Some(answer) = answer {
            transport::write(&mut output, &answer)?;
        }
    }
    Ok(if server.phase == Phase::ShutDown { Ending::Orderly } else { Ending::Abrupt })
}

fn introduction() -> Value {
    json!({
        "serverInfo": { "name": "enkel", "version": env!("CARGO_PKG_VERSION") },
        "capabilities": {
            "positionEncoding": "utf-16",
            "textDocumentSync": { "openClose": true, "change": TextDocumentSyncKind::FULL },
            "codeActionProvider": { "codeActionKinds": ["quickfix"] },
            "completionProvider": {},
            "definitionProvider": true,
            "documentFormattingProvider": true,
            "documentHighlightProvider": true,
            "documentSymbolProvider": true,
            "hoverProvider": true,
            "referencesProvider": true,
            "renameProvider": { "prepareProvider": true },
            "semanticTokensProvider": { "legend": colours::legend(), "full": true },
            "signatureHelpProvider": { "triggerCharacters": ["[", ","] },
        },
    })
}

struct Server {
    phase: Phase,
    /// By URI.
    documents: HashMap<String, Document>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    Running,
    ShutDown,
}

impl Server {
    fn answer(&mut self, id: &Value, method: &str, params: &Params) -> Reply<Body> {
        match (self.phase, method) {
            (Phase::Starting, "initialize") => {
                self.phase = Phase::Running;
                response(id, introduction())
            }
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
                response(id, Value::Null)
            }
            (Phase::Running, _) => self.feature(id, method, params),
        }
    }

    fn feature(&self, id: &Value, method: &str, params: &Params) -> Reply<Body> {
        let document = || self.document(&params.uri()?);
        match method.strip_prefix("textDocument/").unwrap_or_default() {
            "codeAction" => response(id, diagnostics::quick_fixes(document()?, params)?),
            "completion" => response(id, completion::complete(document()?, params)?),
            "definition" => response(id, navigation::definition(document()?, params)?),
            "documentHighlight" => response(id, navigation::highlights(document()?, params)?),
            "documentSymbol" => response(id, outline::outline(document()?)),
            "formatting" => response(id, formatting::format(document()?)),
            "hover" => response(id, hover::hover(document()?, params)?),
            "prepareRename" => response(id, rename::prepare(document()?, params)?),
            "references" => response(id, navigation::references(document()?, params)?),
            "rename" => response(id, rename::rename(document()?, params)?),
            "semanticTokens/full" => response(id, colours::colours(document()?)),
            "signatureHelp" => response(id, hover::signature(document()?, params)?),
            _ => Err(ErrorCode::MethodNotFound.because(format!("there is no `{method}`"))),
        }
    }

    /// Acts on a notification. It cannot be refused, so what is wrong goes to the editor's log.
    fn notice(&mut self, method: &str, params: &Params) -> Option<Body> {
        let diagnostics = match method {
            _ if self.phase != Phase::Running => return None,
            "textDocument/didOpen" => self.open(params),
            "textDocument/didChange" => self.change(params),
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
        self.store(params, params.get("/textDocument/text")?)
    }

    fn change(&mut self, params: &Params) -> Reply {
        let text = self.document(&params.uri()?)?.text_after(params.changes()?);
        self.store(params, text)
    }

    fn close(&mut self, params: &Params) -> Reply {
        let uri = params.uri()?;
        self.documents.remove(&uri);
        Ok(json!({ "uri": uri, "diagnostics": [] }))
    }

    /// Gives the new text's diagnostics.
    fn store(&mut self, params: &Params, text: String) -> Reply {
        let (uri, version): (_, Option<i32>) =
            (params.uri()?, params.get("/textDocument/version")?);
        // The old one goes first, so that the two are never in memory together.
        self.documents.remove(&uri);
        let document = Document::new(&uri, text);
        let diagnostics = diagnostics::all(&document);
        self.documents.insert(uri.clone(), document);
        Ok(json!({ "uri": uri, "version": version, "diagnostics": diagnostics }))
    }

    fn document(&self, uri: &str) -> Reply<&Document> {
        let not_open = || ErrorCode::InvalidParams.because(format!("`{uri}` is not open"));
        self.documents.get(uri).ok_or_else(not_open)
    }
}
