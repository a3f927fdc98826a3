//! Just enough HTTP: one request of a bounded size on a connection, and one response.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Shutdown, TcpStream};

use crate::limits;
use crate::response::{HEAD_TOO_LARGE, LENGTH_REQUIRED, Response};

/// The browser is to run no script but ours, fetch nothing from elsewhere, and show or lend the
/// page to no other site.
const COMMON_HEADERS: &str = "\
    Content-Security-Policy: default-src 'self'; base-uri 'none'; frame-ancestors 'none'\r\n\
    Cross-Origin-Resource-Policy: same-origin\r\n\
    X-Content-Type-Options: nosniff\r\n\
    Cache-Control: no-store\r\n\
    Connection: close\r\n";

/// A request whose body is yet to be read.
pub(super) struct Request<'a> {
    pub method: String,
    pub path: String,
    pub query: String,
    headers: Vec<(String, String)>,
    rest: BufReader<&'a TcpStream>,
}

/// Answers the request on `stream`. An error is a response too, but cuts the work short.
pub(super) fn exchange(
    mut stream: &TcpStream,
    answer: impl FnOnce(Request) -> Result<Response, Response>,
) -> io::Result<()> {
    stream.set_read_timeout(Some(limits::PATIENCE))?;
    stream.set_write_timeout(Some(limits::PATIENCE))?;
    // Browsers connect ahead of need, and must not find an answer to no question.
    if stream.peek(&mut [0])? == 0 {
        return Ok(());
    }
    let (Ok(response) | Err(response)) = Request::read(stream).and_then(answer);
    stream.write_all(text_of(&response).as_bytes())?;
    stream.shutdown(Shutdown::Write)?;
    // Closing with a refused body unread would reset the connection, and lose the refusal.
    io::copy(&mut stream.take(4 * limits::BODY_BYTES as u64), &mut io::sink()).map(drop)
}

impl Request<'_> {
    fn read(stream: &TcpStream) -> Result<Request<'_>, Response> {
        let mut rest = BufReader::new(stream);
        let mut head = Vec::new();
        let mut bounded = rest.by_ref().take(limits::HEAD_BYTES as u64);
        // Only the blank line at the end of the head is as short as CR LF.
        while bounded.read_until(b'\n', &mut head).map_err(Response::bad_request)? > 2 {}
        if bounded.limit() == 0 {
            return Err(Response::refusal(HEAD_TOO_LARGE, "the headers are too long"));
        }

        let mut headers = [httparse::EMPTY_HEADER; 100];
        let mut parsed = httparse::Request::new(&mut headers);
        if parsed.parse(&head).map_err(Response::bad_request)?.is_partial() {
            return Err(Response::bad_request("the request is cut short"));
        }
        let owned = |header: &httparse::Header| {
            (header.name.to_ascii_lowercase(), String::from_utf8_lossy(header.value).into_owned())
        };
        let target = parsed.path.unwrap_or_default();
        let (path, query) = target.split_once('?').unwrap_or((target, ""));
        Ok(Request {
            method: parsed.method.unwrap_or_default().to_owned(),
            path: path.to_owned(),
            query: query.to_owned(),
            headers: parsed.headers.iter().map(owned).collect(),
            rest,
        })
    }

    /// The value of each header with this `name`, which is in lower case.
    pub fn headers(&self, name: &str) -> impl Iterator<Item = &str> {
        self.headers.iter().filter(move |header| header.0 == name).map(|header| header.1.as_str())
    }

    pub fn body(&mut self) -> Result<Vec<u8>, Response> {
        let length = self.headers("content-length").next().and_then(|it| it.parse().ok());
        let length = length.ok_or(Response::refusal(LENGTH_REQUIRED, "the length is not given"))?;
        if length > limits::BODY_BYTES {
            return Err(Response::too_large());
        }
        let mut body = vec![0; length];
        self.rest.read_exact(&mut body).map_err(Response::bad_request)?;
        Ok(body)
    }
}

fn text_of(Response { status, media_type, body, cookie }: &Response) -> String {
    let length = body.len();
    let cookie = cookie.as_ref().map(|it| format!("Set-Cookie: {it}\r\n")).unwrap_or_default();
    format!(
        "HTTP/1.1 {status}\r\n\
         Content-Type: {media_type}; charset=utf-8\r\n\
         Content-Length: {length}\r\n\
         {cookie}{COMMON_HEADERS}\r\n\
         {body}"
    )
}
