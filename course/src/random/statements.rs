//! Random statements, for the current block.

use super::chance::Chance;
use super::declarations::{Generator, Role};
use super::settings::{ARRAYS, DECISIONS, LOOPS, PROCEDURES, VARIABLES};
use super::tree::Expression::{self, Name};
use super::tree::Statement::{self, Assign, Begin, If, Print, Return};
use super::tree::{BlockId, COMPARING, Kind, MAIN, RVAL, SymbolId, binary, number, when};

impl Generator<'_> {
    pub fn body(&mut self) -> Vec<Statement> {
        let mut body = if self.is_for_course() { self.first_values() } else { Vec::new() };
        body.extend(if self.block == MAIN { self.main_body() } else { self.procedure_body() });
        body
    }

    /// Points each pointer at an array, and gives most globals a value that is not 0.
    fn first_values(&mut self) -> Vec<Statement> {
        let block = &self.program.blocks[self.block];
        let mut assignments = Vec::new();
        for variable in block.variables.clone().split_off(block.parameters) {
            let role = self.roles[variable];
            match role {
                Role::Pointer => assignments.push(Assign(variable, self.array())),
                Role::Number if self.block == MAIN && variable != RVAL && !self.one_in(4) => {
                    assignments.extend(self.first_value(variable));
                }
                _ => {}
            }
        }
        assignments
    }

    fn main_body(&mut self) -> Vec<Statement> {
        let mut body = self.statements(self.nesting(), if self.is_for_course() { 7 } else { 12 });
        if self.is_for_course() {
            body.extend(self.call_each_inner());
        }
        body.extend(self.show_globals());
        body
    }

    /// How deep statements nest.
    fn nesting(&self) -> u8 {
        if self.is_for_course() && self.has(PROCEDURES) { 2 } else { 3 }
    }

    fn procedure_body(&mut self) -> Vec<Statement> {
        let most = if self.is_for_course() { 3 } else { 5 };
        // Short procedures are the ones that get inlined.
        let mut body = if self.one_in(3) {
            self.statements(1, 2)
        } else {
            self.statements(self.nesting(), most)
        };
        if self.is_for_course() {
            body.extend(self.call_each_inner());
        }
        if let Some(depth) = self.depth_of(self.block).filter(|_| self.one_in(2)) {
            let bottom = binary(Name(depth), "<=", number(0));
            body.insert(0, when(bottom, self.leave()));
            body.push(self.call_to(self.block));
        } else if self.one_in(3) {
            body.extend(self.call());
        }
        if self.is_for_course() {
            body.extend(self.show_locals());
        }
        match self.rng.u8(0..5) {
            0 => {}
            1 => body.push(Return(Some(Name(RVAL)))),
            2 => body.push(Return(Some(binary(
                self.expression(1),
                self.pick(&["+", "*", "-"]),
                Name(RVAL),
            )))),
            _ => body.push(self.leave()),
        }
        body
    }

    /// Calls the procedures that this block declares, so that few are never run.
    fn call_each_inner(&mut self) -> Vec<Statement> {
        let inner = self.program.blocks[self.block].procedures.clone();
        inner.into_iter().flat_map(|callee| [self.call_to(callee), Print(Name(RVAL))]).collect()
    }

    /// Prints most locals, after the calls that must have left them alone.
    fn show_locals(&mut self) -> Vec<Statement> {
        let mut locals = self.program.blocks[self.block].variables.clone();
        locals.retain(|&local| self.roles[local] != Role::Pointer && !self.one_in(3));
        locals.into_iter().map(|local| Print(Name(local))).collect()
    }

    /// Prints every global and a checksum of every array, so that no wrong value goes unseen.
    fn show_globals(&mut self) -> Vec<Statement> {
        let mut shown = Vec::new();
        for symbol in self.visible.clone() {
            match (self.roles[symbol], self.program.symbols[symbol].kind) {
                (Role::Number | Role::Index, _) => shown.push(Print(Name(symbol))),
                (_, Kind::Array { length, .. }) if self.is_for_course() => {
                    let cell = |index| Expression::Cell(symbol, Box::new(number(index)));
                    shown.extend((0..length).map(|index| Print(cell(index))));
                }
                (_, Kind::Array { length, .. }) => shown.push(self.show_array(symbol, length)),
                _ => {}
            }
        }
        shown
    }

    fn show_array(&mut self, array: SymbolId, length: i32) -> Statement {
        let index = self.variable(self.unique_name("i"), Role::ReadOnly);
        let checksum = self.variable(self.unique_name("check"), Role::ReadOnly);
        let cell = Expression::Cell(array, Box::new(Name(index)));
        let mix = Assign(checksum, binary(binary(Name(checksum), "*", number(31)), "+", cell));
        let body = Begin(vec![mix, Assign(index, binary(Name(index), "+", number(1)))]);
        let each = Statement::While(binary(Name(index), "<", number(length)), Box::new(body));
        Begin(vec![each, Print(Name(checksum))])
    }

    pub fn statements(&mut self, nesting: u8, most: u8) -> Vec<Statement> {
        (0..self.rng.u8(most.div_ceil(3)..=most)).map(|_| self.statement(nesting)).collect()
    }

    pub fn statement(&mut self, nesting: u8) -> Statement {
        if let Some(idiom) = self.idiom(nesting) {
            return idiom;
        }
        let chosen = match self.rng.u8(0..if nesting == 0 { 13 } else { 22 }) {
            0..=2 => None,
            3 | 4 if self.has(ARRAYS) => self.cell_assignment(),
            3 | 4 => None,
            5 | 6 => Some(self.output()),
            7..=9 => self.call(),
            10 if self.has(DECISIONS) => self.choice_of_values(),
            10 | 11 => self.extension(1).then(|| self.library_call()),
            12 => self.extension(4).then_some(Statement::Empty),
            13..=15 => self.has(DECISIONS).then(|| self.choice(nesting - 1)),
            16 if self.block != MAIN || self.has(PROCEDURES) && self.one_in(8) => {
                Some(when(self.condition(), self.leave()))
            }
            16 | 17 => Some(Begin(self.statements(nesting - 1, 4))),
            _ => self.has(LOOPS).then(|| self.counted_loop(|this| this.statements(nesting - 1, 4))),
        };
        chosen
            .unwrap_or_else(|| if self.has(VARIABLES) { self.assignment() } else { self.output() })
    }

    pub fn cell_assignment(&mut self) -> Option<Statement> {
        let (base, index) = self.cell(2)?;
        Some(Statement::AssignCell(base, index, self.expression(2)))
    }

    fn assignment(&mut self) -> Statement {
        let target = self.name_with(&[Role::Number, Role::Index, Role::Pointer]).unwrap_or(RVAL);
        if self.roles[target] == Role::Number && self.one_in(3) {
            return Assign(
                target,
                binary(Name(target), self.pick(&["+", "-", "xor"]), self.expression(2)),
            );
        }
        Assign(target, self.value_for(self.roles[target]))
    }

    /// A short `if` that only assigns, which native code can do without a branch.
    fn choice_of_values(&mut self) -> Option<Statement> {
        let target = self.name_with(&[Role::Number])?;
        let second = if self.one_in(4) { self.name_with(&[Role::Number])? } else { target };
        let condition = binary(self.expression(1), self.pick(&COMPARING), self.expression(0));
        let otherwise = (!self.one_in(3)).then(|| Box::new(Assign(second, self.expression(2))));
        Some(If(condition, Box::new(Assign(target, self.expression(2))), otherwise))
    }

    pub fn choice(&mut self, nesting: u8) -> Statement {
        let otherwise = self.one_in(2).then(|| Box::new(self.statement(nesting)));
        If(self.condition(), Box::new(self.statement(nesting)), otherwise)
    }

    fn leave(&mut self) -> Statement {
        Return((!self.one_in(5)).then(|| self.expression(2)))
    }

    fn output(&mut self) -> Statement {
        let kind = if self.one_in(3) { Statement::Emit } else { Print };
        match kind(if self.extension(5) { self.string() } else { self.expression(2) }) {
            Statement::Emit(_)
                if self.is_for_course() && !(self.has(VARIABLES) && self.one_in(2)) =>
            {
                Statement::Emit(number(self.rng.i32(32..127)))
            }
            Statement::Emit(value)
                if !self.settings.any_byte && !matches!(value, Expression::String(_)) =>
            {
                Statement::Emit(binary(binary(value, "and", number(63)), "+", number(32)))
            }
            statement => statement,
        }
    }

    /// A loop that ends, around the statements that `inside` makes.
    pub fn counted_loop(&mut self, inside: impl FnOnce(&mut Self) -> Vec<Statement>) -> Statement {
        let counter = self.variable(self.unique_name("i"), Role::ReadOnly);
        let most = if self.one_in(2) { self.settings.most_rounds } else { 4 };
        let rounds = self.rng.i32(0..=most);
        let (first, step, comparison, last) = match self.rng.u8(0..6) {
            0 => (rounds, -1, ">", 0),
            1 => (rounds, -1, ">=", 0),
            2 => (0, self.rng.i32(1..4), "<=", rounds),
            3 if rounds > 0 => (0, 1, "#", rounds),
            _ => (0, 1, "<", rounds),
        };
        self.loops.push((counter, rounds + 1));
        let mut body = inside(self);
        self.loops.pop();
        let sign = if step < 0 { "-" } else { "+" };
        body.push(Assign(counter, binary(Name(counter), sign, number(step.abs()))));
        let (test, body) = (binary(Name(counter), comparison, number(last)), Box::new(Begin(body)));
        let repeat = if self.one_in(4) {
            Statement::DoWhile(body, test)
        } else {
            Statement::While(test, body)
        };
        Begin(vec![Assign(counter, number(first)), repeat])
    }

    /// A call that goes to a later procedure, or else deeper into a recursion.
    pub fn call(&mut self) -> Option<Statement> {
        let depth = self.depth_of(self.block);
        let in_scope = self
            .program
            .enclosing(self.block)
            .flat_map(|outer| &self.program.blocks[outer].procedures);
        let recurses = |callee| depth.is_some() && self.depth_of(callee).is_some();
        let callable = in_scope.copied().filter(|&callee| callee > self.block || recurses(callee));
        let callable: Vec<_> = callable.collect();
        let callee = self.rng.one_of(callable)?;
        let call = self.call_to(callee);
        Some(match depth.filter(|_| callee <= self.block) {
            Some(depth) => when(binary(Name(depth), ">", number(0)), call),
            None => call,
        })
    }

    fn call_to(&mut self, callee: BlockId) -> Statement {
        let block = &self.program.blocks[callee];
        let parameters = block.variables[..block.parameters].to_vec();
        let argument =
            |parameter: SymbolId| match (self.roles[parameter], self.depth_of(self.block)) {
                (Role::ReadOnly, Some(depth)) => binary(Name(depth), "-", number(1)),
                (Role::ReadOnly, None) => number(self.pick(&[0, 1, 2, 3, 4, 6, 12, 30])),
                (role, _) => self.value_for(role),
            };
        Statement::Call(callee, parameters.into_iter().map(argument).collect())
    }

    fn library_call(&mut self) -> Statement {
        let (name, arguments) = match self.rng.u8(0..8) {
            _ if self.risk() => ("assert", vec![self.expression(1)]),
            0 | 1 if self.settings.input => ("getc", vec![]),
            2 => ("puts", vec![self.string()]),
            3 => ("nl", vec![]),
            4 | 5 => (self.pick(&["min", "max"]), vec![self.expression(1), self.expression(1)]),
            _ => (self.pick(&["abs", "write"]), vec![self.expression(2)]),
        };
        Statement::CallLibrary(name, arguments)
    }
}
