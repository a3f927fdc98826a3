//! The outline: a file's declarations, as a tree or as a flat list.

use std::borrow::Cow;

use enkel_source::shortened;
use lsp_types::{Range, SymbolKind};
use serde::Serialize;

use super::Request;
use crate::server::client::Client;
use crate::server::document::Document;
use crate::server::language::Entry;
use crate::server::protocol::{Location, Reply};

/// A flat list repeats a name for all that is inside it, so a huge one is cut.
const LONGEST_CONTAINER_NAME: usize = 200;

#[derive(Serialize)]
#[serde(untagged, rename_all_fields = "camelCase")]
pub(super) enum Symbol<'a> {
    Nested {
        name: &'a str,
        kind: SymbolKind,
        #[serde(skip_serializing_if = "Option::is_none")]
        detail: Option<String>,
        range: Range,
        selection_range: Range,
        children: Vec<Symbol<'a>>,
    },
    Flat {
        name: &'a str,
        kind: SymbolKind,
        location: Location<'a>,
        #[serde(skip_serializing_if = "Option::is_none")]
        container_name: Option<Cow<'a, str>>,
    },
}

pub(super) fn outline<'a>(request: &Request<'a>) -> Reply<Vec<Symbol<'a>>> {
    let document = request.document()?;
    Ok(symbols(document.language.outline(), None, document, request.client))
}

fn symbols<'a>(
    entries: Vec<Entry<'a>>,
    container: Option<&'a str>,
    document: &'a Document,
    client: &Client,
) -> Vec<Symbol<'a>> {
    let container_name = container.map(|name| shortened(name, LONGEST_CONTAINER_NAME));
    let mut list = Vec::new();
    for Entry { name, kind, detail, definition, extent, children } in entries {
        let kind = if client.symbol_kinds.contains(&kind) { kind } else { SymbolKind::VARIABLE };
        let children = symbols(children, Some(name), document, client);
        if client.takes_nested_symbols {
            let (range, selection_range) = (document.range(extent), document.range(definition));
            list.push(Symbol::Nested { name, kind, detail, range, selection_range, children });
        } else {
            let (location, container_name) = (document.location(extent), container_name.clone());
            list.push(Symbol::Flat { name, kind, location, container_name });
            list.extend(children);
        }
    }
    list
}
