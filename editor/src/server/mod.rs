//! The language server, which answers an editor's messages one at a time.
//!
//! | Module | Knows |
//! | --- | --- |
//! | [`transport`], [`repair`], [`protocol`] | how messages are written |
//! | [`session`], [`document`] | what has been said so far, and the open files |
//! | [`client`] | what this editor can take |
//! | [`features`] | each request, and how to put its answer for this editor |
//! | [`enkel0`], [`assembly`] | the answers, each for its [`language`] |

mod assembly;
mod client;
mod document;
mod enkel0;
mod features;
mod language;
mod positions;
mod protocol;
mod repair;
mod session;
mod transport;

use std::io::{self, BufRead, Write};

use self::protocol::Message;
use self::session::Session;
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

/// What the server needs of the system, since it touches no file and no process itself.
#[doc(hidden)]
pub trait Host {
    /// The URI of a file that holds the library's file `name`, if the host keeps such files.
    fn library_file(&self, _name: &str, _text: &str) -> io::Result<Option<String>> {
        Ok(None)
    }

    /// Has the server end when the process with this number does.
    fn end_with(&self, _process: u32) {}
}

struct NoHost;

impl Host for NoHost {}

/// Speaks the Language Server Protocol until the editor says `exit` or closes `input`.
///
/// It writes no files, so unlike `enkel lsp` it cannot show a definition in the library.
///
/// # Errors
///
/// Reading or writing failed. A message that makes no sense is no error here: it gets a reply.
pub fn serve(input: impl BufRead, output: impl Write) -> io::Result<Ending> {
    serve_on(&NoHost, input, output)
}

/// The same, with the help of `host`.
#[doc(hidden)]
pub fn serve_on(
    host: &dyn Host,
    mut input: impl BufRead,
    mut output: impl Write,
) -> io::Result<Ending> {
    let mut session = Session::new(host);
    loop {
        let message = match transport::read(&mut input)? {
            Frame::Body(body) => Message::parse(&body),
            Frame::Broken(why) => Message::Unreadable { why, may_be_change: true },
            Frame::End => return Ok(Ending::Orderly),
        };
        if matches!(&message, Message::Notification { method, .. } if method == "exit") {
            return Ok(if session.is_shut_down() { Ending::Orderly } else { Ending::Abrupt });
        }
        for body in session.receive(message) {
            transport::write(&mut output, &body)?;
        }
    }
}
