//! The playground: a page for the browser, and the local server that does its work.
//!
//! The page in `page/` only draws. It posts the user's commands as JSON, and the real compiler,
//! machines and debugger answer them here.
//!
//! ```no_run
//! use enkel_playground::{Document, Server};
//!
//! let examples = vec![Document::new("seven.e0", "print 7.")];
//! let server = Server::bind(0, &examples, None).expect("some port is free");
//! println!("{}", server.url());
//! server.serve();
//! ```

mod assets;
mod build;
mod document;
mod http;
mod limits;
mod server;
mod session;
mod tabs;
mod view;

pub use document::Document;
pub use server::Server;
