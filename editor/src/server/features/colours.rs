//! Semantic tokens, which editors give their colours.

use enkel_source::{Source, Span};
use lsp_types::{Position, Range};
use serde::Serialize;
use serde_json::{Value, json};

use super::Request;
use crate::server::client::{Client, allows};
use crate::server::language::{Class, Colour};
use crate::server::protocol::Reply;

const TYPES: [(&str, Class); 9] = [
    ("keyword", Class::Keyword),
    ("variable", Class::Variable),
    ("parameter", Class::Parameter),
    ("function", Class::Function),
    ("number", Class::Number),
    ("string", Class::String),
    ("operator", Class::Operator),
    ("comment", Class::Comment),
    ("macro", Class::Directive),
];

type Applies = fn(&Colour) -> bool;

const MODIFIERS: [(&str, Applies); 3] = [
    ("declaration", |colour| colour.is_declaration),
    ("readonly", |colour| colour.is_constant),
    ("defaultLibrary", |colour| colour.is_built_in),
];

/// The rows of a table that the editor knows, as their names and their meanings.
fn legend<T: Copy>(
    table: &[(&'static str, T)],
    known: Option<&[String]>,
) -> (Vec<&'static str>, Vec<T>) {
    table.iter().copied().filter(|(name, _)| allows(known, name)).unzip()
}

pub(super) fn options(client: &Client) -> Value {
    let (types, _) = legend(&TYPES, client.token_types.as_deref());
    let (modifiers, _) = legend(&MODIFIERS, client.token_modifiers.as_deref());
    json!({ "legend": { "tokenTypes": types, "tokenModifiers": modifiers }, "full": true })
}

#[derive(Serialize)]
pub(super) struct Colours {
    /// Five numbers a token. Its line and column count from the token before it. Its type is an
    /// index into the legend, and each modifier there is one bit, from the lowest up.
    data: Vec<u32>,
}

pub(super) fn colours(request: &Request) -> Reply<Colours> {
    let document = request.document()?;
    let (_, classes) = legend(&TYPES, request.client.token_types.as_deref());
    let (_, modifiers) = legend(&MODIFIERS, request.client.token_modifiers.as_deref());
    let (mut data, mut last) = (Vec::new(), Position::default());
    for colour in document.language.colours() {
        let Some(index) = classes.iter().position(|&it| it == colour.class) else { continue };
        let bits =
            modifiers.iter().rfold(0, |bits, applies| bits << 1 | u32::from(applies(&colour)));
        for part in split_at_line_ends(&document.source, colour.span) {
            let Range { start, end } = document.range(part);
            let column = start.character - if start.line == last.line { last.character } else { 0 };
            let length = end.character - start.character;
            data.extend([start.line - last.line, column, length, index as u32, bits]);
            last = start;
        }
    }
    Ok(Colours { data })
}

/// Not every editor takes a token of several lines.
fn split_at_line_ends(source: &Source, span: Span) -> impl Iterator<Item = Span> {
    (source.line_of(span.start)..=source.line_of(span.end))
        .filter_map(|line| source.line_span(line))
        .map(move |line| Span { start: line.start.max(span.start), end: line.end.min(span.end) })
        .filter(|part| part.start < part.end)
}
