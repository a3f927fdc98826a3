//! What the server asks of a language. The answers are in spans, and the same for every editor.

use std::ops::Range;

use enkel_source::{Diagnostic, Source, Span};
use lsp_types::{CompletionItemKind, SymbolKind};

/// One text, understood as far as its mistakes allow. An `offset` is the cursor's.
pub(super) trait Language {
    fn diagnostics(&self) -> &[Diagnostic];

    /// The name that the cursor is in, or touches.
    fn name_at(&self, offset: u32) -> Option<Name>;

    /// Says why the name at the cursor cannot become `new`, if it cannot.
    fn check_renaming(&self, offset: u32, new: &str) -> Result<(), String>;

    /// The word at the cursor, and what there is to say about it.
    fn describe(&self, offset: u32) -> Option<(Span, Description)>;

    /// The call whose arguments the cursor is among.
    fn signature(&self, offset: u32) -> Option<Signature>;

    fn completions(&self, offset: u32) -> Completions;

    fn outline(&self) -> Vec<Entry<'_>>;

    /// The stretches of code that belong together. Two are apart, or one is inside the other.
    fn blocks(&self) -> Vec<Span>;

    /// In the order of the text.
    fn colours(&self) -> Box<dyn Iterator<Item = Colour> + '_>;

    /// The text in the canonical layout, if it has one.
    fn formatted(&self) -> Option<String>;
}

pub(super) struct Name {
    pub(super) span: Span,
    pub(super) definition: Option<Span>,
    /// The definition, if it is in a file of the library.
    pub(super) in_library: Option<(&'static Source, Span)>,
    /// Every place in this text that names the same thing, with its definition.
    pub(super) mentions: Vec<Span>,
    /// Why it cannot have another name, if it cannot.
    pub(super) fixed_because: Option<&'static str>,
}

/// A few lines of code, and then some paragraphs. Either may be empty.
pub(super) struct Description {
    /// What Markdown calls the language of the code.
    pub(super) language: &'static str,
    pub(super) code: String,
    /// Its only markup is backquotes around code.
    pub(super) prose: String,
}

pub(super) struct Signature {
    pub(super) heading: String,
    /// Where each stands in the heading, in bytes.
    pub(super) parameters: Vec<Range<usize>>,
    /// The index of the argument at the cursor.
    pub(super) active: usize,
    pub(super) description: Description,
}

#[derive(Default)]
pub(super) struct Completions {
    pub(super) items: Vec<Completion>,
    /// What an item replaces, where the editor's idea of a word may be another.
    pub(super) replaces: Option<Span>,
    /// Whether the editor has to ask again at the next letter.
    pub(super) is_incomplete: bool,
}

impl Completions {
    /// With very many names in scope, keeps some that fit what is `typed`, and says that it did.
    pub(super) fn narrow<T>(names: &mut Vec<T>, typed: &str, spelling: fn(&T) -> &str) -> bool {
        const MOST_NAMES: usize = 1000;
        let are_too_many = names.len() > MOST_NAMES;
        if are_too_many {
            names.retain(|name| spelling(name).starts_with(typed));
            names.truncate(MOST_NAMES);
        }
        are_too_many
    }
}

pub(super) struct Completion {
    pub(super) word: String,
    pub(super) kind: CompletionItemKind,
    /// Those of a lower rank are listed first.
    pub(super) rank: u8,
    pub(super) detail: Option<String>,
    pub(super) description: Option<Description>,
}

/// A line of the outline.
pub(super) struct Entry<'a> {
    pub(super) name: &'a str,
    pub(super) kind: SymbolKind,
    pub(super) detail: Option<String>,
    pub(super) definition: Span,
    pub(super) extent: Span,
    pub(super) children: Vec<Entry<'a>>,
}

/// A semantic token.
pub(super) struct Colour {
    pub(super) span: Span,
    pub(super) class: Class,
    pub(super) is_declaration: bool,
    pub(super) is_constant: bool,
    pub(super) is_built_in: bool,
}

impl Colour {
    pub(super) fn plain(span: Span, class: Class) -> Colour {
        Colour { span, class, is_declaration: false, is_constant: false, is_built_in: false }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Class {
    Keyword,
    Variable,
    Parameter,
    Function,
    Number,
    String,
    Operator,
    Comment,
    Directive,
}
