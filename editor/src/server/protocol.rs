//! The protocol's messages, with those of their parameters that the server uses.
//!
//! A document's URI stays a plain string. Editors differ in what they escape, and each wants its
//! own spelling back.

use std::collections::HashMap;

use lsp_types::{Position, Range, TextDocumentContentChangeEvent, TextEdit};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

/// A feature's result. One that grows with the text is made of structs, and not of a [`Value`],
/// which takes some 600 bytes for each object in it.
pub(super) type Reply<T = Value> = Result<T, Refusal>;

/// The JSON text of a message to the editor.
pub(super) type Body = String;

const VERSION: &str = "2.0";

/// The error that answers a request.
pub(super) struct Refusal {
    code: ErrorCode,
    pub(super) message: String,
}

#[derive(Clone, Copy)]
pub(super) enum ErrorCode {
    ParseError = -32700,
    InvalidRequest = -32600,
    MethodNotFound = -32601,
    InvalidParams = -32602,
    ServerNotInitialized = -32002,
    RequestFailed = -32803,
}

impl ErrorCode {
    pub(super) fn because(self, message: impl Into<String>) -> Refusal {
        Refusal { code: self, message: message.into() }
    }
}

pub(super) enum Message {
    Request {
        id: Value,
        method: String,
        params: Params,
    },
    Notification {
        method: String,
        params: Params,
    },
    /// The server asks nothing, so it has no use for an answer.
    Response,
    Malformed {
        id: Value,
        refusal: Refusal,
    },
}

impl Message {
    pub(super) fn parse(body: &[u8]) -> Message {
        let mut fields = match serde_json::from_slice(body) {
            Ok(Value::Object(fields)) => fields,
            Ok(_) => serde_json::Map::new(),
            Err(error) => return Message::unreadable(format!("this is not JSON: {error}")),
        };
        let params = Params(fields.remove("params").unwrap_or_default());
        match (fields.remove("id"), fields.remove("method")) {
            (Some(id), Some(Value::String(method))) => Message::Request { id, method, params },
            (None, Some(Value::String(method))) => Message::Notification { method, params },
            _ if fields.contains_key("result") || fields.contains_key("error") => Message::Response,
            (id, _) => Message::Malformed {
                id: id.unwrap_or_default(),
                refusal: ErrorCode::InvalidRequest
                    .because("a request is an object with a `method`"),
            },
        }
    }

    pub(super) fn unreadable(why: String) -> Message {
        Message::Malformed { id: Value::Null, refusal: ErrorCode::ParseError.because(why) }
    }
}

pub(super) fn response(id: &Value, result: impl Serialize) -> Reply<Body> {
    #[derive(Serialize)]
    struct Response<'a, T> {
        jsonrpc: &'a str,
        id: &'a Value,
        result: T,
    }
    serde_json::to_string(&Response { jsonrpc: VERSION, id, result })
        .map_err(|error| ErrorCode::RequestFailed.because(error.to_string()))
}

pub(super) fn error_response(id: &Value, Refusal { code, message }: Refusal) -> Body {
    let error = json!({ "code": code as i32, "message": message });
    json!({ "jsonrpc": VERSION, "id": id, "error": error }).to_string()
}

pub(super) fn notification(method: &str, params: &Value) -> Body {
    json!({ "jsonrpc": VERSION, "method": method, "params": params }).to_string()
}

/// A stretch of a document.
#[derive(Serialize)]
pub(super) struct Location<'a> {
    pub(super) uri: &'a str,
    pub(super) range: Range,
}

/// Edits, by the URI of their document.
#[derive(Serialize)]
pub(super) struct WorkspaceEdit<'a> {
    pub(super) changes: HashMap<&'a str, Vec<TextEdit>>,
}

/// The parameters of a request or a notification.
pub(super) struct Params(Value);

impl Params {
    /// The parameter at a path such as `/context/only`. An absent one reads as `null`.
    pub(super) fn get<T: DeserializeOwned>(&self, path: &str) -> Reply<T> {
        Deserialize::deserialize(self.0.pointer(path).unwrap_or(&Value::Null)).map_err(|error| {
            ErrorCode::InvalidParams.because(format!("the parameter `{path}` is wrong: {error}"))
        })
    }

    pub(super) fn uri(&self) -> Reply<String> {
        self.get("/textDocument/uri")
    }

    pub(super) fn position(&self) -> Reply<Position> {
        self.get("/position")
    }

    pub(super) fn range(&self) -> Reply<Range> {
        self.get("/range")
    }

    pub(super) fn changes(&self) -> Reply<Vec<TextDocumentContentChangeEvent>> {
        self.get("/contentChanges")
    }
}
