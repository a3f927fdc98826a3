//! What the server answers about assembly.

use enkel_bytecode::Opcode;
use serde_json::{Value, json};

use super::editor::{Editor, strings};

const PROGRAM: &str = "\
.globals 2
START:
    CALL :count  # twice
    call count
    HALT

# Reads to the
# end.
count: NOP
.again:
    GETC
    JPNZ .again
    RET
";

fn editor() -> Editor {
    let mut editor = Editor::initialized();
    editor.uri = "file:///out.ASM".to_owned();
    editor
}

/// [`PROGRAM`] with the cursor at the start of `words`.
fn at(words: &str) -> String {
    PROGRAM.replacen(words, &format!("|{words}"), 1)
}

#[test]
fn assembly_is_known_by_its_extension_or_the_editors_word_or_its_text() {
    let mut editor = editor();
    for (uri, language_id, text, code) in [
        ("file:///out.a", "enkel0", "HALT", "E0507"),
        ("untitled:1", "enkel0-asm", "HALT", "E0507"),
        ("untitled:1", "text", "START: HLT", "E0501"),
        ("file:///in.p", "asm", "print a.", "E0201"),
    ] {
        (editor.uri, editor.language_id) = (uri.to_owned(), language_id);
        assert_eq!(strings(&editor.open(text), "code"), [code], "{uri}");
    }
}

#[test]
fn the_assemblers_errors_come_first_and_then_the_lint() {
    let mut editor = editor();
    assert_eq!(editor.open(PROGRAM), json!([]));
    let errors = editor.open("START: PRNIT\n JMP :nowhere\n ADD");
    assert_eq!(editor.showing(&errors), "START: «PRNIT»\n JMP :«nowhere»\n ADD");
    let warnings = editor.open("START: SET 1\n ADD\n HALT");
    assert_eq!(strings(&warnings, "code"), ["W0522"]);
    assert_eq!(editor.showing(&warnings), "START: SET 1\n «ADD»\n HALT");
}

#[test]
fn a_label_has_its_definition_and_its_uses_even_among_errors() {
    let mut editor = editor();
    editor.open("a: b:JP |:a # :a\n SET a\n SET :a\n JUMP :a\n JMP a\n JMP A");
    let (definition, all) =
        (editor.ask("definition", json!({})), editor.ask("references", json!({})));
    assert!(editor.showing(&json!([definition])).starts_with("«a»: b:"));
    assert_eq!(
        editor.showing(&all),
        "«a»: b:JP :«a» # :a\n SET a\n SET :«a»\n JUMP :«a»\n JMP «a»\n JMP A"
    );
    assert_eq!(editor.ask_in("START: JMP |nowhere", "definition"), Value::Null);
    assert_eq!(editor.renamed("|é: JMP e\u{301}", "e"), "e: JMP e");
}

#[test]
fn renaming_a_label_is_refused_if_the_program_would_change() {
    let mut editor = editor();
    assert_eq!(editor.renamed(&at("count:"), "$read"), PROGRAM.replace("count", "$read"));
    assert_eq!(
        editor.renamed(&at("count:"), ".again"),
        "`count` would clash with another `.again`"
    );
    assert_eq!(editor.renamed("|a: JMP b", "b"), "b: JMP b");
    assert_eq!(editor.renamed("a: JMP |b", "a"), "a: JMP a");
    assert_eq!(
        editor.renamed(&at("START"), "main"),
        "`START` is where the run begins, so it cannot be renamed"
    );
    for name in ["", "12", "-1", "a b", "a:", ":a", "a#", " a", "a\nb"] {
        assert!(editor.renamed(&at("count:"), name).contains("is no label"), "{name}");
    }
}

#[test]
fn hover_gives_an_opcodes_effect_and_a_labels_address() {
    let mut editor = editor();
    let mut hover = |marked: &str| {
        editor.ask_in(marked, "hover")["contents"]["value"].as_str().unwrap_or("nothing").to_owned()
    };
    let words = ["JPNZ", "call", ".globals", ":count", "START", "twice"];
    let marked = words.map(at).into_iter().chain(["|LT", "|jp 0", "|a: LT 1"].map(str::to_owned));
    insta::assert_snapshot!(marked.map(|it| hover(&it)).collect::<Vec<_>>().join("\n\n---\n"));
    for opcode in Opcode::all() {
        assert!(hover(&format!("|{}", opcode.mnemonic())).contains(&opcode.description()[1..]));
    }
}

#[test]
fn completion_offers_instructions_and_then_labels() {
    let mut editor = editor();
    let mut offers = |line: &str, words: &[&str]| {
        let items = editor.ask_in(&format!("{PROGRAM}{line}"), "completion")["items"].take();
        let mut found = strings(&items, "label");
        found.retain(|it| ["ADD", ".cells", "count"].contains(&it.as_str()));
        assert_eq!(found, words, "{line}");
    };
    ["|", "  AD|", "x: |", ".c|"].into_iter().for_each(|line| offers(line, &["ADD", ".cells"]));
    ["JMP |", "jpz :c|", "SET :|"].into_iter().for_each(|line| offers(line, &["count"]));
    ["# |", "SET |", "ADD |", "JMP a |", ".array |"].into_iter().for_each(|line| offers(line, &[]));

    let item = editor.ask_in(".L1: JMP :.L|", "completion")["items"][0].take();
    assert_eq!(editor.edited(&json!([item["textEdit"]])), ".L1: JMP :.L1");
}

#[test]
fn the_outline_and_the_folds_have_each_label_inside_its_routine() {
    let mut editor = editor();
    let outline = editor.ask_in(&format!("{PROGRAM}uncalled: RET"), "documentSymbol");
    assert_eq!(strings(&outline, "name"), ["START", "count", "uncalled"]);
    assert_eq!(strings(&outline[1]["children"], "name"), [".again"]);
    assert_eq!(editor.folds(PROGRAM), [(2, 5), (7, 8), (9, 13), (10, 13)]);
    assert_eq!(editor.ask("formatting", json!({})), Value::Null);
}
