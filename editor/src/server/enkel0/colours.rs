//! The colour of a token, by its class and by what a name stands for.

use enkel_compiler::analysis::{Symbol, SymbolKind, Token, TokenClass};

use super::Enkel0;
use crate::server::language::{Class, Colour};

pub(super) fn colour(file: &Enkel0, token: &Token) -> Option<Colour> {
    let symbol = token.symbol.map(|id| &file.analysis.symbols()[id]);
    let is = |kind| symbol.is_some_and(|symbol| symbol.kind == kind);
    let class = match token.class {
        TokenClass::Keyword => Class::Keyword,
        TokenClass::Name if symbol.is_some_and(Symbol::is_procedure) => Class::Function,
        TokenClass::Name if is(SymbolKind::Parameter) => Class::Parameter,
        TokenClass::Name => Class::Variable,
        TokenClass::Number => Class::Number,
        TokenClass::Char | TokenClass::String => Class::String,
        TokenClass::Sign if !"()[],;:.".contains(file.text(token)) => Class::Operator,
        TokenClass::Comment => Class::Comment,
        _ => return None,
    };
    Some(Colour {
        span: token.span,
        class,
        is_declaration: symbol.is_some_and(|symbol| symbol.definition == Some(token.span)),
        is_constant: is(SymbolKind::Constant),
        is_built_in: symbol.is_some_and(|symbol| symbol.definition.is_none()),
    })
}
