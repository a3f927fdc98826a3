//! The framing of messages in a stream of bytes.
//!
//! Each message is a `Content-Length` header, an empty line, and that many bytes of JSON.

use std::io::{self, BufRead, Read, Write};

use enkel_source::Source;
use enkel_source::words::byte_size;

/// Room for the largest file that the compiler reads, with JSON's escapes.
const MOST_BYTES: u64 = 2 * Source::MOST_BYTES as u64;

/// What came next on the stream.
pub(super) enum Frame {
    Body(Vec<u8>),
    /// Something that is no message, and why not. The next one can still be read.
    Broken(String),
    End,
}

pub(super) fn read(input: &mut impl BufRead) -> io::Result<Frame> {
    let (mut length, mut has_headers) = (None, false);
    loop {
        let mut line = Vec::new();
        if input.take(MOST_BYTES).read_until(b'\n', &mut line)? == 0 {
            return Ok(Frame::End);
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        match line.trim() {
            "" if has_headers => break,
            "" => {}
            header => {
                has_headers = true;
                // What is left of a message with a wrong length stands before it on the line.
                if let Some((_, number)) = header.rsplit_once("content-length:") {
                    length = number.trim().parse::<u64>().ok();
                }
            }
        }
    }
    match length {
        None => Ok(Frame::Broken("this message has no valid Content-Length".to_owned())),
        Some(length) if length > MOST_BYTES => {
            io::copy(&mut input.take(length), &mut io::sink())?;
            Ok(Frame::Broken(format!(
                "this message is over the limit of {}",
                byte_size(MOST_BYTES as usize)
            )))
        }
        Some(length) => {
            let mut body = Vec::new();
            input.take(length).read_to_end(&mut body)?;
            Ok(if body.len() as u64 == length { Frame::Body(body) } else { Frame::End })
        }
    }
}

pub(super) fn write(output: &mut impl Write, body: &str) -> io::Result<()> {
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}
