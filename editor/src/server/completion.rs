//! Completion: the words that could stand at the cursor.
//!
//! It goes by the tokens before the cursor, not by the tree, since the line is seldom finished.

use enkel_compiler::analysis::{Symbol, SymbolKind, TokenClass, keywords};
use enkel_source::Span;
use lsp_types::CompletionItemKind;
use serde_json::{Value, json};

use super::document::Document;
use super::hover::{declaration, description};
use super::protocol::{Params, Reply};
use super::scopes::{NameSpace, Scopes};

/// With more names than this in scope, the editor is told to ask again at each letter.
const MOST_NAMES: usize = 1000;

pub(super) fn complete(document: &Document, params: &Params) -> Reply {
    let offset = document.positions.offset(params.position()?);
    let word = document.code_before(offset).next().filter(|token| {
        matches!(token.class, TokenClass::Name | TokenClass::Keyword) && offset <= token.span.end
    });
    let typed = Span { start: word.map_or(offset, |word| word.span.start), end: offset };
    let before = || document.code_before(typed.start).map(|token| document.text(token));
    if is_in_literal_or_comment(document, offset) || invents_name(before()) {
        return Ok(json!({ "isIncomplete": false, "items": [] }));
    }
    // An unfinished procedure ends with its last token, which may be short of the cursor.
    let place = document.code_before(typed.start).next().map_or(0, |token| token.span.end);
    let space = NameSpace::after(before().next().unwrap_or_default());
    let mut symbols: Vec<_> = Scopes::new(&document.analysis).visible(space, place).collect();
    let is_incomplete = symbols.len() > MOST_NAMES;
    if is_incomplete {
        symbols.retain(|symbol| symbol.name.starts_with(document.source().slice(typed)));
    }
    let names = symbols.into_iter().take(MOST_NAMES).map(|symbol| name(document, symbol));
    let keywords = keywords().filter(|_| space == NameSpace::Values).map(keyword);
    Ok(json!({ "isIncomplete": is_incomplete, "items": names.chain(keywords).collect::<Value>() }))
}

fn is_in_literal_or_comment(document: &Document, offset: u32) -> bool {
    let count = document.tokens().partition_point(|token| token.span.start < offset);
    document.tokens()[..count].last().is_some_and(|token| match token.class {
        TokenClass::Comment if !document.text(token).starts_with("//") => offset < token.span.end,
        TokenClass::Name | TokenClass::Keyword | TokenClass::Sign => false,
        _ => offset <= token.span.end,
    })
}

/// Whether a declaration's new name comes after these tokens, which are given nearest first.
fn invents_name<'a>(mut before: impl Iterator<Item = &'a str>) -> bool {
    let declares = |word: &str| matches!(word, "const" | "array" | "var" | "procedure");
    match before.next() {
        Some("," | "[") => before
            .find(|&word| declares(word) || matches!(word, "call" | ";"))
            .is_some_and(declares),
        word => word.is_some_and(declares),
    }
}

fn name(document: &Document, symbol: &Symbol) -> Value {
    let kind = match symbol.kind {
        _ if symbol.is_procedure() => CompletionItemKind::FUNCTION,
        SymbolKind::Constant => CompletionItemKind::CONSTANT,
        _ => CompletionItemKind::VARIABLE,
    };
    // A procedure's own names come first, then the file's, then those that are built in.
    let rank = usize::from(symbol.owner.is_none()) + usize::from(symbol.definition.is_none());
    json!({
        "label": symbol.name,
        "kind": kind,
        "sortText": format!("{rank}{}", symbol.name),
        "detail": declaration(symbol),
        "documentation": description(document, symbol),
    })
}

fn keyword(word: &str) -> Value {
    json!({ "label": word, "kind": CompletionItemKind::KEYWORD, "sortText": format!("3{word}") })
}
