//! The resolver: ties each name to its declaration, and gives each value a place in memory.
//!
//! This is semantic analysis. With one type of value, there are no types to check.

mod resolution;

use enkel_bytecode::{Memory, Storage};
use enkel_source::Span;

pub use self::resolution::{Meaning, ProcedureId, Resolution, Signature, Unit, Value, ValueId};
use crate::ast::{
    Array, Block, Expression, ExpressionKind, Name, Place, Procedure, Statement, StatementKind,
    Tree,
};
use crate::lexer::Symbol;
use crate::visit::{Visitor, with_stack};

/// Looks for a procedure that the file does not declare. Gives it with its number of parameters.
pub type FindOutside<'a> = &'a dyn Fn(&str) -> Option<(Meaning, usize)>;

/// What the resolver can find wrong.
#[derive(Debug)]
pub enum SemanticError {
    /// No constant, array or variable has this name `within` this procedure.
    UnknownValue { name: Name, within: Option<ProcedureId> },
    /// No procedure has this name.
    UnknownProcedure { name: Name, arguments: usize },
    /// The name is taken in the same scope.
    DeclaredTwice { name: Name, first: Name },
    /// A constant or a whole array stands before `is`.
    NotAssignable { name: Name, value: ValueId },
    /// A call gives too many or too few arguments.
    ArgumentCount { name: Name, arguments: usize },
    /// A procedure is called from outside the `holder` that it is nested in.
    NestedElsewhere { name: Name, holder: ProcedureId },
    /// An array's size is a variable or an array.
    SizeNotConstant { name: Name, value: ValueId },
    /// An array's size is 0 or less.
    SizeBelowOne { at: Span, size: i32 },
    /// The arrays do not fit in memory.
    OutOfCells { at: Span, needed: u32 },
}

/// Finds what each name in `tree` means, and which names are misused.
pub fn resolve(tree: &Tree, outside: FindOutside<'_>) -> (Resolution, Vec<SemanticError>) {
    let mut resolver = Resolver::new(tree, outside);
    // Procedures call each other in any order, so all are declared before any body is read.
    with_stack(tree.nodes.depth, || resolver.declare_procedures(&tree.block, None));
    resolver.program();
    (resolver.found, resolver.errors)
}

struct Resolver<'a> {
    tree: &'a Tree,
    outside: FindOutside<'a>,
    found: Resolution,
    errors: Vec<SemanticError>,
    /// The symbol table: for each symbol, the value that it names at this point of the program.
    visible: Vec<Option<ValueId>>,
    /// What each declaration in an open procedure hides, to bring back when the procedure ends.
    hidden: Vec<(Symbol, Option<ValueId>)>,
    /// For each symbol, the procedure that it names. These names are unique in a program.
    procedures: Vec<Option<ProcedureId>>,
    /// For each procedure, whether this point of the program is within it.
    open: Vec<bool>,
    /// The innermost open procedure.
    current: Option<ProcedureId>,
    /// How many locals it has so far.
    locals: u32,
}

impl<'a> Resolver<'a> {
    fn new(tree: &'a Tree, outside: FindOutside<'a>) -> Self {
        let name = Name { symbol: Symbol::RVAL, id: u32::MAX, span: Span::default() };
        let found = Resolution {
            meanings: vec![Meaning::Unknown; tree.nodes.name_count as usize],
            values: vec![Value { name, owner: None, storage: Storage::Global(0) }],
            procedures: Vec::new(),
            globals: 1,
            array_cells: 0,
        };
        let mut visible = vec![None; tree.symbols.count()];
        visible[Symbol::RVAL.index()] = Some(ValueId::RVAL);
        Resolver {
            tree,
            outside,
            found,
            errors: Vec::new(),
            visible,
            hidden: Vec::new(),
            procedures: vec![None; tree.symbols.count()],
            open: Vec::new(),
            current: None,
            locals: 0,
        }
    }

    fn bind(&mut self, name: Name, meaning: Meaning) {
        self.found.meanings[name.id as usize] = meaning;
    }

    fn declare_procedures(&mut self, block: &Block, parent: Option<ProcedureId>) {
        for Procedure { name, parameters, block, .. } in &block.procedures {
            let (name, id) = (*name, ProcedureId(self.found.procedures.len() as u32));
            self.found.procedures.push(Signature {
                name,
                parent,
                parameters: parameters.len(),
                is_called: false,
            });
            self.open.push(false);
            self.bind(name, Meaning::Procedure(id));
            match self.procedures[name.symbol.index()] {
                None => self.procedures[name.symbol.index()] = Some(id),
                Some(first) => self.declared_twice(name, self.found[first].name),
            }
            self.declare_procedures(block, Some(id));
        }
    }

    fn declare(&mut self, name: Name, storage: Storage) {
        let id = ValueId(self.found.values.len() as u32);
        self.found.values.push(Value { name, owner: self.current, storage });
        self.bind(name, Meaning::Value(id));
        let previous = self.visible[name.symbol.index()].replace(id);
        self.hidden.push((name.symbol, previous));
        if let Some(first) = previous
            && self.found[first].owner == self.current
        {
            self.declared_twice(name, self.found[first].name);
        }
    }

    fn declared_twice(&mut self, name: Name, first: Name) {
        self.errors.push(SemanticError::DeclaredTwice { name, first });
    }

    fn declare_variable(&mut self, name: Name) {
        let storage = match self.current {
            Some(_) => Storage::Local(take(&mut self.locals, 1)),
            None => Storage::Global(take(&mut self.found.globals, 1)),
        };
        self.declare(name, storage);
    }

    fn declare_array(&mut self, array: &Array) {
        let length = match self.length_of(array) {
            Ok(length) => length,
            Err(error) => {
                self.errors.push(error);
                0
            }
        };
        let address = take(&mut self.found.array_cells, length);
        self.declare(array.name, Storage::Array { address, length });
    }

    fn length_of(&mut self, array: &Array) -> Result<u32, SemanticError> {
        let Expression { kind, span: at } = self.tree[array.size];
        let size = match kind {
            ExpressionKind::Number(size) => size,
            ExpressionKind::Place(Place { name, .. }) => match self.look_up(name) {
                Some(value) => match self.found[value].storage {
                    Storage::Constant(size) => size,
                    _ => return Err(SemanticError::SizeNotConstant { name, value }),
                },
                None => 1,
            },
            _ => 1,
        };
        let taken = self.found.array_cells;
        match u32::try_from(size) {
            Ok(0) | Err(_) => Err(SemanticError::SizeBelowOne { at, size }),
            Ok(size) if taken + size > Memory::MAX_CELLS => {
                Err(SemanticError::OutOfCells { at, needed: taken + size })
            }
            Ok(size) => Ok(size),
        }
    }

    /// Resolves a use of a constant, an array or a variable.
    fn look_up(&mut self, name: Name) -> Option<ValueId> {
        let Some(id) = self.visible[name.symbol.index()] else {
            self.errors.push(SemanticError::UnknownValue { name, within: self.current });
            return None;
        };
        self.bind(name, Meaning::Value(id));
        // A call cannot reach another call's locals, so a variable that a nested procedure uses
        // moves to a global. Its owner's local then keeps the value for the call before.
        let value = &mut self.found.values[id.0 as usize];
        if let Storage::Local(saved_in) = value.storage
            && value.owner != self.current
        {
            value.storage =
                Storage::Captured { global: take(&mut self.found.globals, 1), saved_in };
        }
        Some(id)
    }

    fn call(&mut self, name: Name, arguments: usize) {
        let own = self.procedures[name.symbol.index()];
        let callee = match own {
            Some(id) => Some((Meaning::Procedure(id), self.found[id].parameters)),
            None => (self.outside)(self.tree.spelling(name)),
        };
        let Some((meaning, parameters)) = callee else {
            self.errors.push(SemanticError::UnknownProcedure { name, arguments });
            return;
        };
        self.bind(name, meaning);
        if let Some(ProcedureId(id)) = own
            && !self.open[id as usize]
        {
            self.found.procedures[id as usize].is_called = true;
        }
        if arguments != parameters {
            self.errors.push(SemanticError::ArgumentCount { name, arguments });
        } else if let Some(id) = own
            && let Some(holder) = self.found[id].parent
            && !self.open[holder.0 as usize]
        {
            self.errors.push(SemanticError::NestedElsewhere { name, holder });
        }
    }
}

impl<'a> Visitor<'a> for Resolver<'a> {
    fn tree(&self) -> &'a Tree {
        self.tree
    }

    fn block(&mut self, block: &Block) {
        for constant in &block.constants {
            self.declare(constant.name, Storage::Constant(constant.value));
        }
        for array in &block.arrays {
            self.declare_array(array);
        }
        for &name in &block.variables {
            self.declare_variable(name);
        }
        block.walk(self);
    }

    fn procedure(&mut self, procedure: &Procedure) {
        let id = self.found.id_of(procedure);
        let (outer, outer_names) = (self.current.replace(id), self.hidden.len());
        self.open[id.0 as usize] = true;
        self.locals = 0;
        for &name in &procedure.parameters {
            self.declare_variable(name);
        }
        self.block(&procedure.block);
        for (symbol, previous) in self.hidden.drain(outer_names..).rev() {
            self.visible[symbol.index()] = previous;
        }
        self.open[id.0 as usize] = false;
        self.current = outer;
    }

    fn statement(&mut self, statement: &Statement) {
        if let StatementKind::Call { name, arguments } = statement.kind {
            self.call(name, self.tree[arguments].len());
        }
        statement.walk(self);
    }

    fn target(&mut self, place: Place) {
        if let Some(value) = self.look_up(place.name)
            && place.index.is_none()
            && matches!(self.found[value].storage, Storage::Constant(_) | Storage::Array { .. })
        {
            self.errors.push(SemanticError::NotAssignable { name: place.name, value });
        }
        place.walk(self);
    }

    fn place(&mut self, place: Place) {
        self.look_up(place.name);
        place.walk(self);
    }
}

/// Takes `count` cells of a memory of which `taken` are in use, and gives the first.
fn take(taken: &mut u32, count: u32) -> u32 {
    *taken += count;
    *taken - count
}
