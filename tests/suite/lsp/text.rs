//! The server's text stays the editor's, and its edits spoil nothing that it cannot read.

use enkel_source::Source;
use serde_json::json;

use super::editor::{Editor, URI};

#[test]
fn a_byte_order_mark_stays_and_counts_as_a_column() {
    let mut editor = Editor::initialized();
    let edits = editor.ask_in("\u{feff}print  1.", "formatting");
    assert_eq!(editor.edited(&edits), "\u{feff}print 1.\n");
    assert_eq!(editor.ask_in("\u{feff}print 1.\n", "formatting"), json!([]));
    assert_eq!(editor.renamed("\u{feff}var |a;\nprint a.", "b"), "\u{feff}var b;\nprint b.");
    assert_eq!(
        enkel_editor::format(&Source::new("", "\u{feff}print  1.")).unwrap(),
        "\u{feff}print 1.\n"
    );

    editor.uri = "file:///a.asm".to_owned();
    assert_eq!(editor.open("\u{feff}START: HALT"), json!([]));
}

#[test]
fn a_change_with_a_broken_character_arrives_and_formatting_leaves_that_alone() {
    let mut editor = Editor::initialized();
    // Each as it is sent, and with `?` for what is broken.
    for (sent, seen) in [
        (&br"\ud83d"[..], "?"),
        (br"\uDE00\ud83d\ud83d\ude00", "??😀"),
        (br"\\ud83d\ud83d", r"\ud83d?"),
        (b"\xed\xa0\xbd", "?"),
        (b"\xe2\x82 \xff", "?? ?"),
    ] {
        editor.open("print 1.");
        let changes = json!([{ "text": "print  2 {@}  ." }]);
        let params = json!({ "textDocument": { "uri": URI }, "contentChanges": changes });
        let message = json!({ "method": "textDocument/didChange", "params": params }).to_string();
        let (before, after) = message.split_once('@').unwrap();
        editor.send(&[before.as_bytes(), sent, after.as_bytes()].concat());
        assert_eq!(editor.receive()["params"]["diagnostics"], json!([]));

        editor.text = format!("print  2 {{{seen}}}  .");
        let edits = editor.ask("formatting", json!({}));
        assert_eq!(
            editor.edited(&edits),
            enkel_editor::format(&Source::new("", &editor.text)).unwrap()
        );
    }
}

#[test]
fn a_change_may_take_half_of_a_surrogate_pair() {
    let mut editor = Editor::initialized();
    editor.open("{😀😀} print  1.");
    let at = |character| json!({ "line": 0, "character": character });
    let changes = json!([{ "range": { "start": at(2), "end": at(4) }, "text": "x" }]);
    let params = json!({ "textDocument": { "uri": URI }, "contentChanges": changes });
    editor.notify("textDocument/didChange", params);
    editor.receive();
    editor.text = "{?x?} print  1.".to_owned();
    let edits = editor.ask("formatting", json!({}));
    assert_eq!(editor.edited(&edits), "{?x?}\nprint 1.\n");
}

#[test]
fn after_a_lost_change_there_are_no_edits_until_the_whole_text_comes_again() {
    let mut editor = Editor::initialized();
    let change = |changes| {
        let params = json!({ "textDocument": { "uri": URI }, "contentChanges": changes });
        json!({ "method": "textDocument/didChange", "params": params }).to_string()
    };
    let whole = change(json!([{ "text": "var a; print  a." }]));
    for lost in [&change(json!([{ "text": 7 }])), &whole[..whole.len() - 1]] {
        editor.open("var |a; print  a.");
        editor.send(lost.as_bytes());
        editor.receive();
        for feature in ["formatting", "rename"] {
            let refusal = editor.ask(feature, json!({ "newName": "b" }));
            assert_eq!(
                refusal,
                "a change to this file did not arrive; type in it, or open it again"
            );
        }
        editor.send(whole.as_bytes());
        editor.receive();
        let edits = editor.ask("formatting", json!({}));
        assert_eq!(editor.edited(&edits), "var a;\nprint a.\n");
    }
}
