//! Hover: what a symbol is, where it is stored, and what its comment says.

use enkel_bytecode::Storage;
use enkel_compiler::analysis::{Symbol, SymbolKind, TokenClass};
use serde_json::{Value, json};

use super::document::Document;
use super::protocol::{Params, Reply};

pub(super) fn hover(document: &Document, params: &Params) -> Reply {
    let Some(mention) = document.mention_at(params.position()?) else { return Ok(Value::Null) };
    let contents = description(document, mention.symbol);
    Ok(json!({ "contents": contents, "range": document.range(mention.span) }))
}

/// The heading of the procedure whose arguments the cursor is among, and which one it is at.
pub(super) fn signature(document: &Document, params: &Params) -> Reply {
    let mut before = document.code_before(document.positions.offset(params.position()?));
    let arguments = before.by_ref().map(|token| document.text(token));
    let mut commas = 0;
    for text in arguments {
        match text {
            "[" => break,
            "]" | ";" => return Ok(Value::Null),
            _ => commas += usize::from(text == ","),
        }
    }
    let name = before.next().filter(|token| token.class == TokenClass::Name);
    let symbol = name.and_then(|token| document.analysis.symbols().get(token.symbol?));
    let Some(symbol) = symbol.filter(|symbol| symbol.is_procedure()) else {
        return Ok(Value::Null);
    };
    Ok(json!({
        "signatures": [{
            "label": heading(symbol),
            "parameters": parameter_labels(symbol),
            "documentation": document.analysis.doc(symbol).unwrap_or_default(),
        }],
        "activeSignature": 0,
        "activeParameter": commas,
    }))
}

/// Where each parameter stands in the [`heading`], in UTF-16 units.
fn parameter_labels(procedure: &Symbol) -> Value {
    let units = |text: &str| text.encode_utf16().count();
    let mut next = units(&procedure.name) + "[".len();
    let label = |name: &String| {
        let (start, end) = (next, next + units(name));
        next = end + ", ".len();
        json!({ "label": [start, end] })
    };
    procedure.parameters.iter().map(label).collect()
}

/// In Markdown. The library's comments are written in it; any other is quoted as code.
pub(super) fn description(document: &Document, symbol: &Symbol) -> Value {
    let doc = document.analysis.doc(symbol).unwrap_or_default();
    let (comment, prose) = match symbol.kind {
        SymbolKind::LibraryProcedure => (String::new(), doc.as_str()),
        _ => (doc.split_terminator(['\r', '\n']).map(|line| format!("// {line}\n")).collect(), ""),
    };
    let (declaration, facts) = (declaration(symbol), facts(document, symbol));
    let text = format!("```e0\n{comment}{declaration}\n```\n\n{facts}\n\n{prose}");
    json!({ "kind": "markdown", "value": text.trim_end() })
}

/// Such as `const size = 8`.
pub(super) fn declaration(symbol: &Symbol) -> String {
    let name = &symbol.name;
    match symbol.storage {
        None => format!("procedure {}", heading(symbol)),
        Some(Storage::Constant(value)) => format!("const {name} = {value}"),
        Some(Storage::Array { length, .. }) => format!("array {name}:{length}"),
        Some(_) if symbol.kind == SymbolKind::Parameter => name.clone(),
        Some(_) => format!("var {name}"),
    }
}

/// Such as `max[a, b]`.
fn heading(procedure: &Symbol) -> String {
    format!("{}[{}]", procedure.name, procedure.parameters.join(", "))
}

fn facts(document: &Document, symbol: &Symbol) -> String {
    let kind = match symbol.kind {
        SymbolKind::Constant => "A constant",
        SymbolKind::Array => "An array",
        SymbolKind::Parameter => "A parameter",
        SymbolKind::Procedure => "A procedure",
        SymbolKind::LibraryProcedure => "A procedure of the standard library",
        _ if symbol.definition.is_none() => "The variable that `return` sets",
        _ if symbol.owner.is_none() => "A global variable",
        _ => "A local variable",
    };
    let owner = symbol.owner.map(|id| format!(" of `{}`", document.analysis.symbols()[id].name));
    format!("{kind}{}{}.", owner.unwrap_or_default(), symbol.storage.map(place).unwrap_or_default())
}

fn place(storage: Storage) -> String {
    match storage {
        Storage::Constant(_) => ". It takes no storage: the code holds its value".to_owned(),
        Storage::Global(index) => format!(", stored in global {index}"),
        Storage::Local(index) => format!(", stored in local {index} of each call"),
        Storage::Captured { global, saved_in } => format!(
            ", stored in global {global} since a nested procedure uses it. \
             Each call keeps the value of the call before it in local {saved_in}"
        ),
        Storage::Array { address, length: 0 | 1 } => {
            format!(", stored in cell {address} of array memory")
        }
        Storage::Array { address, length } => {
            format!(", stored in cells {address} to {} of array memory", address + length - 1)
        }
    }
}
