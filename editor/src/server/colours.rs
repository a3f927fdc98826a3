//! Semantic tokens, which editors give their colours.

use enkel_compiler::analysis::{Symbol, SymbolKind, Token, TokenClass};
use enkel_source::{Source, Span};
use lsp_types::{Position, Range};
use serde::Serialize;
use serde_json::{Value, json};

use super::document::Document;

/// A token's type is sent as its index here.
const TYPES: [&str; 8] =
    ["keyword", "variable", "parameter", "function", "number", "string", "operator", "comment"];
/// Each of these is sent as one bit, from the lowest up.
const MODIFIERS: [&str; 3] = ["declaration", "readonly", "defaultLibrary"];

pub(super) fn legend() -> Value {
    json!({ "tokenTypes": TYPES, "tokenModifiers": MODIFIERS })
}

#[derive(Serialize)]
pub(super) struct Colours {
    /// Five numbers a token. Its line and column count from the token before it.
    data: Vec<u32>,
}

pub(super) fn colours(document: &Document) -> Colours {
    let (mut data, mut last) = (Vec::new(), Position::default());
    for token in document.tokens() {
        let symbol = token.symbol.map(|id| &document.analysis.symbols()[id]);
        let Some(index) = type_of(document, token, symbol) else { continue };
        let modifiers = symbol.map_or(0, |symbol| modifiers(token, symbol));
        for part in split_at_line_ends(document.source(), token.span) {
            let Range { start, end } = document.range(part);
            let column = start.character - if start.line == last.line { last.character } else { 0 };
            let length = end.character - start.character;
            data.extend([start.line - last.line, column, length, index, modifiers]);
            last = start;
        }
    }
    Colours { data }
}

fn type_of(document: &Document, token: &Token, symbol: Option<&Symbol>) -> Option<u32> {
    let name = match token.class {
        TokenClass::Keyword => "keyword",
        TokenClass::Name if symbol.is_some_and(Symbol::is_procedure) => "function",
        TokenClass::Name if symbol.is_some_and(|it| it.kind == SymbolKind::Parameter) => {
            "parameter"
        }
        TokenClass::Name => "variable",
        TokenClass::Number => "number",
        TokenClass::Char | TokenClass::String => "string",
        TokenClass::Sign if !"()[],;:.".contains(document.text(token)) => "operator",
        TokenClass::Comment => "comment",
        _ => return None,
    };
    TYPES.iter().position(|&it| it == name).map(|index| index as u32)
}

fn modifiers(token: &Token, symbol: &Symbol) -> u32 {
    let declaration = u32::from(symbol.definition == Some(token.span));
    let read_only = u32::from(symbol.kind == SymbolKind::Constant);
    let built_in = u32::from(symbol.definition.is_none());
    declaration | read_only << 1 | built_in << 2
}

/// Not every editor takes a token of several lines.
fn split_at_line_ends(source: &Source, span: Span) -> impl Iterator<Item = Span> {
    (source.line_of(span.start)..=source.line_of(span.end))
        .filter_map(|line| source.line_span(line))
        .map(move |line| Span { start: line.start.max(span.start), end: line.end.min(span.end) })
        .filter(|part| part.start < part.end)
}
