//! What `enkel fix` does with files, and the same edits in the JSON messages.

use serde_json::Value;

use crate::support::Folder;

const WRONG: &str = "var größe; // é\nbegin\n  größe := 2;\n  print größe * größe\nend.\n";
const RIGHT: &str = "var größe; // é\nbegin\n  größe is 2;\n  print größe * größe\nend.\n";

#[test]
fn it_says_what_it_mended_and_what_remains() {
    let folder = Folder::with("one.e0", WRONG);
    folder.write("some.e0", "var total;\nbegin\n  total += 1;\n  print totl\nend.\n");
    insta::assert_snapshot!(folder.transcript(&[
        "enkel fix --diff one.e0",
        "enkel fix one.e0 some.e0 --error-format plain",
        "enkel fix one.e0",
        "enkel fix none.e0",
    ]));
    assert_eq!(folder.read("one.e0"), RIGHT.as_bytes());
    assert_eq!(
        folder.read("some.e0"),
        b"var total;\nbegin\n  total is total + 1;\n  print totl\nend.\n"
    );
}

#[test]
fn the_encoding_and_the_line_ends_are_kept() {
    let savers: [fn(&str) -> Vec<u8>; 4] = [
        |text| format!("\u{feff}{text}").into(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.chars().map(|character| character as u8).collect(),
        |text| text.replace('\n', "\r\n").into(),
    ];
    for save in savers {
        let folder = Folder::with("a.e0", save(WRONG));
        assert_eq!(folder.run("enkel fix a.e0").status, 0);
        assert_eq!(folder.read("a.e0"), save(RIGHT));
    }
}

#[test]
fn a_pl0_program_from_standard_input_prints_the_same() {
    let folder = Folder::new();
    let converted = folder.feed("enkel fix -", "VAR n; BEGIN ? n; IF ODD n THEN ! n * n END.");
    folder.write("a.e0", converted.stdout);
    assert_eq!(folder.feed("enkel run a.e0", "7").success(), "49\n");
}

#[test]
fn a_json_message_has_its_edit() {
    let ran = Folder::with("a.e0", WRONG).run("enkelc a.e0 --error-format json");
    let message: Value = serde_json::from_str(&ran.stderr).unwrap();
    let fix = serde_json::json!({
        "line": 3, "column": 3, "end_line": 3, "end_column": 13,
        "replacement": "größe is 2", "sure": true,
    });
    assert_eq!(message["fixes"], Value::from([fix]));
}
