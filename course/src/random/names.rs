//! Random names.

use super::chance::Chance;
use super::declarations::Generator;
use super::settings::{PROCEDURES, SCOPES};
use super::tree::BlockId;

/// So few that inner declarations often hide outer ones.
#[rustfmt::skip]
const NAMES: [&str; 16] = [
    "a", "b", "c", "n", "x", "y", "A", "B", "sum", "is_it", "x2", "Begin", "år", "π", "数", "число",
];

/// Names that a student's compiler may take for a keyword, a label, a mnemonic or each other.
#[rustfmt::skip]
const TRICKY_NAMES: [&str; 56] = [
    "a", "A", "b", "B", "n", "N", "x", "X", "x1", "x10", "x_1", "sum", "Sum", "total", "totals",
    "iffy", "done", "dot", "ending", "end_", "end1", "printer", "order", "android", "is_it",
    "variable", "constant", "caller", "elsewhere", "whiled", "xor2", "Begin", "END", "If",
    "START", "L0", "L1", "L2", "L_3", "ADD", "SET", "JMP", "RET", "HALT", "main", "top",
    "name", "number", "eof", "not", "odd", "for", "int", "None", "rval2",
    "a_name_that_is_longer_than_thirty_two_letters",
];

impl Generator<'_> {
    /// A name that nothing else in the program has.
    pub fn unique_name(&self, stem: &str) -> String {
        format!("{stem}{}", self.program.symbols.len())
    }

    /// A name that the current block may declare.
    pub fn new_name(&mut self) -> String {
        let name = if self.is_for_course() { self.tricky_name() } else { self.pick(&NAMES).into() };
        if self.is_taken(&name) { self.unique_name("v") } else { name }
    }

    /// A name that no other procedure has.
    pub fn procedure_name(&mut self) -> String {
        let plain = format!("p{}", self.program.blocks.len());
        if !self.is_for_course() {
            return plain;
        }
        let name = self.pick(&TRICKY_NAMES);
        let taken = self.program.blocks.iter().any(|block| block.name == name);
        if taken { plain } else { name.to_owned() }
    }

    fn tricky_name(&mut self) -> String {
        let earlier = self.program.symbols.len() - 1;
        if earlier > 0 && self.one_in(2) && self.has(PROCEDURES) {
            // Any but `rval`, to hide it or to be its namesake in another procedure.
            return self.program.symbols[1 + self.rng.below(earlier)].name.clone();
        }
        self.pick(&TRICKY_NAMES).to_owned()
    }

    fn is_taken(&self, name: &str) -> bool {
        let declares = |block: BlockId| {
            self.declared_in(block).any(|symbol| self.program.symbols[symbol].name == name)
        };
        if self.has(SCOPES) {
            declares(self.block)
        } else {
            self.program.enclosing(self.block).any(declares)
        }
    }
}
