//! The answers about enkel0 source, which stand on the compiler's [`Analysis`].

mod colours;
mod completion;
mod hover;
mod outline;
mod rename;
mod scopes;

use enkel_compiler::analysis::{Analysis, NodeKind, Symbol, Token, TokenClass};
use enkel_source::{Diagnostic, Source, Span};

use self::scopes::{NameSpace, Scopes, SymbolId};
use super::language::{Colour, Completions, Description, Entry, Language, Name, Signature};
use crate::formatter::format_analysed;

pub(super) struct Enkel0 {
    analysis: Analysis,
    is_library_file: bool,
    /// Only where a syntax error hid names from the resolver: the tokens, with those names linked.
    relinked: Option<Vec<Token>>,
}

/// A name in the text, and what it stands for.
struct Mention<'a> {
    span: Span,
    id: SymbolId,
    symbol: &'a Symbol,
}

impl Enkel0 {
    pub(super) fn new(source: &Source) -> Enkel0 {
        Enkel0::read(source, is_library_file(source))
    }

    fn read(source: &Source, is_library_file: bool) -> Enkel0 {
        let analysis = if is_library_file {
            Analysis::of_library_file(source)
        } else {
            Analysis::new(source).with_guesses()
        };
        let relinked = analysis.syntax_errors().next().map(|_| link_skipped_names(&analysis));
        Enkel0 { analysis, is_library_file, relinked }
    }

    /// The tokens and comments. A name has its symbol even where a syntax error hid it.
    fn tokens(&self) -> &[Token] {
        self.relinked.as_deref().unwrap_or(self.analysis.tokens())
    }

    fn source(&self) -> &Source {
        self.analysis.source()
    }

    fn text(&self, token: &Token) -> &str {
        self.source().slice(token.span)
    }

    /// The name that the cursor is in, or touches.
    fn mention_at(&self, offset: u32) -> Option<Mention<'_>> {
        let rest = &self.tokens()[self.tokens().partition_point(|token| token.span.end < offset)..];
        rest.iter().take_while(|token| token.span.start <= offset).find_map(|token| {
            let id = token.symbol?;
            Some(Mention { span: token.span, id, symbol: &self.analysis.symbols()[id] })
        })
    }

    /// Every place that names a symbol, with its declaration.
    fn mentions_of(&self, id: SymbolId) -> impl Iterator<Item = Span> {
        self.tokens().iter().filter(move |token| token.symbol == Some(id)).map(|token| token.span)
    }

    /// The tokens that start before `offset`, nearest first, without the comments.
    fn code_before(&self, offset: u32) -> impl Iterator<Item = &Token> {
        let count = self.tokens().partition_point(|token| token.span.start < offset);
        self.tokens()[..count].iter().rev().filter(|token| token.class != TokenClass::Comment)
    }
}

impl Language for Enkel0 {
    fn diagnostics(&self) -> &[Diagnostic] {
        self.analysis.diagnostics()
    }

    fn name_at(&self, offset: u32) -> Option<Name> {
        let Mention { span, id, symbol } = self.mention_at(offset)?;
        Some(Name {
            span,
            definition: symbol.definition,
            in_library: self.analysis.library_definition(symbol),
            mentions: self.mentions_of(id).collect(),
            fixed_because: symbol.definition.is_none().then_some("is built in"),
        })
    }

    fn check_renaming(&self, offset: u32, new: &str) -> Result<(), String> {
        self.mention_at(offset).map_or(Ok(()), |mention| rename::check(self, &mention, new))
    }

    fn describe(&self, offset: u32) -> Option<(Span, Description)> {
        self.mention_at(offset).map(|it| (it.span, hover::description(self, it.symbol)))
    }

    fn signature(&self, offset: u32) -> Option<Signature> {
        hover::signature(self, offset)
    }

    fn completions(&self, offset: u32) -> Completions {
        completion::complete(self, offset)
    }

    fn outline(&self) -> Vec<Entry<'_>> {
        outline::outline(self.analysis.symbols())
    }

    fn blocks(&self) -> Vec<Span> {
        let holds_others =
            |kind| !matches!(kind, NodeKind::Program | NodeKind::Declaration | NodeKind::Simple);
        let nodes = self.analysis.skeleton().into_iter();
        nodes.filter(|node| holds_others(node.kind)).map(|node| node.span).collect()
    }

    fn colours(&self) -> Box<dyn Iterator<Item = Colour> + '_> {
        Box::new(self.tokens().iter().filter_map(|token| colours::colour(self, token)))
    }

    fn formatted(&self) -> Option<String> {
        format_analysed(&self.analysis).ok()
    }
}

/// Whether it has the folder and the name of one of the library's files, or else its very lines.
fn is_library_file(source: &Source) -> bool {
    enkel_stdlib::FILES.iter().any(|(name, text)| {
        source.name().strip_suffix(name).is_some_and(|folder| folder.ends_with('/'))
            || source.text().lines().eq(text.lines())
    })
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
