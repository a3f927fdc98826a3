//! The generator itself, and its first step: every declaration of a program.

use std::collections::HashSet;

use fastrand::Rng;

use super::chance::Chance;
use super::settings::{ARRAYS, PROCEDURES, Settings, VARIABLES};
use super::tree::{Block, BlockId, Kind, MAIN, Program, RVAL, Symbol, SymbolId};

/// Every array and string has this many cells, so a pointer can always be indexed below it.
pub const SHORTEST: i32 = 4;

/// What the generator may do with a name, so that loops end and indexes stay in range.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// A variable that may be given any value.
    Number,
    /// A constant, a loop's counter or a recursion's depth.
    ReadOnly,
    /// A variable that stays in `0..SHORTEST`.
    Index,
    /// A variable that holds the address of an array or a string. The language does not say where
    /// strings lie, so it is never used as a number.
    Pointer,
    Array,
}

pub struct Generator<'a> {
    pub rng: Rng,
    pub settings: &'a Settings,
    pub program: Program,
    /// The role of each symbol.
    pub roles: Vec<Role>,
    /// The block whose statements are being made.
    pub block: BlockId,
    /// The names that it can see.
    pub visible: Vec<SymbolId>,
    /// The counter of each open loop, and a bound that it stays below.
    pub loops: Vec<(SymbolId, i32)>,
    /// Whether this program takes risks. Most do not, so that most run to their end.
    pub reckless: bool,
}

impl<'a> Generator<'a> {
    pub fn new(mut rng: Rng, settings: &'a Settings) -> Generator<'a> {
        let reckless = settings.faults && rng.u8(0..4) == 0;
        let (program, roles, visible, loops) = Default::default();
        Generator { rng, settings, program, roles, block: MAIN, visible, loops, reckless }
    }

    pub fn program(mut self) -> Program {
        self.program.blocks.push(Block::default());
        assert_eq!(self.variable("rval".to_owned(), Role::Number), RVAL);
        if self.has(ARRAYS) {
            self.declare_array();
        }
        if self.has(VARIABLES) {
            self.declare_names();
        }
        let fewest = usize::from(self.is_for_course() && self.has(PROCEDURES));
        for _ in 0..fewest + self.rng.below(self.settings.most_procedures + 1 - fewest) {
            self.declare_procedure();
        }
        for block in 0..self.program.blocks.len() {
            self.enter(block);
            self.program.blocks[block].body = self.body();
        }
        if self.is_for_course() {
            // Calls mostly go to procedures that were made later. Let them go up the text too.
            self.program.blocks.iter_mut().for_each(|block| self.rng.mix(&mut block.procedures));
        }
        self.program
    }

    pub fn is_for_course(&self) -> bool {
        self.settings.chapter.is_some()
    }

    /// Whether the program may use what this chapter brings.
    pub fn has(&self, chapter: u8) -> bool {
        self.settings.chapter.is_none_or(|own| own >= chapter)
    }

    pub fn one_in(&mut self, times: u32) -> bool {
        self.rng.one_in(times)
    }

    /// Like `one_in`, for something that `--strict` refuses.
    pub fn extension(&mut self, times: u32) -> bool {
        !self.settings.strict && self.one_in(times)
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.below(choices.len())]
    }

    /// A visible name with one of these roles.
    pub fn name_with(&mut self, roles: &[Role]) -> Option<SymbolId> {
        let fitting = self.visible.iter().filter(|&&symbol| roles.contains(&self.roles[symbol]));
        self.rng.one_of(fitting.copied())
    }

    /// The parameter that counts down the recursion of `block`, if it is recursive.
    pub fn depth_of(&self, block: BlockId) -> Option<SymbolId> {
        let Block { variables, parameters, .. } = &self.program.blocks[block];
        variables[..*parameters].iter().copied().find(|&one| self.roles[one] == Role::ReadOnly)
    }

    /// Declares a variable in the current block.
    pub fn variable(&mut self, name: String, role: Role) -> SymbolId {
        let slot = self.program.blocks[self.block].variables.len();
        let symbol = self.symbol(name, Kind::Variable { block: self.block, slot }, role);
        self.program.blocks[self.block].variables.push(symbol);
        symbol
    }

    fn symbol(&mut self, name: String, kind: Kind, role: Role) -> SymbolId {
        self.program.symbols.push(Symbol { name, kind });
        self.roles.push(role);
        self.program.symbols.len() - 1
    }

    pub fn declared_in(&self, block: BlockId) -> impl Iterator<Item = SymbolId> + '_ {
        let Block { constants, arrays, variables, .. } = &self.program.blocks[block];
        constants.iter().chain(arrays).chain(variables).copied()
    }

    fn enter(&mut self, block: BlockId) {
        let mut names = HashSet::new();
        let declared = self.program.enclosing(block).flat_map(|outer| self.declared_in(outer));
        self.visible =
            declared.filter(|&one| names.insert(&self.program.symbols[one].name)).collect();
        if !self.has(PROCEDURES) {
            self.visible.retain(|&symbol| symbol != RVAL);
        }
        self.block = block;
    }

    fn declare_procedure(&mut self) {
        let block = self.program.blocks.len();
        let nested = self.settings.nested_procedures && self.one_in(2);
        let parent = if nested { block / 2 + self.rng.below(block.div_ceil(2)) } else { MAIN };
        let name = self.procedure_name();
        self.program.blocks.push(Block { name, parent: Some(parent), ..Block::default() });
        self.program.blocks[parent].procedures.push(block);
        self.block = block;

        if self.one_in(2) {
            self.variable(self.unique_name("depth"), Role::ReadOnly);
        }
        let parameters = self.pick(&[0, 1, 1, 2, 2, 3, if self.is_for_course() { 5 } else { 9 }]);
        self.declare_variables(parameters);
        self.program.blocks[block].parameters = self.program.blocks[block].variables.len();
        self.declare_names();
    }

    fn declare_names(&mut self) {
        let (arrays, variables) = match (self.block, self.is_for_course()) {
            (MAIN, false) => (3, 3..=8),
            (MAIN, true) => (if self.has(ARRAYS) { 2 } else { 0 }, 1..=3),
            (_, false) => (1, 0..=4),
            (_, true) => (u8::from(self.one_in(2)), 0..=3),
        };
        if self.block == MAIN && self.is_for_course() {
            // Without `rval`, there might be nothing to assign to.
            let name = self.new_name();
            self.variable(name, Role::Number);
        }
        for _ in 0..self.rng.u8(0..=2) {
            // No literal is as large as the lowest number, and `--strict` takes no sign.
            let value = self.value().max(-i32::MAX);
            self.declare_constant(if self.settings.strict { value.abs() } else { value });
        }
        for _ in 0..self.rng.u8(0..=arrays) {
            self.declare_array();
        }
        let variables = self.rng.u8(variables);
        self.declare_variables(variables);
    }

    fn declare_variables(&mut self, count: u8) {
        for _ in 0..count {
            let role = match self.rng.u8(0..6) {
                0 if self.has(ARRAYS) => Role::Index,
                1 if self.has(ARRAYS) => Role::Pointer,
                _ => Role::Number,
            };
            let name = self.new_name();
            self.variable(name, role);
        }
    }

    fn declare_constant(&mut self, value: i32) -> SymbolId {
        let name = self.new_name();
        let constant = self.symbol(name, Kind::Constant(value), Role::ReadOnly);
        self.program.blocks[self.block].constants.push(constant);
        constant
    }

    fn declare_array(&mut self) {
        let length = self.rng.i32(SHORTEST..=self.settings.longest_array);
        let length_name = self.extension(4).then(|| self.declare_constant(length));
        let name = self.new_name();
        let array = self.symbol(name, Kind::Array { length, length_name }, Role::Array);
        self.program.blocks[self.block].arrays.push(array);
    }
}
