//! The protocol's messages, with those of their parameters that the server uses.
//!
//! A document's URI stays a plain string. Editors differ in what they escape, and each wants its
//! own spelling back.

use lsp_types::{Position, Range, TextDocumentContentChangeEvent};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::repair::repaired;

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
    /// The server only asks for edits, and learns of those as of any other.
    Response,
    /// JSON, but none of the above.
    Invalid {
        id: Value,
    },
    Unreadable {
        why: String,
        may_be_change: bool,
    },
}

impl Message {
    pub(super) fn parse(body: &[u8]) -> Message {
        let json = serde_json::from_slice(body).or_else(|_| serde_json::from_str(&repaired(body)));
        let mut fields = match json {
            Ok(Value::Object(fields)) => fields,
            Ok(_) => serde_json::Map::new(),
            Err(error) => {
                let may_be_change = String::from_utf8_lossy(body).contains("didChange");
                return Message::Unreadable {
                    why: format!("this is not JSON: {error}"),
                    may_be_change,
                };
            }
        };
        let params = Params(fields.remove("params").unwrap_or_default());
        match (fields.remove("id"), fields.remove("method")) {
            (Some(id), Some(Value::String(method))) => Message::Request { id, method, params },
            (None, Some(Value::String(method))) => Message::Notification { method, params },
            _ if fields.contains_key("result") || fields.contains_key("error") => Message::Response,
            (id, _) => Message::Invalid { id: id.unwrap_or_default() },
        }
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

pub(super) fn request(id: &str, method: &str, params: &Value) -> Body {
    json!({ "jsonrpc": VERSION, "id": id, "method": method, "params": params }).to_string()
}

/// A stretch of a document.
#[derive(Serialize)]
pub(super) struct Location<'a> {
    pub(super) uri: &'a str,
    pub(super) range: Range,
}

/// The parameters of a request or a notification.
pub(super) struct Params(Value);

impl Params {
    /// The parameter at a path such as `/context/only`. An absent one reads as `null`.
    pub(super) fn at(&self, path: &str) -> &Value {
        self.0.pointer(path).unwrap_or(&Value::Null)
    }

    pub(super) fn get<T: DeserializeOwned>(&self, path: &str) -> Reply<T> {
        T::deserialize(self.at(path)).map_err(|error| {
            ErrorCode::InvalidParams.because(format!("the parameter `{path}` is wrong: {error}"))
        })
    }

    pub(super) fn uri(&self) -> Reply<String> {
        self.get("/textDocument/uri")
    }

    pub(super) fn version(&self) -> Option<i64> {
        self.at("/textDocument/version").as_i64()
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
