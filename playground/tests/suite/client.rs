//! Starts a server, and talks to it as the page does.

use std::io::{Read, Write};
use std::net::{Shutdown, TcpStream};
use std::thread;

use enkel_playground::{Access, Document, Server};
use serde_json::{Value, json};

#[derive(Clone)]
pub struct Client {
    /// `127.0.0.1:PORT`
    pub host: String,
    tab: String,
}

pub struct Response {
    pub status: u16,
    pub head: String,
    pub body: String,
}

impl Client {
    /// The first tab of a new server.
    pub fn start() -> Client {
        Client::start_with(Access::default())
    }

    pub fn start_with(access: Access) -> Client {
        let examples = [Document::new("seven.e0", "print 7.")];
        let server = Server::bind_with(access, 0, &examples, None).unwrap();
        let host = server.url().split('/').nth(2).unwrap().to_owned();
        thread::spawn(|| server.serve());
        Client { host, tab: "first".to_owned() }
    }

    /// A new server whose first tab has loaded this enkel0 program.
    pub fn with(text: &str) -> Client {
        let client = Client::start();
        assert_eq!(client.load("test.e0", text)["moment"]["status"], "start");
        client
    }

    pub fn other_tab(&self, name: &str) -> Client {
        Client { tab: name.to_owned(), ..self.clone() }
    }

    pub fn send(&self, bytes: impl AsRef<[u8]>) -> Response {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        stream.write_all(bytes.as_ref()).unwrap();
        stream.shutdown(Shutdown::Write).unwrap();
        let mut text = String::new();
        stream.read_to_string(&mut text).unwrap();
        let (head, body) = text.split_once("\r\n\r\n").unwrap();
        let status = head.split(' ').nth(1).unwrap().parse().unwrap();
        Response { status, head: head.to_owned(), body: body.to_owned() }
    }

    pub fn get(&self, path: &str) -> Response {
        self.send(format!("GET {path} HTTP/1.1\r\nHost: {}\r\n\r\n", self.host))
    }

    pub fn post(&self, path: &str, body: impl AsRef<[u8]>) -> Response {
        let (host, length) = (&self.host, body.as_ref().len());
        let headers = format!("Host: {host}\r\nOrigin: http://{host}\r\nContent-Length: {length}");
        let head = format!("POST {path} HTTP/1.1\r\n{headers}\r\n\r\n");
        self.send([head.as_bytes(), body.as_ref()].concat())
    }

    /// The reply to one command.
    pub fn ask(&self, command: Value) -> Value {
        self.post(&format!("/api/tab/{}", self.tab), command.to_string()).json()
    }

    pub fn load(&self, name: &str, text: &str) -> Value {
        self.ask(json!({"do": "load", "name": name, "text": text}))
    }

    /// The moment at which a command is done, however many requests that takes.
    pub fn perform(&self, command: Value) -> Value {
        let mut moment = self.ask(command)["moment"].take();
        while moment["status"] == "running" {
            moment = self.ask(json!({"do": "resume"}))["moment"].take();
        }
        moment
    }

    pub fn run(&self) -> Value {
        self.perform(json!({"do": "forward", "by": "continue"}))
    }
}

impl Response {
    #[track_caller]
    pub fn json(&self) -> Value {
        assert_eq!(self.status, 200, "{}", self.body);
        serde_json::from_str(&self.body).unwrap()
    }
}
