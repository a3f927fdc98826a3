//! Text encodings: a file as some editor saved it, decoded and encoded again.

use std::string::FromUtf8Error;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::Diagnostic;

/// How much of a file is looked at to guess what it is.
const SAMPLE_BYTES: usize = 4096;

/// How a text was stored.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Encoding {
    scheme: &'static encoding_rs::Encoding,
    /// Whether a byte-order mark came first.
    marked: bool,
}

impl Encoding {
    pub(crate) const UTF_8: Encoding = Encoding { scheme: UTF_8, marked: false };

    pub(crate) fn encode(self, text: &str) -> Option<Vec<u8>> {
        let text = if self.marked { &format!("\u{feff}{text}") } else { text };
        // `encoding_rs` reads UTF-16 but does not write it.
        if self.scheme == UTF_16LE {
            return Some(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        }
        if self.scheme == UTF_16BE {
            return Some(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        }
        let (bytes, _, lossy) = self.scheme.encode(text);
        (!lossy).then(|| bytes.into_owned())
    }
}

pub(crate) fn decode(bytes: &[u8]) -> Result<(String, Encoding), Box<Diagnostic>> {
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(refuse("this file is in UTF-32, which enkel does not read"));
    }
    let (scheme, mark) = encoding_rs::Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0));
    let encoding = Encoding { scheme, marked: mark > 0 };
    let bytes = &bytes[mark..];
    let exact = scheme.decode_without_bom_handling_and_without_replacement(bytes);
    let is_sure = exact.is_some() && scheme != WINDOWS_1252;
    match exact.or_else(|| (scheme == UTF_8).then(|| decode_mixed(bytes).into())) {
        Some(text) if !is_binary(&text, is_sure) => Ok((text.into_owned(), encoding)),
        None if encoding.marked => {
            let name = scheme.name();
            Err(refuse(&format!("this file is marked as {name}, but is not valid {name}")))
        }
        _ => Err(refuse("this is a binary file, not text")),
    }
}

/// The text that `bytes` are as they stand, if [`decode`] would only copy them.
pub(crate) fn as_plain_text(bytes: Vec<u8>) -> Result<String, Vec<u8>> {
    match String::from_utf8(bytes) {
        Ok(text) if text.starts_with('\u{feff}') || text.contains('\0') => Err(text.into_bytes()),
        result => result.map_err(FromUtf8Error::into_bytes),
    }
}

/// UTF-8 into which another editor has put a few bytes of Windows-1252.
fn decode_mixed(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
    }
    text
}

/// The encoding of a file that has no byte-order mark.
fn guess(bytes: &[u8]) -> &'static encoding_rs::Encoding {
    // Programs are largely ASCII, which UTF-16 stores with a zero on one side of each character.
    let sample = &bytes[..bytes.len().min(SAMPLE_BYTES)];
    let zeros = |side: usize| sample.chunks_exact(2).filter(|pair| pair[side] == 0).count();
    let mostly = |side: usize| zeros(side) * 8 > sample.len() && zeros(side) > 8 * zeros(1 - side);
    if mostly(1) {
        UTF_16LE
    } else if mostly(0) {
        UTF_16BE
    } else if str::from_utf8(bytes).is_ok() || is_mostly_utf8(bytes) {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

/// Windows-1252 seldom happens to spell a character of UTF-8, so each one found is good evidence.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (mut characters, mut strays) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        characters += chunk.valid().chars().filter(|character| !character.is_ascii()).count();
        strays += chunk.invalid().len();
    }
    characters > strays
}

/// No text holds a NUL. Any bytes can pass for Windows-1252, so there it must also look like text.
fn is_binary(text: &str, is_surely_unicode: bool) -> bool {
    let sample = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
    let controls = sample.chars().filter(|c| c.is_control() && !c.is_whitespace()).count();
    text.contains('\0') || (!is_surely_unicode && controls * 25 > sample.len())
}

fn refuse(message: &str) -> Box<Diagnostic> {
    let help = "save the program as plain text, in UTF-8";
    Box::new(Diagnostic::error("E0004", message).with_help(help))
}
