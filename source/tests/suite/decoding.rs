//! The text and the positions of a file in each encoding.

use enkel_source::{Source, printable, shortened};
use proptest::prelude::*;

const TEXT: &str = "var größe;\r\nprint \"5 €\".";

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

fn refusal(bytes: &[u8]) -> String {
    Source::decode("a.e0", bytes).unwrap_err().message
}

#[test]
fn every_encoding_gives_the_same_text_and_is_written_back_as_it_came() {
    let marked = format!("\u{feff}{TEXT}");
    let files = [
        TEXT.as_bytes().to_vec(),
        marked.as_bytes().to_vec(),
        utf16(TEXT, u16::to_le_bytes),
        utf16(TEXT, u16::to_be_bytes),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        b"var gr\xf6\xdfe;\r\nprint \"5 \x80\".".to_vec(),
    ];
    for bytes in files {
        let source = Source::decode("a.e0", &bytes).unwrap();
        assert_eq!(source.text(), TEXT);
        assert_eq!(source.encode(TEXT), Some(bytes));
    }
}

#[test]
fn a_stray_byte_does_not_spoil_the_rest_of_a_utf8_file() {
    let bytes = ["größe // caf".as_bytes(), b"\xe9"].concat();
    assert_eq!(Source::decode("a.e0", &bytes).unwrap().text(), "größe // café");
    // In Windows-1252, `ß“` happens to spell a character of UTF-8.
    assert_eq!(Source::decode("a.e0", b"\x84Gru\xdf\x93").unwrap().text(), "„Gruß“");
}

#[test]
fn a_character_that_the_encoding_lacks_is_not_written_wrongly() {
    assert_eq!(Source::decode("a.e0", b"\xe9").unwrap().encode("λ"), None);
}

#[test]
fn what_is_not_text_is_refused_with_the_cause() {
    assert_eq!(refusal(b"\x7fELF\x02\x01\x01\0\0\0\0\0"), "this is a binary file, not text");
    assert_eq!(refusal(b"\x89PNG\r\n\x1a\n\x01\x02"), "this is a binary file, not text");
    assert_eq!(refusal(&[0; 64]), "this is a binary file, not text");
    assert_eq!(
        refusal(b"\xff\xfea\0b"),
        "this file is marked as UTF-16LE, but is not valid UTF-16LE"
    );
    assert_eq!(
        refusal(b"\xff\xfe\0\0a\0\0\0"),
        "this file is in UTF-32, which enkel does not read"
    );
}

#[test]
fn printable_text_shows_what_a_terminal_would_obey() {
    assert_eq!(printable("a\tb\x1b[2J\u{202e}\n"), r"a   b\u{1b}[2J\u{202e}\n");
    assert_eq!(printable("名前 é"), "名前 é");
}

#[test]
fn shortening_keeps_both_ends() {
    assert_eq!(shortened("äbcde", 5), "äbcde");
    assert_eq!(shortened("äbcdeß", 5), "äb…eß");
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn whatever_is_decoded_can_be_written_and_read_again(bytes in prop::collection::vec(any::<u8>(), 0..12)) {
        if let Ok(source) = Source::decode("a.e0", &bytes) {
            let written = source.encode(source.text()).unwrap();
            prop_assert_eq!(Source::decode("a.e0", &written).unwrap(), source);
        }
    }

    #[test]
    fn plain_text_needs_no_decoding(
        pieces in prop::collection::vec(prop::sample::select(vec![
            &b"a"[..], b"\x01", b"\0", b"\xe9", b"\xc3\xa9", b"\xef\xbb\xbf", b"\xff\xfe",
        ]), 0..4),
    ) {
        let bytes = pieces.concat();
        match Source::of_plain_text("a.e0", bytes.clone()) {
            Ok(source) => prop_assert_eq!(Source::decode("a.e0", &bytes).unwrap(), source),
            Err(returned) => prop_assert_eq!(returned, bytes),
        }
    }
}
