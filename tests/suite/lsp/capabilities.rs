//! What an editor gets that takes less, or more, than the one in the other tests.

use serde_json::{Value, json};

use super::editor::{Editor, URI, strings};

fn bare() -> Editor {
    Editor::with_capabilities(json!({}))
}

#[test]
fn markdown_goes_only_where_it_is_preferred() {
    let plain =
        "procedure max[a, b]\n\nA procedure of the standard library.\n\nThe larger of a and b.";
    let prefers_plain = json!({ "hover": { "contentFormat": ["plaintext", "markdown"] } });
    for capabilities in
        [json!({}), json!({ "textDocument": prefers_plain }), json!({ "textDocument": 7 })]
    {
        let mut editor = Editor::with_capabilities(capabilities);
        let hover = editor.ask_in("call ma|x[1, 2].", "hover");
        assert_eq!(hover["contents"], json!({ "kind": "plaintext", "value": plain }));
        let items = editor.ask("completion", json!({}))["items"].take();
        assert!(strings(&items, "documentation").contains(&plain.to_owned()));
    }
    let help = Editor::initialized().ask_in("call max[|", "signatureHelp");
    let markdown = json!({ "kind": "markdown", "value": "The larger of `a` and `b`." });
    assert_eq!(help["signatures"][0]["documentation"], markdown);
}

#[test]
fn a_signature_names_its_parameters_where_offsets_are_not_taken() {
    let signature = bare().ask_in("call max[|", "signatureHelp")["signatures"][0].take();
    assert_eq!(signature["parameters"], json!([{ "label": "a" }, { "label": "b" }]));
    assert_eq!(signature["documentation"], "The larger of a and b.");
}

#[test]
fn the_outline_is_flat_where_nesting_is_not_taken() {
    let mut editor = bare();
    let list = editor.ask_in("procedure p[]; var a; ; .", "documentSymbol");
    assert_eq!(strings(&list, "name"), ["p", "a"]);
    assert_eq!((list[0].get("children"), &list[1]["containerName"]), (None, &json!("p")));
    assert_eq!(editor.showing(&json!([list[1]["location"]])), "procedure p[]; var «a»; ; .");
}

#[test]
fn kinds_and_colours_are_among_those_that_the_editor_knows() {
    let kind = |mut editor: Editor| {
        let items = editor.ask_in("const c = 1; print |", "completion")["items"].take();
        items.as_array().unwrap().iter().find(|it| it["label"] == "c").unwrap()["kind"].clone()
    };
    assert_eq!((kind(bare()), kind(Editor::initialized())), (json!(12), json!(21)));

    let legend = json!({ "tokenTypes": ["variable"], "tokenModifiers": ["readonly"] });
    let mut editor =
        Editor::with_capabilities(json!({ "textDocument": { "semanticTokens": legend } }));
    assert_eq!(editor.offer["semanticTokensProvider"]["legend"], legend);
    assert_eq!(
        editor.ask_in("const c = 1; .", "semanticTokens/full")["data"],
        json!([0, 6, 1, 0, 1])
    );
}

#[test]
fn a_diagnostic_tells_of_related_places_in_words_and_has_no_extras() {
    let mut editor = bare();
    let twice = editor.open("var a,\n a; print a.")[0].take();
    assert!(twice["message"].as_str().unwrap().contains("\nline 1: "), "{twice}");
    for found in [twice, editor.open("var idle; .")[0].take()] {
        let keys = Vec::from_iter(found.as_object().unwrap().keys());
        assert_eq!(keys, ["code", "message", "range", "severity", "source"]);
    }
    let document = json!({ "uri": URI, "version": 2, "text": "print 1." });
    editor.notify("textDocument/didOpen", json!({ "textDocument": document }));
    assert_eq!(editor.receive()["params"], json!({ "uri": URI, "diagnostics": [] }));
}

#[test]
fn a_quick_fix_is_a_command_where_an_action_cannot_hold_an_edit() {
    let mut editor = Editor::with_capabilities(json!({ "workspace": { "applyEdit": true } }));
    assert_eq!(editor.offer["codeActionProvider"], true);
    let mut command = editor.ask_in("var total; print |totl.", "codeAction")[0].take();
    assert_eq!(editor.offer["executeCommandProvider"]["commands"], json!([command["command"]]));

    let request = json!({ "id": 1, "method": "workspace/executeCommand", "params": command });
    editor.send(request.to_string().as_bytes());
    let (asked, reply) = (editor.receive(), editor.receive());
    assert_eq!(asked["method"], "workspace/applyEdit");
    assert_eq!(editor.edited(&asked["params"]["edit"]["changes"][URI]), "var total; print total.");
    assert_eq!((&reply["id"], reply.get("result")), (&json!(1), Some(&Value::Null)));
    editor.send(json!({ "id": asked["id"], "result": { "applied": true } }).to_string().as_bytes());

    command["arguments"][1] = json!(0);
    let refusal = editor.request("workspace/executeCommand", command);
    assert_eq!(refusal["error"]["message"], "the file has changed since this fix was offered");
}

#[test]
fn nothing_is_offered_that_the_editor_cannot_use() {
    let mut editor = bare();
    assert_eq!(editor.offer["renameProvider"], true);
    assert_eq!(editor.offer["codeActionProvider"], false);
    assert_eq!(editor.offer.get("executeCommandProvider"), None);
    assert_eq!(editor.ask_in("var total; print |totl.", "codeAction"), json!([]));
}

#[test]
fn edits_name_the_version_where_that_is_taken() {
    let workspace = json!({ "workspaceEdit": { "documentChanges": true } });
    let mut editor = Editor::with_capabilities(json!({ "workspace": workspace }));
    editor.open("var |a; print a.");
    let change = editor.ask("rename", json!({ "newName": "b" }))["documentChanges"][0].take();
    assert_eq!(change["textDocument"], json!({ "uri": URI, "version": 1 }));
    assert_eq!(editor.edited(&change["edits"]), "var b; print b.");
}

#[test]
fn columns_are_counted_in_units_that_the_editor_offers() {
    for (offered, chosen, column) in [
        (json!(["utf-8", "utf-16"]), "utf-16", 10),
        (json!(["utf-8"]), "utf-8", 13),
        (json!(["utf-32"]), "utf-32", 9),
        (json!(["morse"]), "utf-16", 10),
    ] {
        let mut editor =
            Editor::with_capabilities(json!({ "general": { "positionEncodings": offered } }));
        assert_eq!(editor.offer["positionEncoding"], chosen);
        editor.open("{😀é} var a; print a.");
        editor.cursor = json!({ "line": 0, "character": column });
        assert_eq!(editor.ask("definition", json!({}))["range"]["start"], editor.cursor);
    }
}
