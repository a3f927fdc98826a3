//! Just enough HTTP: one request of a bounded size on a connection, and one response.

use std::borrow::Cow;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Shutdown, TcpStream};

use enkel_source::words::byte_size;
use serde::Serialize;

use crate::limits;

/// The browser is to run no script but ours, fetch nothing from elsewhere, and show or lend the
/// page to no other site.
const COMMON_HEADERS: &str = "\
    Content-Security-Policy: default-src 'self'; base-uri 'none'; frame-ancestors 'none'\r\n\
    Cross-Origin-Resource-Policy: same-origin\r\n\
    X-Content-Type-Options: nosniff\r\n\
    Cache-Control: no-store\r\n\
    Connection: close\r\n";

const BAD_REQUEST: &str = "400 Bad Request";
pub(crate) const FORBIDDEN: &str = "403 Forbidden";
pub(crate) const NOT_FOUND: &str = "404 Not Found";
const LENGTH_REQUIRED: &str = "411 Length Required";
const TOO_LARGE: &str = "413 Content Too Large";
const HEAD_TOO_LARGE: &str = "431 Request Header Fields Too Large";
pub(crate) const SERVER_ERROR: &str = "500 Internal Server Error";

/// A request whose body is yet to be read.
pub(crate) struct Request<'a> {
    pub method: String,
    /// Without the query.
    pub path: String,
    headers: Vec<(String, String)>,
    rest: BufReader<&'a TcpStream>,
}

pub(crate) struct Response {
    status: &'static str,
    media_type: &'static str,
    body: Cow<'static, str>,
}

/// Answers the request on `stream`. An error is a response too, but cuts the work short.
pub(crate) fn exchange(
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
    stream.write_all(response.text().as_bytes())?;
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
        Ok(Request {
            method: parsed.method.unwrap_or_default().to_owned(),
            path: parsed.path.and_then(|it| it.split('?').next()).unwrap_or_default().to_owned(),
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
            let limit = byte_size(limits::BODY_BYTES);
            return Err(Response::refusal(TOO_LARGE, format!("a request may have {limit}")));
        }
        let mut body = vec![0; length];
        self.rest.read_exact(&mut body).map_err(Response::bad_request)?;
        Ok(body)
    }
}

impl Response {
    pub fn ok(media_type: &'static str, body: impl Into<Cow<'static, str>>) -> Response {
        Response { status: "200 OK", media_type, body: body.into() }
    }

    pub fn json(value: &impl Serialize) -> Response {
        match serde_json::to_string(value) {
            Ok(json) => Response::ok("application/json", json),
            Err(error) => Response::refusal(SERVER_ERROR, error),
        }
    }

    pub fn refusal(status: &'static str, reason: impl ToString) -> Response {
        Response { status, media_type: "text/plain", body: reason.to_string().into() }
    }

    pub fn bad_request(reason: impl ToString) -> Response {
        Response::refusal(BAD_REQUEST, reason)
    }

    fn text(&self) -> String {
        let Response { status, media_type, body } = self;
        let length = body.len();
        format!(
            "HTTP/1.1 {status}\r\n\
             Content-Type: {media_type}; charset=utf-8\r\n\
             Content-Length: {length}\r\n\
             {COMMON_HEADERS}\r\n\
             {body}"
        )
    }
}
