//! The cursor's place goes in; the words that could stand there come out.
//!
//! It goes by the tokens before the cursor, not by the tree, since the line is seldom finished.

use enkel_compiler::analysis::{Symbol, SymbolKind, Token, TokenClass, keywords};
use lsp_types::CompletionItemKind;
use serde_json::{Value, json};

use super::document::Document;
use super::hover::{declaration, description};
use super::protocol::{Params, Reply};
use super::scopes::{NameSpace, Scopes};

pub(super) fn complete(document: &Document, params: &Params) -> Reply {
    let offset = document.positions.offset(params.position()?);
    let is_being_typed = |token: &&Token| {
        matches!(token.class, TokenClass::Name | TokenClass::Keyword) && offset <= token.span.end
    };
    let before = || document.code_before(offset).skip_while(is_being_typed);
    let texts = || before().map(|token| document.text(token));
    if is_in_literal_or_comment(document, offset) || invents_name(texts()) {
        return Ok(json!([]));
    }
    // An unfinished procedure ends with its last token, which may be short of the cursor.
    let place = before().next().map_or(0, |token| token.span.end);
    let space = NameSpace::after(texts().next().unwrap_or_default());
    let scopes = Scopes::new(&document.analysis);
    let names = scopes.visible(space, place).map(|symbol| name(document, symbol));
    let keywords = keywords().filter(|_| space == NameSpace::Values).map(keyword);
    Ok(names.chain(keywords).collect())
}

fn is_in_literal_or_comment(document: &Document, offset: u32) -> bool {
    let count = document.tokens.partition_point(|token| token.span.start < offset);
    document.tokens[..count].last().is_some_and(|token| match token.class {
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
