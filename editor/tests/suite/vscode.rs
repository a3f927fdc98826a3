//! The extension's grammar cannot ask the lexer, so it is checked against it.

use std::collections::BTreeSet;
use std::fs;

#[test]
fn the_grammar_knows_exactly_the_keywords() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/vscode/enkel0.tmLanguage.json");
    let grammar: serde_json::Value = serde_json::from_slice(&fs::read(path).unwrap()).unwrap();
    let words: BTreeSet<&str> = (grammar["patterns"].as_array().unwrap().iter())
        .filter_map(|rule| rule["match"].as_str()?.strip_prefix(r"\b(")?.strip_suffix(r")\b"))
        .flat_map(|choices| choices.split('|'))
        .collect();
    assert_eq!(words, enkel_compiler::analysis::keywords().collect());
}
