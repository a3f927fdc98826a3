//! Completion: the words that could stand at the cursor. They are plain words, never snippets.

use lsp_types::{CompletionItem, CompletionItemKind, CompletionList, CompletionTextEdit, TextEdit};

use super::Request;
use super::hover::documentation;
use crate::server::language::{Completion, Completions};
use crate::server::protocol::Reply;

pub(super) fn complete(request: &Request) -> Reply<CompletionList> {
    let (client, (document, offset)) = (request.client, request.cursor()?);
    let Completions { items, replaces, is_incomplete } = document.language.completions(offset);
    let item = |Completion { word, kind, rank, detail, description }| {
        let edit = replaces.map(|span| TextEdit::new(document.range(span), String::clone(&word)));
        let mut kinds = [kind, CompletionItemKind::VALUE].into_iter();
        CompletionItem {
            kind: kinds.find(|kind| client.completion_kinds.contains(kind)),
            sort_text: Some(format!("{rank}{word}")),
            text_edit: edit.map(CompletionTextEdit::Edit),
            documentation: description.and_then(|it| documentation(&it, client.completion_markup)),
            detail,
            label: word,
            ..CompletionItem::default()
        }
    };
    Ok(CompletionList { is_incomplete, items: items.into_iter().map(item).collect() })
}
