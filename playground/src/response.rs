//! The answer to a request, whichever way it travels.

use std::borrow::Cow;

use enkel_source::words::byte_size;
use serde::Serialize;

use crate::limits;

pub(crate) const OK: &str = "200 OK";
const BAD_REQUEST: &str = "400 Bad Request";
pub(crate) const FORBIDDEN: &str = "403 Forbidden";
const NOT_FOUND: &str = "404 Not Found";
pub(crate) const LENGTH_REQUIRED: &str = "411 Length Required";
const TOO_LARGE: &str = "413 Content Too Large";
pub(crate) const HEAD_TOO_LARGE: &str = "431 Request Header Fields Too Large";
pub(crate) const SERVER_ERROR: &str = "500 Internal Server Error";

pub(crate) struct Response {
    pub status: &'static str,
    pub media_type: &'static str,
    pub body: Cow<'static, str>,
    /// What the browser is to send back with each later request.
    pub cookie: Option<String>,
}

impl Response {
    pub fn ok(media_type: &'static str, body: impl Into<Cow<'static, str>>) -> Response {
        Response { status: OK, media_type, body: body.into(), cookie: None }
    }

    pub fn json(value: &impl Serialize) -> Response {
        match serde_json::to_string(value) {
            Ok(json) => Response::ok("application/json", json),
            Err(error) => Response::refusal(SERVER_ERROR, error),
        }
    }

    pub fn refusal(status: &'static str, reason: impl ToString) -> Response {
        Response { status, ..Response::ok("text/plain", reason.to_string()) }
    }

    pub fn bad_request(reason: impl ToString) -> Response {
        Response::refusal(BAD_REQUEST, reason)
    }

    pub fn not_found() -> Response {
        Response::refusal(NOT_FOUND, "there is no such page")
    }

    pub fn too_large() -> Response {
        let limit = byte_size(limits::BODY_BYTES);
        Response::refusal(TOO_LARGE, format!("a request may have {limit}"))
    }
}
