//! The local server, which hands out the page's files and passes all else to the [`Handler`].

mod access;
mod assets;
mod http;
mod tabs;

use std::io;
use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr, TcpListener};
use std::sync::Arc;
use std::thread;
use std::time::Duration;

pub use self::access::Access;
use self::http::Request;
use self::tabs::Tabs;
use crate::handler::Handler;
use crate::response::Response;
use crate::{Document, limits};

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
    access: Access,
    handler: Handler,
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
        Server::bind_with(Access::default(), port, examples, file)
    }

    /// The same, at another address or under other names.
    #[doc(hidden)]
    pub fn bind_with(
        access: Access,
        port: u16,
        examples: &[Document],
        file: Option<&Document>,
    ) -> io::Result<Server> {
        let listener = TcpListener::bind((access.address, port))?;
        let (port, handler) = (listener.local_addr()?.port(), Handler::new(examples, file));
        let site = Site { port, access, handler, tabs: Tabs::default() };
        Ok(Server { listener, site: Arc::new(site) })
    }

    /// The address of the page.
    pub fn url(&self) -> String {
        let Site { port, access, .. } = &*self.site;
        let address = match access.address {
            any if any == Ipv4Addr::UNSPECIFIED => Ipv4Addr::LOCALHOST.into(),
            any if any == Ipv6Addr::UNSPECIFIED => Ipv6Addr::LOCALHOST.into(),
            address => address,
        };
        let query = access.token.as_ref().map(|it| format!("?token={it}")).unwrap_or_default();
        format!("http://{}/{query}", SocketAddr::new(address, *port))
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
        let cookie = self.access.admit(&request, self.port)?;
        let body = match request.method.as_str() {
            "GET" => None,
            "POST" => Some(request.body()?),
            _ => return Err(Response::not_found()),
        };
        let response = match (request.path.strip_prefix("/api/"), &body) {
            (Some(path), _) => {
                self.handler.answer(path, body.as_deref(), |tab, it| self.tabs.ask(tab, it))?
            }
            (None, None) => assets::find(&request.path).ok_or_else(Response::not_found)?,
            (None, Some(_)) => return Err(Response::not_found()),
        };
        Ok(Response { cookie, ..response })
    }
}
