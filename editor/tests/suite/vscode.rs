//! The extension and the other editors' set-ups cannot ask enkel, so they are checked against it.

use std::collections::BTreeSet;
use std::fs;

use enkel_loader::Kind;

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

#[test]
fn each_set_up_has_every_extension() {
    let read = |path| fs::read_to_string(format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let (manifest, manual) = (read("vscode/package.json"), read("../docs/editors.md"));
    for kind in [Kind::Source, Kind::Assembly] {
        let list = |prefix| {
            let quoted = kind.extensions().iter().map(|it| format!("\"{prefix}{it}\""));
            quoted.collect::<Vec<_>>().join(", ")
        };
        assert!(manifest.contains(&format!("\"extensions\": [{}]", list("."))), "VS Code");
        assert!(manual.contains(&format!("{{ {} }}", list("*."))), "Neovim");
        assert!(manual.contains(&format!("file-types = [{}]", list(""))), "Helix");
    }
}
