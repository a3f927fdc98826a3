//! `.bin` files: the frozen sample, and the refusal of damaged ones.

use enkel_bytecode::{DebugInfo, read_bin, write_bin};
use enkel_source::Source;
use insta::assert_snapshot;

use crate::{sample, shown, with_debug};

/// Written once and never again: files of version 1 must always load.
const VERSION_1: &[u8] = include_bytes!("version1.bin");

fn code_of(bytes: &[u8]) -> &'static str {
    read_bin("a.bin", bytes).unwrap_err().code
}

fn changed(offset: usize, change: u8) -> Vec<u8> {
    let mut bytes = VERSION_1.to_vec();
    bytes[offset] ^= change;
    bytes
}

/// A file with an honest header, whatever the body.
pub(crate) fn sealed(body: &[u8]) -> Vec<u8> {
    let fields = [body.len() as u32, crc32fast::hash(body)].map(u32::to_le_bytes);
    [&VERSION_1[..12], fields.as_flattened(), body].concat()
}

#[test]
fn version_1_is_frozen() {
    assert_eq!(read_bin("a.bin", VERSION_1).unwrap(), sample());
    assert_eq!(write_bin(&sample()), VERSION_1);
}

#[test]
fn the_folder_of_the_source_is_not_stored() {
    let mut debug: DebugInfo = sample().debug().clone();
    debug.sources[0] = Source::new("/home/ada/sample.e0", debug.sources[0].text());
    assert_eq!(write_bin(&with_debug(&sample(), debug)), VERSION_1);
}

#[test]
fn a_file_cut_anywhere_is_called_cut_off() {
    for length in 0..VERSION_1.len() {
        assert_eq!(code_of(&VERSION_1[..length]), "E0511", "at {length}");
    }
}

#[test]
fn a_change_to_any_byte_but_the_version_is_called_damage() {
    for offset in (0..8).chain(12..VERSION_1.len()) {
        assert_eq!(code_of(&changed(offset, 0x40)), "E0510", "at {offset}");
    }
}

#[test]
fn each_refusal_says_which() {
    let billions_of_words = sealed(&[0, 0xff, 0xff, 0xff, 0xff, 0x0f, 16]);
    let huge_array = sealed(&[0, 1, 16, 0, 0, 0xff, 0xff, 0xff, 0xff, 0x07, 0, 0, 0, 0, 0, 0, 0]);
    let files = [
        b"print 1.".to_vec(),
        VERSION_1[..30].to_vec(),
        changed(40, 1),
        changed(15, 0x7f),
        changed(8, 3),
        billions_of_words,
        huge_array,
    ];
    assert_snapshot!(shown(&files.map(|bytes| *read_bin("a.bin", &bytes).unwrap_err())));
}
