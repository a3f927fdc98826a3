//! What `enkel-playground` has released.

use std::fmt::Debug;
use std::io;

use enkel_playground::{Document, Server};
use enkel_source::Diagnostic;

fn _document() {
    implements!(Document: Clone + Debug + Eq + Send + Sync + serde::Serialize + serde::de::DeserializeOwned);
    let _: fn(&str, &str) -> Document = Document::new;
    let _: fn(&str, &[u8]) -> Result<Document, Box<Diagnostic>> = Document::read;
}

fn _server() {
    implements!(Server: Send + Sync);
    let _: fn(u16, &[Document], Option<&Document>) -> io::Result<Server> = Server::bind;
    let _: fn(&Server) -> String = Server::url;
    let _: fn(Server) -> ! = Server::serve;
}
