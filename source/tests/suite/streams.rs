//! A program's input, with and without a byte-order mark.

use std::io::{self, Read};

use enkel_source::Unmarked;
use proptest::prelude::*;

/// Gives one piece for each read, as a pipe may.
struct Pieces<'a>(std::slice::Chunks<'a, u8>);

impl Read for Pieces<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.next().unwrap_or_default().read(buffer)
    }
}

/// A person who has not typed anything more.
struct Silence;

impl Read for Silence {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::ErrorKind::WouldBlock.into())
    }
}

fn read_in_pieces(bytes: &[u8], size: usize) -> Vec<u8> {
    let input = io::BufReader::new(Unmarked::new(Pieces(bytes.chunks(size))));
    input.bytes().map(Result::unwrap).collect()
}

fn marked_forms(text: &str) -> [Vec<u8>; 3] {
    let marked = format!("\u{feff}{text}");
    let utf16 = |unit: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(unit).collect();
    [utf16(u16::to_le_bytes), utf16(u16::to_be_bytes), marked.into()]
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn marked_text_is_the_same_however_it_is_cut(text: String, size in 1..9_usize) {
        for bytes in marked_forms(&text) {
            prop_assert_eq!(read_in_pieces(&bytes, size), text.as_bytes());
        }
    }
}

#[test]
fn other_bytes_pass_unchanged() {
    let inputs: [&[u8]; 7] =
        [b"", b"\xff", b"\xef\xbb", b"\xef\xbbx", b"5\0\n\0", b"caf\xe9", b"a\xff\xfe\xef\xbb\xbf"];
    for bytes in inputs {
        for size in 1..5 {
            assert_eq!(read_in_pieces(bytes, size), bytes);
        }
    }
    assert_eq!(read_in_pieces(b"\xef\xbb\xbf\xe9", 1), b"\xe9");
}

#[test]
fn broken_utf16_gives_the_replacement_character() {
    assert_eq!(read_in_pieces(b"\xff\xfe\0\xd8a\0b", 1), "\u{fffd}a\u{fffd}".as_bytes());
}

#[test]
fn what_has_arrived_is_given_without_waiting_for_more() {
    for bytes in marked_forms("5").into_iter().chain([b"5".into()]) {
        let mut buffer = [0; 16];
        let count = Unmarked::new(bytes.chain(Silence)).read(&mut buffer).unwrap();
        assert_eq!(&buffer[..count], b"5");
    }
}
