//! The client's capabilities: what this editor has said that it can take.
//!
//! What it does not mention, or mentions in a wrong form, it cannot take.

use lsp_types::{CompletionItemKind, DiagnosticTag, SymbolKind};
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::positions::Encoding;

/// The protocol's first version had this many kinds of completion and of symbol.
const BASIC_KINDS: u32 = 18;

pub(super) struct Client {
    pub(super) encoding: Encoding,
    pub(super) hover_markup: Markup,
    pub(super) completion_markup: Markup,
    pub(super) signature_markup: Markup,
    pub(super) completion_kinds: Vec<CompletionItemKind>,
    pub(super) symbol_kinds: Vec<SymbolKind>,
    pub(super) takes_nested_symbols: bool,
    pub(super) takes_label_offsets: bool,
    pub(super) takes_related_information: bool,
    pub(super) takes_diagnostic_version: bool,
    pub(super) fades_needless_code: bool,
    pub(super) takes_action_literals: bool,
    pub(super) takes_preferred_actions: bool,
    pub(super) applies_edits: bool,
    pub(super) takes_versioned_edits: bool,
    pub(super) prepares_renaming: bool,
    pub(super) most_folds: Option<usize>,
    /// Of these three, `None` is any: an editor that uses them must pass over those that are new.
    pub(super) fold_kinds: Option<Vec<String>>,
    pub(super) token_types: Option<Vec<String>>,
    pub(super) token_modifiers: Option<Vec<String>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Markup {
    Plain,
    Markdown,
}

impl Client {
    pub(super) fn new(capabilities: &Value) -> Client {
        let (all, text) = (Stated(capabilities), Stated(&capabilities["textDocument"]));
        let signature = text.within("/signatureHelp/signatureInformation");
        let tags: Option<Vec<DiagnosticTag>> = text.get("/publishDiagnostics/tagSupport/valueSet");
        Client {
            encoding: Encoding::among(&all.list("/general/positionEncodings")),
            hover_markup: text.markup("/hover/contentFormat"),
            completion_markup: text.markup("/completion/completionItem/documentationFormat"),
            signature_markup: signature.markup("/documentationFormat"),
            completion_kinds: text.kinds("/completion/completionItemKind/valueSet"),
            symbol_kinds: text.kinds("/documentSymbol/symbolKind/valueSet"),
            takes_nested_symbols: text.has("/documentSymbol/hierarchicalDocumentSymbolSupport"),
            takes_label_offsets: signature.has("/parameterInformation/labelOffsetSupport"),
            takes_related_information: text.has("/publishDiagnostics/relatedInformation"),
            takes_diagnostic_version: text.has("/publishDiagnostics/versionSupport"),
            fades_needless_code: tags
                .is_some_and(|tags| tags.contains(&DiagnosticTag::UNNECESSARY)),
            takes_action_literals: text
                .within("/codeAction/codeActionLiteralSupport")
                .0
                .is_object(),
            takes_preferred_actions: text.has("/codeAction/isPreferredSupport"),
            applies_edits: all.has("/workspace/applyEdit"),
            takes_versioned_edits: all.has("/workspace/workspaceEdit/documentChanges"),
            prepares_renaming: text.has("/rename/prepareSupport"),
            most_folds: text.get("/foldingRange/rangeLimit"),
            fold_kinds: text.get("/foldingRange/foldingRangeKind/valueSet"),
            token_types: text.get("/semanticTokens/tokenTypes"),
            token_modifiers: text.get("/semanticTokens/tokenModifiers"),
        }
    }
}

/// Whether `name` is among those that an editor has listed, if it has listed any.
pub(super) fn allows(listed: Option<&[String]>, name: &str) -> bool {
    listed.is_none_or(|names| names.iter().any(|it| it == name))
}

/// A part of the capabilities, as the editor sent it.
#[derive(Clone, Copy)]
struct Stated<'a>(&'a Value);

impl<'a> Stated<'a> {
    fn within(self, path: &str) -> Stated<'a> {
        Stated(self.0.pointer(path).unwrap_or(&Value::Null))
    }

    fn get<T: DeserializeOwned>(self, path: &str) -> Option<T> {
        T::deserialize(self.within(path).0).ok()
    }

    fn has(self, path: &str) -> bool {
        self.get(path) == Some(true)
    }

    fn list(self, path: &str) -> Vec<String> {
        self.get(path).unwrap_or_default()
    }

    /// The list is in the order of preference.
    fn markup(self, path: &str) -> Markup {
        let known = self.list(path).into_iter().find_map(|format| match format.as_str() {
            "markdown" => Some(Markup::Markdown),
            "plaintext" => Some(Markup::Plain),
            _ => None,
        });
        known.unwrap_or(Markup::Plain)
    }

    fn kinds<T: DeserializeOwned>(self, path: &str) -> Vec<T> {
        self.get(path).or_else(|| Stated(&(1..=BASIC_KINDS).collect()).get("")).unwrap_or_default()
    }
}
