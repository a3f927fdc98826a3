//! The outline: a file's declarations, each inside its procedure.

use std::collections::HashMap;

use enkel_compiler::analysis::{Symbol, SymbolKind};

use super::hover::declaration;
use super::scopes::SymbolId;
use crate::server::language::Entry;

/// Editors refuse JSON that is nested too deep, so the outline stops here.
const DEEPEST: usize = 32;

/// What each procedure declares, or the file itself, in the order of the text.
type Contents<'a> = HashMap<Option<SymbolId>, Vec<(SymbolId, &'a Symbol)>>;

pub(super) fn outline(symbols: &[Symbol]) -> Vec<Entry<'_>> {
    let is_listed = |(_, symbol): &(SymbolId, &Symbol)| {
        symbol.definition.is_some()
            && symbol.kind != SymbolKind::Parameter
            && !symbol.name.is_empty()
    };
    let mut contents = Contents::new();
    for (id, symbol) in symbols.iter().enumerate().filter(is_listed) {
        contents.entry(symbol.owner).or_default().push((id, symbol));
    }
    entries(&contents, None, 1)
}

fn entries<'a>(contents: &Contents<'a>, owner: Option<SymbolId>, depth: usize) -> Vec<Entry<'a>> {
    let entry = |&(id, symbol): &(SymbolId, &'a Symbol)| {
        let kind = match symbol.kind {
            SymbolKind::Procedure => lsp_types::SymbolKind::FUNCTION,
            SymbolKind::Constant => lsp_types::SymbolKind::CONSTANT,
            SymbolKind::Array => lsp_types::SymbolKind::ARRAY,
            _ => lsp_types::SymbolKind::VARIABLE,
        };
        Entry {
            name: &symbol.name,
            kind,
            detail: Some(declaration(symbol)),
            definition: symbol.definition.unwrap_or_default(),
            extent: symbol.extent.unwrap_or_default(),
            children: entries(contents, Some(id), depth + 1),
        }
    };
    contents.get(&owner).filter(|_| depth <= DEEPEST).into_iter().flatten().map(entry).collect()
}
