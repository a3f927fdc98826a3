//! A program in a text format runs the same however an editor has saved it.

use crate::{seen, wheel};

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn every_variant_gives_the_same_output_and_the_same_fault() {
    for (extension, text, output) in [
        ("vm", "// é\npushs \"Café\" writes\nreturn\n", "Café"),
        ("avm", "; é\npush int8(7)\ndump\nadd\n", "7\n"),
        ("wvm", &wheel::listing(&["Café\n!"], "set src, 9/mod 0, 2/mod 6, 0"), "Café\n!\n"),
        ("rtf", wheel::IMAGE, " #café \n"),
    ] {
        let expected = seen(extension, text);
        assert!(expected.starts_with(output), "{expected}");
        let marked = format!("\u{feff}{text}");
        for (variant, bytes) in [
            ("a byte-order mark", marked.clone().into()),
            ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
            ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
            ("UTF-16 with no mark", utf16(text, u16::to_le_bytes)),
            ("Windows-1252", text.chars().map(|c| c as u8).collect()),
            ("CRLF", text.replace('\n', "\r\n").into()),
            ("no final newline", text.trim_end().into()),
        ] {
            // EWVM's own page refuses the mark, which gets a warning.
            let warning = "test.vm: warning[W1123]: EWVM's web page would refuse this file, for its byte-order mark\n";
            assert_eq!(
                seen(extension, bytes).replace(warning, ""),
                expected,
                ".{extension} with {variant}"
            );
        }
    }
}
