//! The local server, which hands out the page's files and answers its commands.
//!
//! | Request | Answer |
//! | --- | --- |
//! | `GET /`, `GET /NAME` | the page and its files |
//! | `GET /api/setup` | the languages, the targets, the examples and the file |
//! | `POST /api/open/NAME` | the posted bytes of a file, as a [`Document`] |
//! | `POST /api/tab/ID` | the reply to a [`Command`](crate::session::Command) |

use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::sync::Arc;
use std::thread;
use std::time::Duration;

use enkel_compiler::Target;
use enkel_loader::Kind;
use serde_json::{Value, json};

use crate::http::{self, Request, Response};
use crate::tabs::Tabs;
use crate::{Document, assets, limits};

/// How long to wait for room when there is none for another connection.
const PAUSE: Duration = Duration::from_millis(20);

/// A playground that listens on 127.0.0.1, where no other computer can reach it.
pub struct Server {
    listener: TcpListener,
    site: Arc<Site>,
}

/// What all connections share.
struct Site {
    port: u16,
    setup: Value,
    tabs: Tabs,
}

impl Server {
    /// Listens on `port`, or on any free one for 0. The page starts with `file`, or else with the
    /// first of `examples`.
    ///
    /// # Errors
    ///
    /// The port is taken, or may not be used.
    pub fn bind(port: u16, examples: &[Document], file: Option<&Document>) -> io::Result<Server> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
        let language = |it: Kind| json!({"title": it.title(), "extensions": it.extensions()});
        let target = |it: &Target| json!({"name": it.name(), "title": it.title()});
        let setup = json!({
            "languages": Kind::all().filter(|&it| it != Kind::Bin).map(language).collect::<Value>(),
            "targets": Target::ALL.iter().map(target).collect::<Value>(),
            "examples": examples,
            "file": file,
        });
        let site = Site { port: listener.local_addr()?.port(), setup, tabs: Tabs::default() };
        Ok(Server { listener, site: Arc::new(site) })
    }

    /// The address of the page.
    pub fn url(&self) -> String {
        format!("http://127.0.0.1:{}/", self.site.port)
    }

    /// Answers requests, each on a thread of its own, until the process ends.
    pub fn serve(self) -> ! {
        loop {
            let has_room = Arc::strong_count(&self.site) <= limits::CONNECTIONS;
            if !has_room || self.accept().is_err() {
                thread::sleep(PAUSE);
            }
        }
    }

    fn accept(&self) -> io::Result<()> {
        let (stream, _) = self.listener.accept()?;
        let site = Arc::clone(&self.site);
        // A connection that fails has nobody left to tell.
        let converse = move || drop(http::exchange(&stream, |request| site.answer(request)));
        thread::Builder::new().spawn(converse).map(drop)
    }
}

impl Site {
    fn answer(&self, mut request: Request) -> Result<Response, Response> {
        if !self.is_own(&request) {
            let reason = format!("the playground is at http://127.0.0.1:{}/ alone", self.port);
            return Err(Response::refusal(http::FORBIDDEN, reason));
        }
        let not_found = || Response::refusal(http::NOT_FOUND, "there is no such page");
        let path = request.path.clone();
        match (request.method.as_str(), &path.split('/').collect::<Vec<_>>()[..]) {
            ("GET", ["", name]) => assets::find(name).ok_or_else(not_found),
            ("GET", ["", "api", "setup"]) => Ok(Response::json(&self.setup)),
            ("POST", ["", "api", "open", name]) => {
                let document = Document::read(name, &request.body()?);
                Ok(Response::json(&document.map_err(Response::bad_request)?))
            }
            ("POST", ["", "api", "tab", id]) => {
                let command = serde_json::from_slice(&request.body()?);
                Ok(self.tabs.ask(id, command.map_err(Response::bad_request)?))
            }
            _ => Err(not_found()),
        }
    }

    /// Any site that the user visits can make the browser send requests here. Their `Origin` gives
    /// them away or, if the site has pointed its own name at 127.0.0.1, their `Host`.
    fn is_own(&self, request: &Request) -> bool {
        let [host] = request.headers("host").collect::<Vec<_>>()[..] else { return false };
        let (name, port) = host.split_once(':').unwrap_or((host, "80"));
        matches!(name, "127.0.0.1" | "localhost")
            && port == self.port.to_string()
            && request.headers("origin").all(|origin| origin.strip_prefix("http://") == Some(host))
    }
}
