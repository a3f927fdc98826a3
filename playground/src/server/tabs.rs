//! The open tabs, each with a [`Session`] of its own.
//!
//! Each session lives on a thread of its own, so that a slow one holds up no other.

use std::collections::VecDeque;
use std::sync::mpsc::{self, Sender};
use std::sync::{Mutex, PoisonError};
use std::thread;

use enkel_debugger::Options;

use crate::command::Command;
use crate::limits;
use crate::response::{Response, SERVER_ERROR};
use crate::session::Session;

/// As much as a main thread has, which is what the compiler is used to.
const STACK_BYTES: usize = 8 << 20;

/// The way to a session. Dropping it ends the thread, and frees the run.
type Mailbox = Sender<(Command, Sender<Response>)>;

/// The tabs by name, the one that was used last at the back.
#[derive(Default)]
pub(super) struct Tabs(Mutex<VecDeque<(String, Mailbox)>>);

impl Tabs {
    pub fn ask(&self, name: &str, command: Command) -> Response {
        let (reply, replies) = mpsc::channel();
        self.post(name, command, reply);
        let failure = |_| Response::refusal(SERVER_ERROR, "the run was lost");
        replies.recv().unwrap_or_else(failure)
    }

    fn post(&self, name: &str, command: Command, reply: Sender<Response>) {
        let mut tabs = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let known = tabs.iter().position(|tab| tab.0 == name).and_then(|at| tabs.remove(at));
        let (name, mailbox) = known.unwrap_or_else(|| (name.to_owned(), start_session()));
        // A session that has failed is forgotten, so that the next command gets a new one.
        if mailbox.send((command, reply)).is_ok() {
            tabs.push_back((name, mailbox));
        }
        if tabs.len() > limits::TABS {
            tabs.pop_front();
        }
    }
}

fn start_session() -> Mailbox {
    let (mailbox, commands): (Mailbox, _) = mpsc::channel();
    // Without a thread the mailbox has no receiver, and the caller finds that out.
    let _ = thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
        let mut session = Session::new(Options::default().clock);
        for (command, reply) in commands {
            let _ = reply.send(Response::json(&session.obey(command)));
        }
    });
    mailbox
}
