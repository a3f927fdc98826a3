//! Completion: the words that could stand at the cursor.
//!
//! It goes by the tokens before the cursor, not by the tree, since the line is seldom finished.

use enkel_compiler::analysis::{Symbol, SymbolKind, TokenClass, keywords};
use enkel_source::Span;
use lsp_types::CompletionItemKind;

use super::Enkel0;
use super::hover::{declaration, description};
use super::scopes::{NameSpace, Scopes};
use crate::server::language::{Completion, Completions};

pub(super) fn complete(file: &Enkel0, offset: u32) -> Completions {
    let word = file.code_before(offset).next().filter(|token| {
        matches!(token.class, TokenClass::Name | TokenClass::Keyword) && offset <= token.span.end
    });
    let typed = Span { start: word.map_or(offset, |word| word.span.start), end: offset };
    let before = || file.code_before(typed.start).map(|token| file.text(token));
    if is_in_literal_or_comment(file, offset) || invents_name(before()) {
        return Completions::default();
    }
    // An unfinished procedure ends with its last token, which may be short of the cursor.
    let place = file.code_before(typed.start).next().map_or(0, |token| token.span.end);
    let space = NameSpace::after(before().next().unwrap_or_default());
    let mut symbols: Vec<_> = Scopes::new(&file.analysis).visible(space, place).collect();
    let is_incomplete =
        Completions::narrow(&mut symbols, file.source().slice(typed), |it| &it.name);
    let names = symbols.into_iter().map(|symbol| name(file, symbol));
    let keywords = keywords().filter(|_| space == NameSpace::Values).map(keyword);
    Completions { items: names.chain(keywords).collect(), replaces: None, is_incomplete }
}

fn is_in_literal_or_comment(file: &Enkel0, offset: u32) -> bool {
    let count = file.tokens().partition_point(|token| token.span.start < offset);
    file.tokens()[..count].last().is_some_and(|token| match token.class {
        TokenClass::Comment if !file.text(token).starts_with("//") => offset < token.span.end,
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

fn name(file: &Enkel0, symbol: &Symbol) -> Completion {
    let kind = match symbol.kind {
        _ if symbol.is_procedure() => CompletionItemKind::FUNCTION,
        SymbolKind::Constant => CompletionItemKind::CONSTANT,
        _ => CompletionItemKind::VARIABLE,
    };
    // A procedure's own names come first, then the file's, then those that are built in.
    let rank = u8::from(symbol.owner.is_none()) + u8::from(symbol.definition.is_none());
    Completion {
        word: symbol.name.clone(),
        kind,
        rank,
        detail: Some(declaration(symbol)),
        description: Some(description(file, symbol)),
    }
}

fn keyword(word: &str) -> Completion {
    let kind = CompletionItemKind::KEYWORD;
    Completion { word: word.to_owned(), kind, rank: 3, detail: None, description: None }
}
