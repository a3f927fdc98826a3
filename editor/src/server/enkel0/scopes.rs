//! Scopes: what a name would mean at any place in the text.
//!
//! The resolver answers that only for the names in the tree. An editor also asks about the name
//! that is being typed, and about those that a syntax error made the parser skip.

use std::collections::HashMap;
use std::iter::successors;

use enkel_compiler::analysis::{Analysis, Symbol, SymbolKind};

/// A symbol's index in [`Analysis::symbols`].
pub(super) type SymbolId = usize;

/// Procedures have names of their own, which only follow `call` and `procedure`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum NameSpace {
    Values,
    Procedures,
}

impl NameSpace {
    pub(super) fn of(symbol: &Symbol) -> NameSpace {
        if symbol.is_procedure() { NameSpace::Procedures } else { NameSpace::Values }
    }

    /// Where the name after this token is looked for.
    pub(super) fn after(token: &str) -> NameSpace {
        if matches!(token, "call" | "procedure") {
            NameSpace::Procedures
        } else {
            NameSpace::Values
        }
    }
}

pub(super) struct Scopes<'a> {
    symbols: &'a [Symbol],
    /// The file's own, in the order of the text.
    procedures: Vec<SymbolId>,
    /// By owner, name space and name.
    declared: HashMap<(Option<SymbolId>, NameSpace, &'a str), SymbolId>,
}

impl<'a> Scopes<'a> {
    pub(super) fn new(analysis: &'a Analysis) -> Scopes<'a> {
        let symbols = analysis.symbols();
        let key = |symbol: &'a Symbol| (symbol.owner, NameSpace::of(symbol), symbol.name.as_str());
        let is_procedure = |&id: &SymbolId| symbols[id].kind == SymbolKind::Procedure;
        Scopes {
            symbols,
            procedures: (0..symbols.len()).filter(is_procedure).collect(),
            declared: symbols.iter().map(key).zip(0..).collect(),
        }
    }

    pub(super) fn look_up(&self, name: &str, space: NameSpace, offset: u32) -> Option<SymbolId> {
        let mut owners = self.procedures_around(offset).map(Some).chain([None]);
        owners.find_map(|owner| self.declared.get(&(owner, space, name)).copied())
    }

    /// Everything that a name can stand for at `offset`.
    pub(super) fn visible(
        &self,
        space: NameSpace,
        offset: u32,
    ) -> impl Iterator<Item = &'a Symbol> {
        let is_visible = move |&(id, symbol): &(SymbolId, &Symbol)| {
            !symbol.name.is_empty()
                && symbol.scope.start <= offset
                && offset <= symbol.scope.end
                && self.look_up(&symbol.name, space, offset) == Some(id)
        };
        self.symbols.iter().enumerate().filter(is_visible).map(|(_, symbol)| symbol)
    }

    /// From the innermost outwards.
    fn procedures_around(&self, offset: u32) -> impl Iterator<Item = SymbolId> {
        let extent = |id: SymbolId| self.symbols[id].extent.unwrap_or_default();
        let begun = self.procedures.partition_point(|&id| extent(id).start <= offset);
        successors(self.procedures[..begun].last().copied(), |&id| self.symbols[id].owner)
            .skip_while(move |&id| extent(id).end < offset)
    }
}
