//! Hover: what a symbol is, where it is stored, and what its comment says.

use enkel_bytecode::Storage;
use enkel_compiler::analysis::{Symbol, SymbolKind, TokenClass};

use super::Enkel0;
use crate::server::language::{Description, Signature};

/// The heading of the procedure whose arguments the cursor is among, and which one it is at.
pub(super) fn signature(file: &Enkel0, offset: u32) -> Option<Signature> {
    let mut before = file.code_before(offset);
    let mut commas = 0;
    for text in before.by_ref().map(|token| file.text(token)) {
        match text {
            "[" => break,
            "]" | ";" => return None,
            _ => commas += usize::from(text == ","),
        }
    }
    let name = before.next().filter(|token| token.class == TokenClass::Name)?;
    let procedure = file.analysis.symbols().get(name.symbol?).filter(|it| it.is_procedure())?;
    let mut next = procedure.name.len() + "[".len();
    let place = |parameter: &String| {
        let place = next..next + parameter.len();
        next = place.end + ", ".len();
        place
    };
    Some(Signature {
        heading: heading(procedure),
        parameters: procedure.parameters.iter().map(place).collect(),
        active: commas,
        description: comment(file, procedure),
    })
}

pub(super) fn description(file: &Enkel0, symbol: &Symbol) -> Description {
    let Description { language, code, prose } = comment(file, symbol);
    let code = format!("{code}\n{}", declaration(symbol)).trim_start().to_owned();
    Description { language, code, prose: format!("{}\n\n{prose}", facts(file, symbol)) }
}

/// The library's comments are written as prose. Any other is quoted as code, whatever it holds.
fn comment(file: &Enkel0, symbol: &Symbol) -> Description {
    let doc = file.analysis.doc(symbol).unwrap_or_default();
    let (code, prose) = if symbol.kind == SymbolKind::LibraryProcedure {
        // A line that happens to begin with `1.` would begin a list in Markdown.
        (String::new(), doc.replace('\n', " "))
    } else {
        let lines = doc.split_terminator(['\r', '\n']).map(|line| format!("// {line}"));
        (lines.collect::<Vec<_>>().join("\n"), String::new())
    };
    Description { language: "e0", code, prose }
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

fn facts(file: &Enkel0, symbol: &Symbol) -> String {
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
    let owner = symbol.owner.map(|id| format!(" of `{}`", file.analysis.symbols()[id].name));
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
