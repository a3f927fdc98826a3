//! The playground: a page for the browser, and the request handler that does its work.
//!
//! The page in `page/` only draws. It posts the user's commands as JSON, and the real compiler,
//! machines and debugger answer them here: in a local [`Server`], or as WebAssembly in a worker.
//!
//! ```no_run
//! use enkel_playground::{Document, Server};
//!
//! let examples = vec![Document::new("seven.e0", "print 7.")];
//! let server = Server::bind(0, &examples, None).expect("some port is free");
//! println!("{}", server.url());
//! server.serve();
//! ```

mod build;
mod command;
mod document;
mod handler;
mod limits;
mod response;
mod rewrite;
mod run;
mod server;
mod session;
mod view;
mod worker;

pub use document::Document;
#[doc(hidden)]
pub use server::Access;
pub use server::Server;
#[doc(hidden)]
pub use worker::Worker;
