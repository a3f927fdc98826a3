//! What the lexer, the parser and the resolver find in a file, for editors and other viewers.
//!
//! It takes any text, whether that parses or not, and gives flat lists of tokens, tree nodes and
//! symbols, all tied to the text by spans.
//!
//! ```
//! use enkel_compiler::analysis::{Analysis, SymbolKind};
//! use enkel_source::Source;
//!
//! let analysis = Analysis::new(&Source::new("twice.e0", "var x; print x + x."));
//! let labels: Vec<String> = analysis.tree().into_iter().map(|node| node.label).collect();
//! assert_eq!(labels, ["program", "var x", "print", "+", "name x", "name x"]);
//!
//! let x = &analysis.symbols()[analysis.tokens()[1].symbol.unwrap()];
//! assert_eq!((x.kind, x.uses.len()), (SymbolKind::Variable, 2));
//! ```

use enkel_source::{Diagnostic, Source, Span};

pub use super::symbols::{Symbol, SymbolKind};
pub use super::tokens::{Token, TokenClass, keywords};
pub use super::tree::{Node, NodeKind};
use super::{docs, nodes, symbols, tokens, tree};
use crate::diagnose::{self, Errors};
use crate::library;
use crate::resolver::{FindOutside, Unit, resolve};

const NEVER_CALLED: &str = "W0402";

/// One file, understood as far as its mistakes allow.
pub struct Analysis {
    unit: Unit,
    tokens: Vec<Token>,
    symbols: Vec<Symbol>,
    diagnostics: Vec<Diagnostic>,
}

impl Analysis {
    /// Runs the compiler's front end on `source`, with the default options.
    pub fn new(source: &Source) -> Analysis {
        let (unit, diagnostics) = diagnose::resolved(source);
        Analysis::of(unit, diagnostics, &library::find_offered)
    }

    /// The same for a file of the library. It may call what programs may not, and its procedures
    /// are called from elsewhere.
    #[doc(hidden)]
    pub fn of_library_file(source: &Source) -> Analysis {
        let (tree, syntax_errors) = diagnose::parsed(source);
        let (resolution, semantic) = resolve(&tree, &library::find);
        let unit = Unit { source: source.clone(), tree, resolution };
        if !syntax_errors.is_empty() {
            return Analysis::of(unit, syntax_errors, &library::find);
        }
        let errors = Errors { lexical: Vec::new(), syntax: None, semantic };
        let (unit, found) = diagnose::find_errors(unit, errors, false);
        let mut diagnostics = diagnose::finish_report(&unit, found, &Default::default()).finish();
        diagnostics.retain(|diagnostic| diagnostic.code != NEVER_CALLED);
        Analysis::of(unit, diagnostics, &library::find)
    }

    fn of(unit: Unit, diagnostics: Vec<Diagnostic>, outside: FindOutside<'_>) -> Analysis {
        let mut tokens = tokens(&unit.source);
        let mut symbols = symbols::collect(&unit, outside);
        tokens::link(&mut tokens, &mut symbols);
        Analysis { unit, tokens, symbols, diagnostics }
    }

    /// Adds the warnings of [`Options::guess`](crate::Options::guess), unless there are errors.
    #[doc(hidden)]
    pub fn with_guesses(mut self) -> Analysis {
        if !self.diagnostics.iter().any(Diagnostic::is_error) {
            self.diagnostics.extend(diagnose::guesses(&self.unit));
            self.diagnostics.sort_by_key(|diagnostic| diagnostic.span.map(|span| span.start));
        }
        self
    }

    /// The file that all spans point into.
    pub fn source(&self) -> &Source {
        &self.unit.source
    }

    /// The tokens and comments, in order. Only white space lies between them.
    pub fn tokens(&self) -> &[Token] {
        &self.tokens
    }

    /// The syntax tree as `enkelc --emit ast` shows it: each node, followed by its parts.
    pub fn tree(&self) -> Vec<Node> {
        nodes(&self.unit.source, &self.unit.tree, &self.tokens)
    }

    /// [`Analysis::tree`] without the expressions, which are most of it.
    pub fn skeleton(&self) -> Vec<Node> {
        let Unit { source, tree, .. } = &self.unit;
        tree::list(source, tree, &self.tokens, |kind| kind != NodeKind::Expression)
    }

    /// `rval`, every name that the file declares, and the library procedures that it can call.
    pub fn symbols(&self) -> &[Symbol] {
        &self.symbols
    }

    /// What the comments at the declaration of one of [`Analysis::symbols`] say, less their marks.
    pub fn doc(&self, symbol: &Symbol) -> Option<String> {
        match self.library_definition(symbol) {
            Some((file, _)) => docs::comment_on(symbol.heading?, file, &tokens(file)),
            None => docs::comment_on(symbol.heading?, self.source(), &self.tokens),
        }
    }

    /// The library file that declares one of [`Analysis::symbols`], and its name there.
    #[doc(hidden)]
    pub fn library_definition(&self, symbol: &Symbol) -> Option<(&'static Source, Span)> {
        symbol.in_library.map(|(number, name)| (&library::file(number).source, name))
    }

    /// The errors and warnings, in the order of the text.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The errors of the lexer and the parser. With none, the tree accounts for every token.
    pub fn syntax_errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.code.starts_with("E01"))
    }
}
