//! The playground with no server: the request handler and one tab's session, called directly.

use std::time::Duration;

use crate::handler::Handler;
use crate::response::{OK, Response};
use crate::session::Session;
use crate::{Document, limits};

/// What a browser's worker runs as WebAssembly.
pub struct Worker {
    handler: Handler,
    session: Session,
}

impl Worker {
    /// `clock` gives the time since the start of 1970, which WebAssembly has no way to ask for.
    pub fn new(examples: &[Document], clock: fn() -> Duration) -> Worker {
        Worker { handler: Handler::new(examples, None), session: Session::new(clock) }
    }

    /// What the server would answer to a request for `/api/PATH`: JSON, or else a refusal in words.
    pub fn answer(&mut self, path: &str, body: Option<&[u8]>) -> Result<String, String> {
        let obey = |_: &str, command| Response::json(&self.session.obey(command));
        let (Ok(response) | Err(response)) = match body {
            Some(body) if body.len() > limits::BODY_BYTES => Err(Response::too_large()),
            _ => self.handler.answer(path, body, obey),
        };
        let text = response.body.into_owned();
        if response.status == OK { Ok(text) } else { Err(text) }
    }
}
