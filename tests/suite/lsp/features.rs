//! What the server answers about a program.

use serde_json::{Value, json};

use super::editor::{Editor, URI, strings};

const PROGRAM: &str = "\
const size = 3;
array cells:size;
var total; // <b>all</b> of them

/* Adds up
   the cells. */
procedure add[from];
  var kept, plain;
  procedure step[];
    kept is from;
  plain is kept;

begin emit \"😀\"; call add[cells.1]; call max[total, 2]; print rval + size end.
";

/// [`PROGRAM`] with the cursor at the start of `words`.
fn at(words: &str) -> String {
    PROGRAM.replacen(words, &format!("|{words}"), 1)
}

#[test]
fn an_error_has_its_place_in_utf_16_units_and_points_at_related_places() {
    let mut editor = Editor::initialized();
    let found = editor.open("{ 😀 é 漢 } var größe, größe; größe is 1.")[0].take();
    assert_eq!(editor.showing(&json!([found])), "{ 😀 é 漢 } var größe, «größe»; größe is 1.");
    assert_eq!((&found["severity"], &found["source"]), (&json!(1), &json!("enkel")));
    let first = &found["relatedInformation"][0]["location"];
    assert_eq!(editor.showing(&json!([first])), "{ 😀 é 漢 } var «größe», größe; größe is 1.");
}

#[test]
fn the_warnings_that_guess_are_shown() {
    assert_eq!(Editor::initialized().open("print 100000 * 100000.")[0]["code"], "W0411");
}

#[test]
fn a_warning_about_needless_code_fades_it() {
    let found = Editor::initialized().open("var idle; print 1.")[0].take();
    assert_eq!(json!([found["code"], found["severity"], found["tags"]]), json!(["W0401", 2, [1]]));
}

#[test]
fn a_quick_fix_mends_the_mistake_on_its_line() {
    let mut editor = Editor::initialized();
    for (marked, title, mended) in [
        (
            "var total; {😀} print |totl.",
            "Replace `totl` with `total`",
            "var total; {😀} print total.",
        ),
        ("begin |print 1\nprint 2 end.", "Insert `;`", "begin print 1;\nprint 2 end."),
        ("var x; |x := 1.", "Replace `x := 1` with `x is 1`", "var x; x is 1."),
    ] {
        let actions = editor.ask_in(marked, "codeAction");
        assert_eq!(strings(&actions, "title"), [title]);
        assert_eq!(editor.edited(&actions[0]["edit"]["changes"][URI]), mended);
    }
    assert_eq!(editor.ask("codeAction", json!({ "context": { "only": ["source"] } })), json!([]));
    assert_eq!(editor.ask_in("|var total;\nprint totl.", "codeAction"), json!([]));
}

#[test]
fn definition_and_references_follow_scope_and_tell_procedures_from_values() {
    let mut editor = Editor::initialized();
    editor.open("{😀} var x; procedure x[x]; print x; begin call x[x]; print x| end.");
    let definition = editor.ask("definition", json!({}));
    assert_eq!(definition["uri"], URI);
    assert_eq!(
        editor.showing(&json!([definition])),
        "{😀} var «x»; procedure x[x]; print x; begin call x[x]; print x end."
    );
    let uses = editor.ask("references", json!({ "context": { "includeDeclaration": false } }));
    assert_eq!(
        editor.showing(&uses),
        "{😀} var x; procedure x[x]; print x; begin call x[«x»]; print «x» end."
    );
    let all = editor.ask("references", json!({ "context": { "includeDeclaration": true } }));
    let highlights = editor.ask("documentHighlight", json!({}));
    assert_eq!(editor.showing(&all).matches('«').count(), 3);
    assert_eq!(editor.showing(&highlights), editor.showing(&all));
    assert_eq!(editor.ask_in("print |rval.", "definition"), Value::Null);
}

#[test]
fn rename_changes_one_symbol_or_says_why_not() {
    let mut editor = Editor::initialized();
    let mut rename = |marked: &str, name: &str| editor.renamed(marked, name);
    let text = "var |a, b; procedure p[c]; print a; procedure q[a]; print a; print a.";
    assert_eq!(
        rename(text, "größe"),
        "var größe, b; procedure p[c]; print größe; procedure q[a]; print a; print größe."
    );
    assert_eq!(
        rename("var |a; procedure p[]; print a; .", "p"),
        "var p; procedure p[]; print p; ."
    );
    assert_eq!(rename("procedure |p[];; call nl[].", "abs"), "procedure abs[];; call nl[].");
    assert_eq!(rename("var |totl; print total.", "total"), "var total; print total.");
    for name in ["b", "c", "rval"] {
        assert_eq!(rename(text, name), format!("`a` would clash with another `{name}`"));
    }
    assert_eq!(rename("procedure |p[];; call nl[].", "nl"), "`p` would clash with another `nl`");
    assert_eq!(rename(text, "begin"), "`begin` is a keyword");
    for name in ["", "2x", "a b", "x ", "x//"] {
        assert!(rename(text, name).contains("is no name"), "{name}");
    }
    assert_eq!(rename("print |rval.", "r"), "`rval` is built in, so it cannot be renamed");
    assert_eq!(editor.ask_in("|print 1.", "prepareRename"), Value::Null);
    let range = editor.ask_in("var a|b; .", "prepareRename");
    assert_eq!(editor.showing(&json!([{ "range": range }])), "var «ab»; .");
}

#[test]
fn hover_gives_the_kind_the_storage_and_the_comment() {
    let mut editor = Editor::initialized();
    let names = ["size end", "cells.1", "total, 2", "add[c", "from;", "kept;", "plain is", "step"];
    let hovers = names.iter().chain(&["max", "rval"]).map(|words| {
        editor.ask_in(&at(words), "hover")["contents"]["value"].as_str().unwrap().to_owned()
    });
    insta::assert_snapshot!(hovers.collect::<Vec<_>>().join("\n\n---\n"));
    assert_eq!(editor.ask_in(&at("emit"), "hover"), Value::Null);
    let wrapped = editor.ask_in("call |random[6].", "hover")["contents"]["value"].take();
    assert!(wrapped.as_str().unwrap().contains("is below 1. A program"), "{wrapped}");
}

#[test]
fn signature_help_follows_the_arguments_of_an_unfinished_call() {
    let mut editor = Editor::initialized();
    let help = editor.ask_in("begin call max[(1 + 2), |", "signatureHelp");
    assert_eq!(help["signatures"][0]["label"], "max[a, b]");
    assert_eq!(help["signatures"][0]["parameters"][1]["label"], json!([7, 8]));
    assert_eq!(help["activeParameter"], 1);
    assert_eq!(editor.ask_in("call max[1, 2] |", "signatureHelp"), Value::Null);
}

#[test]
fn completion_offers_what_is_in_scope_even_in_an_unfinished_program() {
    let mut editor = Editor::initialized();
    let mut offers = |rest: &str, words: &[&str]| {
        let text = format!("var g; procedure p[a]; procedure inner[];;; procedure q[b]; {rest}");
        let labels = strings(&editor.ask_in(&text, "completion")["items"], "label");
        let among = ["a", "b", "g", "rval", "p", "inner", "q", "sort", "while"];
        let found: Vec<_> =
            among.into_iter().filter(|it| labels.contains(&it.to_string())).collect();
        assert_eq!(found, words, "{rest}");
    };
    offers("begin b is |", &["b", "g", "rval", "while"]);
    offers("begin wh|\nend; .", &["b", "g", "rval", "while"]);
    offers("; call p[1, |", &["g", "rval", "while"]);
    offers("call |", &["p", "q", "sort"]);
    offers("; begin call so| end.", &["p", "q", "sort"]);
    for nowhere in ["// a |", "{ | }", "print \"a|", "var x, |", "procedure r[|"] {
        offers(nowhere, &[]);
    }
}

#[test]
fn among_very_many_names_completion_goes_by_the_letters_typed() {
    let names: Vec<String> = (0..2000).map(|number| format!("v{number}")).collect();
    let text = format!("var {}; print v1999|.", names.join(", "));
    let list = Editor::initialized().ask_in(&text, "completion");
    assert_eq!(list["isIncomplete"], true);
    assert_eq!(strings(&list["items"], "label")[..2], ["v1999", "and"]);
}

#[test]
fn the_outline_nests_as_the_procedures_do() {
    let mut editor = Editor::initialized();
    let outline = editor.ask_in(PROGRAM, "documentSymbol");
    let top = ["const size = 3", "array cells:3", "var total", "procedure add[from]"];
    assert_eq!(strings(&outline, "detail"), top);
    assert_eq!(strings(&outline[3]["children"], "name"), ["kept", "plain", "step"]);
    let step = json!([outline[3]["children"][2]]);
    assert!(editor.showing(&step).contains("«procedure step[];\n    kept is from»;"));
}

#[test]
fn colours_tell_the_kinds_of_name_apart_and_never_span_lines() {
    let mut editor = Editor::start();
    let reply = editor.request("initialize", json!({}));
    let legend = &reply["result"]["capabilities"]["semanticTokensProvider"]["legend"];
    let text = "const c = 1; /* 😀\r\n\n é */ procedure p[a];\n  call abs[a * c + 'x']; .";
    let data = editor.ask_in(text, "semanticTokens/full")["data"].take();
    let (mut line, mut column, mut shown) = (0, 0, String::new());
    for token in serde_json::from_value::<Vec<usize>>(data).unwrap().chunks(5) {
        line += token[0];
        column = token[1] + if token[0] == 0 { column } else { 0 };
        let units: Vec<u16> = text.lines().nth(line).unwrap().encode_utf16().collect();
        let word = String::from_utf16(&units[column..column + token[2]]).unwrap();
        shown += &format!("{word:?} {}", legend["tokenTypes"][token[3]]);
        for bit in (0..8).filter(|bit| token[4] >> bit & 1 == 1) {
            shown += &format!(" {}", legend["tokenModifiers"][bit]);
        }
        shown += "\n";
    }
    insta::assert_snapshot!(shown);
}

#[test]
fn formatting_gives_the_canonical_layout_if_the_program_parses() {
    let mut editor = Editor::initialized();
    let edits = editor.ask_in("begin\r\nprint 1 end . {😀}", "formatting");
    assert_eq!(editor.edited(&edits), "begin\r\n  print 1\r\nend. {😀}\r\n");
    assert_eq!(editor.ask_in("print 1.\n", "formatting"), json!([]));
    assert_eq!(editor.ask_in("print  1 +.", "formatting"), Value::Null);
}

#[test]
fn names_that_a_syntax_error_hides_are_still_found() {
    let mut editor = Editor::initialized();
    let text = "var |n; procedure p[n]; begin ) ( n end; begin n is 1 ) ] n + n; print n end. n";
    let found = editor.ask_in(text, "references");
    assert_eq!(
        editor.showing(&found),
        "var «n»; procedure p[n]; begin ) ( n end; begin «n» is 1 ) ] «n» + «n»; print «n» end. «n»"
    );
}

#[test]
fn folds_cover_procedures_statements_and_comments_and_never_cross() {
    let text = "\
// One,
// two.
procedure p[a];
  if a then begin // beside
    // alone
    print 1
  end else begin
    print 2
  end;
/* Three,
   four. */
begin
  do begin
    call p[1]
  end while 0;
  while 0 do print 3
end.";
    let mut editor = Editor::initialized();
    assert_eq!(editor.folds(text), [(1, 2), (3, 9), (4, 6), (7, 9), (10, 11), (12, 17), (13, 15)]);
    assert_eq!(editor.ask("foldingRange", json!({}))[0]["kind"], "comment");
    assert_eq!(editor.folds("begin\r\n  print 1 +;\r\n  print 2\r\nend."), [(1, 4)]);

    let folding = json!({ "rangeLimit": 2, "foldingRangeKind": { "valueSet": [] } });
    let mut editor =
        Editor::with_capabilities(json!({ "textDocument": { "foldingRange": folding } }));
    assert_eq!(editor.folds(text), [(3, 9), (12, 17)]);
    assert_eq!(editor.ask_in("{\n}.", "foldingRange"), json!([{ "startLine": 0, "endLine": 1 }]));
}
