//! The life of the server and its documents, and what it makes of nonsense.

use enkel_bytecode::disassemble;
use enkel_compiler::{Options, compile};
use enkel_source::Source;
use fastrand::Rng;
use serde_json::{Value, json};

use super::editor::{Editor, URI, rich_capabilities};
use crate::support::random::{RandomProgram, Settings, seeds};

fn error_code(editor: &mut Editor, method: &str, params: Value) -> Value {
    editor.request(method, params)["error"]["code"].take()
}

#[test]
fn a_session_runs_from_initialize_to_exit() {
    let mut editor = Editor::start();
    assert_eq!(error_code(&mut editor, "shutdown", Value::Null), -32002);
    let reply = editor.request("initialize", json!({ "capabilities": rich_capabilities() }));
    insta::assert_snapshot!(format!("{:#}", reply["result"]["capabilities"]));
    assert_eq!(error_code(&mut editor, "initialize", json!({})), -32600);
    assert_eq!(editor.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
    assert_eq!(error_code(&mut editor, "textDocument/hover", json!({})), -32600);
    editor.notify("exit", Value::Null);
    assert_eq!(editor.leave(), Some(0));
}

#[test]
fn exit_without_shutdown_gives_status_1_and_the_end_of_input_0() {
    let mut editor = Editor::initialized();
    editor.notify("exit", Value::Null);
    assert_eq!(editor.leave(), Some(1));

    for cut_short in ["", "Content-Length: 9\r\n\r\n{"] {
        let mut editor = Editor::initialized();
        editor.write(cut_short.as_bytes());
        assert_eq!(editor.leave(), Some(0));
    }
}

#[test]
fn the_server_ends_with_the_process_that_the_flag_or_initialize_names() {
    let mut client = Editor::initialized();
    let mut by_flag = Editor::start_with(&format!("--clientProcessId={}", client.process()));
    by_flag.request("initialize", json!({ "processId": null }));
    let mut by_message = Editor::start();
    by_message.request("initialize", json!({ "processId": client.process() }));
    assert_eq!(by_message.open("print 1."), json!([]));
    client.leave();
    assert_eq!((by_flag.wait(), by_message.wait()), (Some(1), Some(1)));
}

#[test]
fn a_process_that_cannot_be_seen_from_the_start_is_not_watched() {
    let mut editor = Editor::start_with(&format!("--clientProcessId {}", i32::MAX));
    editor.request("initialize", json!({ "processId": u32::MAX }));
    assert_eq!(editor.open("print 1."), json!([]));
    assert_eq!(editor.leave(), Some(0));
}

#[test]
fn a_length_that_no_message_has_takes_no_memory() {
    let mut editor = Editor::initialized();
    editor.write(b"Content-Length: 9999999999999999\r\n\r\n{}");
    assert_eq!(editor.leave(), Some(0));
    assert_eq!(editor.receive()["error"]["message"], "this message is over the limit of 128 MiB");
}

#[test]
fn nonsense_gets_an_error_and_the_session_goes_on() {
    let mut editor = Editor::initialized();
    assert_eq!(error_code(&mut editor, "textDocument/dance", json!({})), -32601);
    let position = json!({ "line": 0, "character": 0 });
    let not_open = json!({ "textDocument": { "uri": URI }, "position": position });
    for params in [Value::Null, json!([1]), json!({ "textDocument": 7 }), not_open] {
        assert_eq!(error_code(&mut editor, "textDocument/hover", params), -32602);
    }
    for (body, id, code) in [
        (&b"{ not json"[..], Value::Null, -32700),
        (b"\xff", Value::Null, -32700),
        (&[b'['; 10_000], Value::Null, -32700),
        (b"[]", Value::Null, -32600),
        (br#"{"id": 7, "method": 8}"#, json!(7), -32600),
    ] {
        editor.send(body);
        let reply = editor.receive();
        assert_eq!((&reply["id"], &reply["error"]["code"]), (&id, &json!(code)));
    }
    editor.write(b"Content-Length: many\r\n\r\n{}");
    assert_eq!(editor.receive()["error"]["code"], -32700);
    editor.notify("textDocument/didOpen", json!({}));
    assert_eq!(editor.receive()["method"], "window/logMessage");

    editor.notify("$/cancelRequest", json!({ "id": 1 }));
    editor.send(br#"{"id": 1, "result": null}"#);
    assert_eq!(editor.open("print 1."), json!([]));
}

#[test]
fn diagnostics_follow_each_change_and_go_with_the_document() {
    let mut editor = Editor::initialized();
    editor.open("print 1.");
    let mut change = |changes: Value| {
        let document = json!({ "uri": URI, "version": 2 });
        let params = json!({ "textDocument": document, "contentChanges": changes });
        editor.notify("textDocument/didChange", params);
        editor.receive()["params"].take()
    };
    let at = |line, start, end| {
        json!({
            "start": { "line": line, "character": start },
            "end": { "line": line, "character": end },
        })
    };
    let published = change(json!([{ "text": "var a;\r{😀} print b." }]));
    assert_eq!((&published["uri"], &published["version"]), (&json!(URI), &json!(2)));
    assert_eq!(published["diagnostics"][0]["range"], at(1, 11, 12));
    let edits =
        json!([{ "range": at(1, 1, 3), "text": "" }, { "range": at(1, 9, 10), "text": "a" }]);
    let left = change(edits)["diagnostics"].take();
    assert!(left.as_array().unwrap().iter().all(|it| it["severity"] == 2), "{left}");

    editor.notify("textDocument/didClose", json!({ "textDocument": { "uri": URI } }));
    assert_eq!(editor.receive()["params"], json!({ "uri": URI, "diagnostics": [] }));
}

#[test]
fn every_feature_answers_anywhere_in_a_mangled_program() {
    let features = [
        "codeAction",
        "completion",
        "definition",
        "documentHighlight",
        "documentSymbol",
        "foldingRange",
        "formatting",
        "hover",
        "prepareRename",
        "references",
        "rename",
        "semanticTokens/full",
        "signatureHelp",
    ];
    let mut editor = Editor::initialized();
    for seed in seeds(30) {
        let mut rng = Rng::with_seed(seed);
        let settings = Settings { most_procedures: 2, ..Settings::default() };
        let mut text = RandomProgram::new(seed, &settings).text;
        editor.uri = URI.to_owned();
        if seed % 3 == 0 {
            let program = compile(&Source::new("", text), &Options::default()).program.unwrap();
            (text, editor.uri) = (disassemble(&program), format!("{URI}.asm"));
        }
        for _ in 0..3 {
            let start = text.floor_char_boundary(rng.usize(..=text.len()));
            let end = text.floor_char_boundary(start + rng.usize(..30));
            let noise =
                ["", "😀", "\r\n", "\"", "{", " procedure ", " end ", "[", " var ", ":", "#"];
            text.replace_range(start..end, rng.choice(noise).unwrap());
        }
        editor.open(&text);
        for feature in features {
            let line = rng.usize(..=text.lines().count() + 1);
            editor.cursor = json!({ "line": line, "character": rng.choice([0, 5, 9, u32::MAX]) });
            let answer = editor.ask(feature, json!({ "newName": "fresh" }));
            let may_refuse = feature.ends_with("ename");
            assert!(may_refuse || !answer.is_string(), "seed {seed}, {feature}: {answer}");
        }
    }
}

#[test]
fn the_deepest_program_has_an_outline_that_an_editor_can_read() {
    let headings: String = (0..999).map(|number| format!("procedure p{number}[];")).collect();
    let text = format!("{headings}{}.", ";".repeat(999));
    let outline = Editor::initialized().ask_in(&text, "documentSymbol");
    assert_eq!(outline[0]["children"][0]["name"], "p1");
}
