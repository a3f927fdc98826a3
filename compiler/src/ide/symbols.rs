//! The symbols of a file: each declared name, with every place that uses it.

use std::collections::HashMap;

use enkel_bytecode::Storage;
use enkel_source::Span;

use crate::ast::{Block, Name, Place, Procedure, Statement, StatementKind, Tree};
use crate::library;
use crate::resolver::{FindOutside, Meaning, ProcedureId, Unit, Value, ValueId};
use crate::visit::Visitor;

/// Something that a name can stand for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Symbol {
    /// How it is spelt. Empty if a syntax error left the declaration without a name.
    pub name: String,
    /// What it is.
    pub kind: SymbolKind,
    /// Where its value is kept. A procedure has none.
    pub storage: Option<Storage>,
    /// The names of a procedure's parameters.
    pub parameters: Vec<String>,
    /// The procedure that declares it, as an index into the symbols.
    pub owner: Option<usize>,
    /// The name in its declaration. `rval` and the library have none in this file.
    pub definition: Option<Span>,
    /// Its whole declaration; for a procedure, from the heading to the end of the body.
    pub extent: Option<Span>,
    /// Every other occurrence, in order.
    pub uses: Vec<Span>,
    /// Where it can be used, unless an inner declaration hides it.
    pub scope: Span,
    /// The library file that declares it, if one does, and its name there.
    pub(super) in_library: Option<(u8, Span)>,
    /// What a comment about it would stand above or beside, in the file that declares it.
    pub(super) heading: Option<Span>,
}

/// The kinds of [`Symbol`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SymbolKind {
    /// Declared with `const`.
    Constant,
    /// Declared with `array`.
    Array,
    /// Declared with `var`; or `rval`.
    Variable,
    /// Declared in a procedure's heading.
    Parameter,
    /// A procedure of this file.
    Procedure,
    /// A procedure of the standard library.
    LibraryProcedure,
}

impl Symbol {
    /// Whether the name follows `call`. These names are a name space of their own.
    pub fn is_procedure(&self) -> bool {
        matches!(self.kind, SymbolKind::Procedure | SymbolKind::LibraryProcedure)
    }

    fn new(name: &str, kind: SymbolKind, scope: Span) -> Symbol {
        Symbol {
            name: name.to_owned(),
            kind,
            storage: None,
            parameters: Vec::new(),
            owner: None,
            definition: None,
            extent: None,
            uses: Vec::new(),
            scope,
            in_library: None,
            heading: None,
        }
    }

    fn of_procedure(procedure: &Procedure, tree: &Tree, kind: SymbolKind, scope: Span) -> Symbol {
        let spelling = |&name| tree.spelling(name).to_owned();
        Symbol {
            parameters: procedure.parameters.iter().map(spelling).collect(),
            heading: Some(procedure.heading),
            ..Symbol::new(tree.spelling(procedure.name), kind, scope)
        }
    }
}

/// The values, then the procedures, each in the resolver's order; then the library.
pub fn collect(unit: &Unit, outside: FindOutside<'_>) -> Vec<Symbol> {
    let mut collector = Collector {
        unit,
        procedures: unit.tree.procedures(),
        symbols: Vec::new(),
        library: HashMap::new(),
    };
    (0..).zip(&unit.resolution.values).for_each(|(id, value)| collector.value(ValueId(id), value));
    collector.own_procedures();
    collector.library_procedures(outside);
    collector.program();
    collector.symbols
}

struct Collector<'a> {
    unit: &'a Unit,
    procedures: Vec<&'a Procedure>,
    symbols: Vec<Symbol>,
    /// The index of each library procedure's symbol.
    library: HashMap<(u8, ProcedureId), usize>,
}

impl Collector<'_> {
    fn index_of(&self, procedure: ProcedureId) -> usize {
        self.unit.resolution.values.len() + procedure.0 as usize
    }

    /// The text of a procedure, or of the whole file.
    fn extent_of(&self, procedure: Option<ProcedureId>) -> Span {
        match procedure.map(|id| self.procedures[id.0 as usize]) {
            Some(procedure) => procedure.heading.to(self.unit.tree[procedure.block.body].span),
            None => Span::from(0..self.unit.source.text().len()),
        }
    }

    fn value(&mut self, id: ValueId, value: &Value) {
        let heading = value.owner.map(|owner| self.procedures[owner.0 as usize].heading);
        let kind = match value.storage {
            Storage::Constant(_) => SymbolKind::Constant,
            Storage::Array { .. } => SymbolKind::Array,
            _ if heading.is_some_and(|it| value.name.span.end <= it.end) => SymbolKind::Parameter,
            _ => SymbolKind::Variable,
        };
        let definition = (id != ValueId::RVAL).then_some(value.name.span);
        self.symbols.push(Symbol {
            storage: Some(value.storage),
            owner: value.owner.map(|owner| self.index_of(owner)),
            definition,
            extent: definition,
            heading: definition.filter(|_| kind != SymbolKind::Parameter),
            ..Symbol::new(self.unit.tree.spelling(value.name), kind, self.extent_of(value.owner))
        });
    }

    fn own_procedures(&mut self) {
        for (id, procedure) in (0..).map(ProcedureId).zip(&self.procedures) {
            let parent = self.unit.resolution[id].parent;
            let scope = self.extent_of(parent);
            self.symbols.push(Symbol {
                owner: parent.map(|parent| self.index_of(parent)),
                definition: Some(procedure.name.span),
                extent: Some(self.extent_of(Some(id))),
                ..Symbol::of_procedure(procedure, &self.unit.tree, SymbolKind::Procedure, scope)
            });
        }
    }

    /// Adds those that the file can call, unless it has its own of that name.
    fn library_procedures(&mut self, outside: FindOutside<'_>) {
        let (own, scope) = (&self.unit.tree, self.extent_of(None));
        for file in 0..enkel_stdlib::FILES.len() as u8 {
            let tree = &library::file(file).tree;
            for (id, procedure) in (0..).map(ProcedureId).zip(tree.procedures()) {
                let name = tree.spelling(procedure.name);
                if outside(name).is_some()
                    && self.procedures.iter().all(|it| own.spelling(it.name) != name)
                {
                    self.library.insert((file, id), self.symbols.len());
                    self.symbols.push(Symbol {
                        in_library: Some((file, procedure.name.span)),
                        ..Symbol::of_procedure(procedure, tree, SymbolKind::LibraryProcedure, scope)
                    });
                }
            }
        }
    }

    fn symbol_of(&mut self, name: Name) -> Option<&mut Symbol> {
        let index = match self.unit.resolution.meaning(name) {
            Meaning::Value(id) => id.0 as usize,
            Meaning::Procedure(id) => self.index_of(id),
            Meaning::Library(file, id) => *self.library.get(&(file, id))?,
            _ => return None,
        };
        self.symbols.get_mut(index)
    }

    fn add_use(&mut self, name: Name) {
        if let Some(symbol) = self.symbol_of(name) {
            symbol.uses.push(name.span);
        }
    }

    fn extend(&mut self, name: Name, through: Span) {
        if let Some(symbol) = self.symbol_of(name) {
            symbol.extent = Some(name.span.to(through));
            symbol.heading = symbol.extent;
        }
    }
}

impl<'a> Visitor<'a> for Collector<'a> {
    fn tree(&self) -> &'a Tree {
        &self.unit.tree
    }

    fn block(&mut self, block: &Block) {
        block.constants.iter().for_each(|constant| self.extend(constant.name, constant.value_span));
        for array in &block.arrays {
            self.extend(array.name, self.unit.tree[array.size].span);
            self.expression(array.size);
        }
        block.walk(self);
    }

    fn statement(&mut self, statement: &Statement) {
        if let StatementKind::Call { name, .. } = statement.kind {
            self.add_use(name);
        }
        statement.walk(self);
    }

    fn place(&mut self, place: Place) {
        self.add_use(place.name);
        place.walk(self);
    }
}
