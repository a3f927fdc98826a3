//! An open file: its text, the language that reads it, and the edits that change it.

use std::collections::HashMap;
use std::path::Path;

use enkel_loader::{Input, Kind};
use enkel_source::{Source, Span};
use lsp_types::{Range, TextDocumentContentChangeEvent, TextEdit};

use super::assembly::Assembly;
use super::enkel0::Enkel0;
use super::language::Language;
use super::positions::{Encoding, Positions};
use super::protocol::{ErrorCode, Location, Reply};
use super::repair::STAND_IN;
use crate::formatter::BYTE_ORDER_MARK;

pub(super) struct Document {
    pub(super) identity: Identity,
    /// The byte-order mark, if the editor sent one. No language sees it, so no edit touches it.
    mark: &'static str,
    pub(super) source: Source,
    pub(super) positions: Positions,
    pub(super) language: Box<dyn Language>,
    /// Whether a change may have been lost, so that the editor has another text.
    pub(super) is_stale: bool,
}

/// What the editor calls a document.
#[derive(Clone)]
pub(super) struct Identity {
    pub(super) uri: String,
    pub(super) language_id: String,
    pub(super) version: Option<i64>,
}

impl Document {
    pub(super) fn new(identity: Identity, mut text: String, encoding: Encoding) -> Document {
        let mark = if text.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK } else { "" };
        text.drain(..mark.len());
        let source = Source::new(&identity.uri, text);
        let language: Box<dyn Language> = match kind(&source, &identity.language_id) {
            Kind::Assembly => Box::new(Assembly::new(&source)),
            _ => Box::new(Enkel0::new(&source)),
        };
        let positions = Positions::new(mark, &source, encoding);
        Document { identity, mark, source, positions, language, is_stale: false }
    }

    pub(super) fn among<'a>(open: &'a HashMap<String, Document>, uri: &str) -> Reply<&'a Document> {
        open.get(uri)
            .ok_or_else(|| ErrorCode::InvalidParams.because(format!("`{uri}` is not open")))
    }

    pub(super) fn range(&self, span: Span) -> Range {
        self.positions.range(span)
    }

    pub(super) fn location(&self, span: Span) -> Location<'_> {
        Location { uri: &self.identity.uri, range: self.range(span) }
    }

    /// The edits that put `replacement` in the place of `span`. They go around each [`STAND_IN`]
    /// that stays, since the editor may have something else there.
    pub(super) fn edits(&self, span: Span, replacement: &str) -> Reply<Vec<TextEdit>> {
        if self.is_stale {
            let why = "a change to this file did not arrive; type in it, or open it again";
            return Err(ErrorCode::RequestFailed.because(why));
        }
        let old = self.source.slice(span);
        let keeps_all = old.matches(STAND_IN).count() == replacement.matches(STAND_IN).count();
        let stays = |character| keeps_all && character == STAND_IN;
        let (mut edits, mut start) = (Vec::new(), span.range().start);
        for (old, new) in old.split(stays).zip(replacement.split(stays)) {
            if old != new {
                let range = self.range(Span::from(start..start + old.len()));
                edits.push(TextEdit::new(range, new.to_owned()));
            }
            start += old.len() + STAND_IN.len_utf8();
        }
        Ok(edits)
    }

    /// Each change replaces a range of what the one before it left, or else the whole text.
    pub(super) fn text_after(
        &self,
        changes: Vec<TextDocumentContentChangeEvent>,
        encoding: Encoding,
    ) -> String {
        let positions_in = |text: &str| Positions::new("", &Source::new("", text), encoding);
        changes.into_iter().fold([self.mark, self.source.text()].concat(), |mut text, change| {
            let Some(range) = change.range else { return change.text };
            let mut positions = positions_in(&text);
            for end in [range.start, range.end] {
                // A change that parts a surrogate pair leaves a lone surrogate.
                if let Some(pair) = positions.pair_around(end) {
                    text.replace_range(pair.range(), &String::from_iter([STAND_IN; 2]));
                    positions = positions_in(&text);
                }
            }
            text.replace_range(positions.span(range).range(), &change.text);
            text
        })
    }
}

/// Goes by the extension, as the commands do; else by the editor's word; else by the text.
fn kind(source: &Source, language_id: &str) -> Kind {
    match (Kind::by_extension(Path::new(source.name())), language_id) {
        (Some(kind), _) => kind,
        (None, "enkel0") => Kind::Source,
        (None, "enkel0-asm" | "asm") => Kind::Assembly,
        (None, _) => Kind::of(&Input::typed(source), None),
    }
}
