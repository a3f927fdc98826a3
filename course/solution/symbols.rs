//! The symbol table: a stack of scopes, which also hands out globals, locals and array cells.

use std::collections::{BTreeMap, HashMap};

use crate::error::{Checked, CompileError};
use crate::tree::{Array, Constant, Name};
use crate::value::{Variable, RVAL};

const ARRAY_MEMORY_CELLS: i32 = 67_108_864;

#[derive(Clone, Copy, Debug)]
pub enum Symbol {
    Constant(i32),
    Array { base: i32 },
    Variable(Variable),
}

/// The locals of one procedure.
#[derive(Clone, Default)]
pub struct Frame {
    pub local_count: usize,
    /// For each local that is captured, the global that stands in for it.
    pub captures: BTreeMap<usize, Variable>,
}

#[derive(Default)]
struct Scope {
    symbols: HashMap<String, Symbol>,
    frame: Frame,
}

pub struct SymbolTable {
    /// The program's scope is first, and the innermost last.
    scopes: Vec<Scope>,
    global_count: usize,
    next_address: i32,
}

impl SymbolTable {
    pub fn new() -> Self {
        let mut program = Scope::default();
        program.symbols.insert("rval".to_string(), Symbol::Variable(RVAL));
        Self { scopes: vec![program], global_count: 1, next_address: 0 }
    }

    pub fn open_scope(&mut self) {
        self.scopes.push(Scope::default());
    }

    pub fn close_scope(&mut self) {
        self.scopes.pop();
    }

    pub fn frame(&mut self) -> &mut Frame {
        &mut self.innermost().frame
    }

    pub fn global_count(&self) -> usize {
        self.global_count
    }

    pub fn declare_constant(&mut self, constant: &Constant) -> Checked<()> {
        self.declare(&constant.name, Symbol::Constant(constant.value))
    }

    pub fn declare_array(&mut self, array: &Array) -> Checked<()> {
        self.declare(&array.name, Symbol::Array { base: self.next_address })?;
        if array.size == 0 {
            return Err(CompileError::new(array.size_line, "an array needs at least one cell"));
        }
        if array.size > ARRAY_MEMORY_CELLS - self.next_address {
            return Err(CompileError::new(array.size_line, "this array does not fit in memory"));
        }
        self.next_address += array.size;
        Ok(())
    }

    pub fn declare_variable(&mut self, name: &Name) -> Checked<()> {
        let variable = if self.scopes.len() == 1 { self.new_global() } else { self.new_local() };
        self.declare(name, Symbol::Variable(variable))
    }

    /// Finds the nearest declaration. If that is another procedure's local, it is now captured.
    pub fn look_up(&mut self, name: &Name) -> Checked<Symbol> {
        let declares = |scope: &Scope| scope.symbols.contains_key(&name.text);
        let Some(depth) = self.scopes.iter().rposition(declares) else {
            return Err(CompileError::new(name.line, format!("'{}' is not declared", name.text)));
        };
        match self.scopes[depth].symbols[&name.text] {
            Symbol::Variable(Variable::Local(local)) if depth + 1 < self.scopes.len() => {
                Ok(self.capture(name, depth, local))
            }
            symbol => Ok(symbol),
        }
    }

    fn capture(&mut self, name: &Name, depth: usize, local: usize) -> Symbol {
        let global = self.new_global();
        let owner = &mut self.scopes[depth];
        owner.frame.captures.insert(local, global);
        owner.symbols.insert(name.text.clone(), Symbol::Variable(global));
        Symbol::Variable(global)
    }

    fn declare(&mut self, name: &Name, symbol: Symbol) -> Checked<()> {
        if self.innermost().symbols.insert(name.text.clone(), symbol).is_some() {
            let message = format!("'{}' is already declared", name.text);
            return Err(CompileError::new(name.line, message));
        }
        Ok(())
    }

    fn new_global(&mut self) -> Variable {
        self.global_count += 1;
        Variable::Global(self.global_count - 1)
    }

    fn new_local(&mut self) -> Variable {
        let frame = self.frame();
        frame.local_count += 1;
        Variable::Local(frame.local_count - 1)
    }

    fn innermost(&mut self) -> &mut Scope {
        self.scopes.last_mut().expect("the program's scope is never closed")
    }
}
