//! The stages of a compiler: enkel's own result of each, and where a student's JSON differs from it.

use enkel_bytecode::disassemble;
use enkel_compiler::{tokens_json, tree_json};
use enkel_source::Source;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::running;
use crate::student::FILE;

/// The keys that are never compared.
const POSITIONS: [&str; 2] = ["line", "column"];

/// How far a compiler takes a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Stage {
    /// The lexer's tokens, as JSON.
    Tokens,
    /// The parser's tree, as JSON.
    Tree,
    /// Code for the enkel0 machine.
    Code,
}

impl Stage {
    /// In the order in which they run.
    pub const ALL: [Stage; 3] = [Stage::Tokens, Stage::Tree, Stage::Code];

    /// What stands in a command for the file with enkel's own result.
    pub fn placeholder(self) -> &'static str {
        match self {
            Stage::Tokens => "{tokens}",
            Stage::Tree => "{tree}",
            Stage::Code => "{asm}",
        }
    }

    /// The extension of that file.
    pub fn extension(self) -> &'static str {
        match self {
            Stage::Tokens => "tokens.json",
            Stage::Tree => "tree.json",
            Stage::Code => "asm",
        }
    }

    /// enkel's own result for `text`; `None` if this stage, or one before it, refuses the text.
    pub fn of(self, text: &str) -> Option<String> {
        match self {
            Stage::Tokens => tokens_json(&Source::new(FILE, text)).ok(),
            Stage::Tree => tree_json(&Source::new(FILE, text)).ok(),
            Stage::Code => running::translate(text, false).ok().as_ref().map(disassemble),
        }
    }
}

/// The first place where two JSON values differ.
pub(crate) struct Difference {
    /// The way there, such as `$.body.statements[1].value`.
    pub path: String,
    /// What each has there; empty if it has nothing.
    pub expected: String,
    pub written: String,
}

pub(crate) fn difference(expected: &Value, written: &Value) -> Option<Difference> {
    difference_at("$".to_owned(), Some(expected), Some(written))
}

fn difference_at(path: String, ours: Option<&Value>, theirs: Option<&Value>) -> Option<Difference> {
    match (ours, theirs) {
        (Some(Value::Array(ours)), Some(Value::Array(theirs))) => {
            let at = |index| {
                difference_at(format!("{path}[{index}]"), ours.get(index), theirs.get(index))
            };
            (0..ours.len().max(theirs.len())).find_map(at)
        }
        // Nodes of different kinds have nothing to compare, and are shown whole.
        (Some(Value::Object(ours)), Some(Value::Object(theirs)))
            if ours.get("kind") == theirs.get("kind") =>
        {
            let keys = ours.keys().chain(theirs.keys().filter(|key| !ours.contains_key(*key)));
            let mut keys = keys.filter(|key| !POSITIONS.contains(&key.as_str()));
            keys.find_map(|key| {
                difference_at(format!("{path}.{key}"), ours.get(key), theirs.get(key))
            })
        }
        _ if ours == theirs => None,
        _ => Some(Difference { path, expected: shown(ours), written: shown(theirs) }),
    }
}

fn shown(value: Option<&Value>) -> String {
    value.map(|value| format!("{:#}\n", without_positions(value))).unwrap_or_default()
}

fn without_positions(value: &Value) -> Value {
    match value {
        Value::Array(items) => items.iter().map(without_positions).collect(),
        Value::Object(fields) => {
            let kept = fields.iter().filter(|(key, _)| !POSITIONS.contains(&key.as_str()));
            kept.map(|(key, value)| (key.clone(), without_positions(value))).collect()
        }
        _ => value.clone(),
    }
}
