//! The request handler, which both the server and the worker hand their requests to.
//!
//! | Request | Answer |
//! | --- | --- |
//! | `GET /api/setup` | the languages, the targets, the analyses, the examples and the file |
//! | `POST /api/open/NAME` | the posted bytes of a file, as a [`Document`] |
//! | `POST /api/fix`, `POST /api/format` | the posted [`Document`]'s new text |
//! | `POST /api/tab/ID` | the reply to a [`Command`] |

use enkel_bytecode::{ANALYSES, ShownAnalysis};
use enkel_compiler::Target;
use enkel_loader::Kind;
use enkel_vm::Vm;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::build::is_linted;
use crate::command::Command;
use crate::response::Response;
use crate::{Document, rewrite};

pub(crate) struct Handler {
    setup: Value,
}

impl Handler {
    pub fn new(examples: &[Document], file: Option<&Document>) -> Handler {
        let language = |it: Kind| json!({"title": it.title(), "extensions": it.extensions(), "lints": is_linted(it)});
        let target = |it: &Target| json!({"name": it.name(), "title": it.title()});
        let analysis = |it: &ShownAnalysis| json!({"name": it.name, "help": it.help});
        let setup = json!({
            "languages": Kind::all().filter(|&it| it != Kind::Bin).map(language).collect::<Value>(),
            "targets": Target::ALL.iter().map(target).collect::<Value>(),
            "analyses": ANALYSES.iter().map(analysis).collect::<Value>(),
            "hasJit": Vm::HAS_JIT,
            "examples": examples,
            "file": file,
        });
        Handler { setup }
    }

    /// Answers a request for `/api/PATH`, which has a `body` if it is a POST. `obey` passes a
    /// command to the session of the named tab.
    pub fn answer(
        &self,
        path: &str,
        body: Option<&[u8]>,
        obey: impl FnOnce(&str, Command) -> Response,
    ) -> Result<Response, Response> {
        Ok(match (&path.split('/').collect::<Vec<_>>()[..], body) {
            (["setup"], None) => Response::json(&self.setup),
            (["open", name], Some(bytes)) => {
                Response::json(&Document::read(name, bytes).map_err(Response::bad_request)?)
            }
            (["fix"], Some(json)) => {
                Response::json(&rewrite::fix(&parsed(json)?).map_err(Response::bad_request)?)
            }
            (["format"], Some(json)) => {
                Response::json(&rewrite::format(&parsed(json)?).map_err(Response::bad_request)?)
            }
            (["tab", id], Some(json)) => obey(id, parsed(json)?),
            _ => return Err(Response::not_found()),
        })
    }
}

fn parsed<T: DeserializeOwned>(json: &[u8]) -> Result<T, Response> {
    serde_json::from_slice(json).map_err(Response::bad_request)
}
