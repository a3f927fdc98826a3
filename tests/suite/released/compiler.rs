//! What `enkel-compiler` has released.

use std::fmt::Debug;

use enkel_bytecode::{Program, Storage};
use enkel_compiler::analysis::{
    Analysis, Node, NodeKind, Symbol, SymbolKind, Token, TokenClass, keywords,
};
use enkel_compiler::{
    Compilation, Options, Part, Target, Translation, compile, show_tokens, show_tree, translate,
};
use enkel_source::{Diagnostic, Source, Span};

fn _analysis() {
    implements!(Analysis: Send + Sync);
    let _: fn(&Source) -> Analysis = Analysis::new;
    let _: fn(&Analysis) -> &Source = Analysis::source;
    let _: fn(&Analysis) -> &[Token] = Analysis::tokens;
    let _: fn(&Analysis) -> Vec<Node> = Analysis::tree;
    let _: fn(&Analysis) -> Vec<Node> = Analysis::skeleton;
    let _: fn(&Analysis) -> &[Symbol] = Analysis::symbols;
    let _: fn(&Analysis, &Symbol) -> Option<String> = Analysis::doc;
    let _: fn(&Analysis) -> &[Diagnostic] = Analysis::diagnostics;
    fn _syntax_errors(it: &Analysis) -> impl Iterator<Item = &Diagnostic> {
        Analysis::syntax_errors(it)
    }
}

fn _compilation() {
    implements!(Compilation: Clone + Debug + Send + Sync);
    let _: fn(Compilation) -> Option<Program> = |it| it.program;
    let _: fn(Compilation) -> Vec<Diagnostic> = |it| it.diagnostics;
    let _: fn(Compilation) -> Option<String> = |it| it.passes;
}

fn _node() {
    implements!(Node: Clone + Debug + Eq + Send + Sync);
    let _: fn(Node) -> NodeKind = |it| it.kind;
    let _: fn(Node) -> String = |it| it.label;
    let _: fn(Node) -> Span = |it| it.span;
    let _: fn(Node) -> usize = |it| it.depth;
}

fn _node_kind() {
    implements!(NodeKind: Copy + Debug + Eq + Send + Sync);
    let _ = |it: NodeKind| {
        matches!(
            it,
            NodeKind::Program
                | NodeKind::Declaration
                | NodeKind::Procedure
                | NodeKind::Begin
                | NodeKind::If
                | NodeKind::ElseIf
                | NodeKind::Else
                | NodeKind::While
                | NodeKind::DoWhile
                | NodeKind::Simple
                | NodeKind::Expression
        )
    };
}

fn _options() {
    implements!(Options: Clone + Debug + Default + Send + Sync);
    let _: fn(Options) -> bool = |it| it.strict;
    let _: fn(Options) -> bool = |it| it.check_bounds;
    let _: fn(Options) -> bool = |it| it.optimise;
    let _: fn(Options) -> bool = |it| it.show_passes;
}

fn _part() {
    implements!(Part: Clone + Debug + Default + Eq + Send + Sync);
    let _: fn(Part) -> Option<usize> = |it| it.address;
    let _: fn(Part) -> String = |it| it.text;
    let _: fn(Part) -> String = |it| it.note;
    let _: fn(Part) -> Option<Span> = |it| it.span;
}

fn _symbol() {
    implements!(Symbol: Clone + Debug + Eq + Send + Sync);
    let _: fn(Symbol) -> String = |it| it.name;
    let _: fn(Symbol) -> SymbolKind = |it| it.kind;
    let _: fn(Symbol) -> Option<Storage> = |it| it.storage;
    let _: fn(Symbol) -> Vec<String> = |it| it.parameters;
    let _: fn(Symbol) -> Option<usize> = |it| it.owner;
    let _: fn(Symbol) -> Option<Span> = |it| it.definition;
    let _: fn(Symbol) -> Option<Span> = |it| it.extent;
    let _: fn(Symbol) -> Vec<Span> = |it| it.uses;
    let _: fn(Symbol) -> Span = |it| it.scope;
    let _: fn(&Symbol) -> bool = Symbol::is_procedure;
}

fn _symbol_kind() {
    implements!(SymbolKind: Copy + Debug + Eq + Send + Sync);
    let _ = |it: SymbolKind| {
        matches!(
            it,
            SymbolKind::Constant
                | SymbolKind::Array
                | SymbolKind::Variable
                | SymbolKind::Parameter
                | SymbolKind::Procedure
                | SymbolKind::LibraryProcedure
        )
    };
}

fn _target() {
    implements!(Target: Copy + Debug + Eq + Send + Sync);
    let _ = |it: Target| matches!(it, Target::Ewvm | Target::Lscvm | Target::Wheel);
    let _: &[Target] = Target::ALL;
    let _: fn(&str) -> Option<Target> = Target::named;
    let _: fn(Target) -> &'static str = Target::name;
    let _: fn(Target) -> &'static str = Target::title;
    let _: fn(Target) -> &'static str = Target::extension;
}

fn _token() {
    implements!(Token: Copy + Debug + Eq + Send + Sync);
    let _: fn(Token) -> TokenClass = |it| it.class;
    let _: fn(Token) -> Span = |it| it.span;
    let _: fn(Token) -> Option<usize> = |it| it.symbol;
}

fn _token_class() {
    implements!(TokenClass: Copy + Debug + Eq + Send + Sync);
    let _ = |it: TokenClass| {
        matches!(
            it,
            TokenClass::Keyword
                | TokenClass::Name
                | TokenClass::Number
                | TokenClass::Char
                | TokenClass::String
                | TokenClass::Sign
                | TokenClass::Comment
                | TokenClass::Invalid
        )
    };
    let _: fn(TokenClass) -> &'static str = TokenClass::name;
}

fn _translation() {
    implements!(Translation: Clone + Debug + Send + Sync);
    let _: fn(Translation) -> Vec<u8> = |it| it.file;
    let _: fn(Translation) -> String = |it| it.listing;
    let _: fn(Translation) -> Vec<Part> = |it| it.parts;
    let _: fn(Translation) -> Option<Source> = |it| it.source;
    let _: fn(Translation) -> Vec<Diagnostic> = |it| it.warnings;
    fn _origins(it: &Translation) -> impl Iterator<Item = (usize, Option<Span>)> {
        Translation::origins(it)
    }
}

fn _top_level() {
    let _: fn(&Source, &Options) -> Compilation = compile;
    fn _keywords() -> impl Iterator<Item = &'static str> {
        keywords()
    }
    let _: fn(&Source) -> Result<String, Vec<Diagnostic>> = show_tokens;
    let _: fn(&Source) -> Result<String, Vec<Diagnostic>> = show_tree;
    let _: fn(&Program, Target) -> Result<Translation, Box<Diagnostic>> = translate;
}

fn _guess() {
    let _: fn(Options) -> bool = |it| it.guess;
}
