//! The repair of JSON that holds something which is not Unicode.
//!
//! An editor's text may have half of a surrogate pair, or a byte that is not UTF-8. A Rust string
//! has neither, so each becomes the [`STAND_IN`]. That is one UTF-16 unit too, so no column moves.

pub(super) const STAND_IN: char = char::REPLACEMENT_CHARACTER;

pub(super) fn repaired(json: &[u8]) -> String {
    let mut bytes = Vec::with_capacity(json.len());
    let mut rest = json;
    while !rest.is_empty() {
        let (length, is_lone_surrogate) = first_piece(rest);
        let (piece, after) = rest.split_at(length);
        let mut stand_in = [0; 4];
        bytes.extend(if is_lone_surrogate {
            STAND_IN.encode_utf8(&mut stand_in).as_bytes()
        } else {
            piece
        });
        rest = after;
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|_| STAND_IN));
    }
    text
}

/// The length of the escape or the byte that `json` starts with, and whether it is a lone surrogate.
fn first_piece(json: &[u8]) -> (usize, bool) {
    match (escaped_unit(json), json) {
        (Some(0xD800..=0xDBFF), _) if matches!(escaped_unit(&json[6..]), Some(0xDC00..=0xDFFF)) => {
            (12, false)
        }
        (Some(0xD800..=0xDFFF), _) => (6, true),
        // A surrogate, encoded as if it were a character.
        (_, [0xED, 0xA0..=0xBF, 0x80..=0xBF, ..]) => (3, true),
        (_, [b'\\', b'\\', ..]) => (2, false),
        _ => (1, false),
    }
}

/// The number in the `\uXXXX` that `json` starts with.
fn escaped_unit(json: &[u8]) -> Option<u16> {
    let digits = json.strip_prefix(br"\u")?.get(..4)?;
    u16::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()
}
