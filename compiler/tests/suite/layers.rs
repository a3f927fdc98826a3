//! The folders of the compiler depend on each other in one direction only.

use std::fs;
use std::path::{Path, PathBuf};

/// The compiler proper. Each module may use only those before it.
const STAGES: &[&str] = &[
    "lexer",
    "ast",
    "visit",
    "parser",
    "resolver",
    "library",
    "code",
    "generator",
    "optimiser",
    "linker",
];

/// The rest. Each may use the stages, those before it, and what `lib.rs` itself declares.
const AROUND: &[&str] = &["foreign", "diagnose", "backends", "ide", "show", "join"];
const ROOT: &[&str] = &["Options", "compile"];

/// Each file under `src` but `lib.rs`: its top module, its path from there, and its text.
fn files() -> Vec<(String, PathBuf, String)> {
    let src = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let (mut files, mut waiting) = (Vec::new(), vec![src.clone()]);
    while let Some(path) = waiting.pop() {
        let within = path.strip_prefix(&src).unwrap().to_owned();
        if path.is_dir() {
            waiting.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|it| it == "rs") && within != Path::new("lib.rs") {
            let top = within.iter().next().unwrap().to_str().unwrap().trim_end_matches(".rs");
            files.push((top.to_owned(), within.clone(), fs::read_to_string(path).unwrap()));
        }
    }
    files
}

/// The names that `text` takes from the root of the crate, as `crate::a` or `crate::{a, b}`.
fn imports(text: &str) -> Vec<&str> {
    let is_apart = |it: char| !it.is_alphanumeric() && it != '_';
    let mut names = Vec::new();
    for rest in text.split("crate::").skip(1) {
        let paths = match rest.strip_prefix('{') {
            Some(list) => list.split(';').next().unwrap().split(',').collect(),
            None => vec![rest],
        };
        names.extend(paths.iter().filter_map(|path| path.trim().split(is_apart).next()));
    }
    names.retain(|name| !name.is_empty());
    names
}

#[test]
fn each_module_uses_only_those_before_it() {
    assert_eq!(
        imports("use crate::a::B; use crate::{c, d::E,\n}; crate::f()"),
        ["a", "c", "d", "f"]
    );
    let order = [STAGES, ROOT, AROUND].concat();
    for (top, path, text) in files() {
        let place = order.iter().position(|&name| name == top);
        let place = place.unwrap_or_else(|| panic!("`{top}` needs a place in the order"));
        for name in imports(&text) {
            assert!(order[..=place].contains(&name), "{} uses `{name}`", path.display());
        }
        let depth = path.iter().count() - usize::from(path.ends_with("mod.rs"));
        let way_round = "super::".repeat(depth);
        assert!(!text.contains(&way_round), "{} reaches the root by `super`", path.display());
    }
}

#[test]
fn no_stage_words_a_message() {
    for (top, path, text) in files() {
        let is_stage = STAGES.contains(&top.as_str());
        assert!(!is_stage || !text.contains("Diagnostic"), "{} words one", path.display());
    }
}
