//! An open file, and what every feature asks about it.

use enkel_compiler::analysis::{Analysis, Symbol, Token, TokenClass};
use enkel_source::{Source, Span};
use lsp_types::{Position, Range, TextDocumentContentChangeEvent, TextEdit};

use super::positions::Positions;
use super::protocol::{Location, WorkspaceEdit};
use super::scopes::{NameSpace, Scopes, SymbolId};

pub(super) struct Document {
    pub(super) analysis: Analysis,
    pub(super) positions: Positions,
    /// Only where a syntax error hid names from the resolver: the tokens, with those names linked.
    relinked: Option<Vec<Token>>,
}

/// A name in the text, and what it stands for.
pub(super) struct Mention<'a> {
    pub(super) span: Span,
    pub(super) id: SymbolId,
    pub(super) symbol: &'a Symbol,
}

impl Document {
    pub(super) fn new(uri: &str, text: String) -> Document {
        let source = Source::new(uri, text);
        let analysis = Analysis::new(&source).with_guesses();
        let relinked = analysis.syntax_errors().next().map(|_| link_skipped_names(&analysis));
        Document { analysis, positions: Positions::new(&source), relinked }
    }

    /// The tokens and comments. A name has its symbol even where a syntax error hid it.
    pub(super) fn tokens(&self) -> &[Token] {
        self.relinked.as_deref().unwrap_or(self.analysis.tokens())
    }

    pub(super) fn source(&self) -> &Source {
        self.analysis.source()
    }

    pub(super) fn text(&self, token: &Token) -> &str {
        self.source().slice(token.span)
    }

    pub(super) fn range(&self, span: Span) -> Range {
        self.positions.range(span)
    }

    pub(super) fn location(&self, span: Span) -> Location<'_> {
        Location { uri: self.source().name(), range: self.range(span) }
    }

    pub(super) fn edit(&self, span: Span, replacement: &str) -> TextEdit {
        TextEdit::new(self.range(span), replacement.to_owned())
    }

    pub(super) fn workspace_edit(&self, edits: Vec<TextEdit>) -> WorkspaceEdit<'_> {
        WorkspaceEdit { changes: [(self.source().name(), edits)].into() }
    }

    /// The name that the cursor is in, or touches.
    pub(super) fn mention_at(&self, position: Position) -> Option<Mention<'_>> {
        let offset = self.positions.offset(position);
        let rest = &self.tokens()[self.tokens().partition_point(|token| token.span.end < offset)..];
        rest.iter().take_while(|token| token.span.start <= offset).find_map(|token| {
            let id = token.symbol?;
            Some(Mention { span: token.span, id, symbol: &self.analysis.symbols()[id] })
        })
    }

    /// Every place that names a symbol, with its declaration.
    pub(super) fn mentions_of(&self, id: SymbolId) -> impl Iterator<Item = Span> {
        self.tokens().iter().filter(move |token| token.symbol == Some(id)).map(|token| token.span)
    }

    /// The tokens that start before `offset`, nearest first, without the comments.
    pub(super) fn code_before(&self, offset: u32) -> impl Iterator<Item = &Token> {
        let count = self.tokens().partition_point(|token| token.span.start < offset);
        self.tokens()[..count].iter().rev().filter(|token| token.class != TokenClass::Comment)
    }

    /// Each change replaces a range of what the one before it left, or else the whole text.
    pub(super) fn text_after(&self, changes: Vec<TextDocumentContentChangeEvent>) -> String {
        changes.into_iter().fold(self.source().text().to_owned(), |mut text, change| {
            let Some(range) = change.range else { return change.text };
            let span = Positions::new(&Source::new("", text.as_str())).span(range);
            text.replace_range(span.range(), &change.text);
            text
        })
    }
}

fn link_skipped_names(analysis: &Analysis) -> Vec<Token> {
    let mut tokens = analysis.tokens().to_vec();
    let scopes = Scopes::new(analysis);
    let mut previous = "";
    for token in tokens.iter_mut().filter(|token| token.class != TokenClass::Comment) {
        let text = analysis.source().slice(token.span);
        if token.class == TokenClass::Name && token.symbol.is_none() {
            token.symbol = scopes.look_up(text, NameSpace::after(previous), token.span.start);
        }
        previous = text;
    }
    tokens
}
