//! Random statements, for the current block.

use super::declarations::{Generator, Role};
use super::tree::Expression::{self, Name};
use super::tree::Statement::{self, Assign, Begin, If, Print, Return};
use super::tree::{BlockId, COMPARING, Kind, MAIN, RVAL, SymbolId, binary, number};

/// How deep statements nest.
const NESTING: u8 = 3;

impl Generator<'_> {
    pub fn body(&mut self) -> Vec<Statement> {
        if self.block == MAIN {
            let mut body = self.statements(NESTING, 12);
            body.extend(self.show_globals());
            return body;
        }
        // Short procedures are the ones that get inlined.
        let mut body =
            if self.one_in(3) { self.statements(1, 2) } else { self.statements(NESTING, 5) };
        if let Some(depth) = self.depth_of(self.block).filter(|_| self.one_in(2)) {
            let bottom = binary(Name(depth), "<=", number(0));
            body.insert(0, If(bottom, Box::new(self.leave()), None));
            body.push(self.call_to(self.block));
        } else if self.one_in(3) {
            body.extend(self.call());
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

    /// Prints every global and a checksum of every array, so that no wrong value goes unseen.
    fn show_globals(&mut self) -> Vec<Statement> {
        let mut shown = Vec::new();
        for symbol in self.visible.clone() {
            match (self.roles[symbol], self.program.symbols[symbol].kind) {
                (Role::Number | Role::Index, _) => shown.push(Print(Name(symbol))),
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

    fn statements(&mut self, nesting: u8, most: u8) -> Vec<Statement> {
        (0..self.rng.u8(most.div_ceil(3)..=most)).map(|_| self.statement(nesting)).collect()
    }

    fn statement(&mut self, nesting: u8) -> Statement {
        let chosen = match self.rng.u8(0..if nesting == 0 { 13 } else { 22 }) {
            0..=2 => None,
            3 | 4 => self
                .cell(2)
                .map(|(base, index)| Statement::AssignCell(base, index, self.expression(2))),
            5 | 6 => Some(self.output()),
            7..=9 => self.call(),
            10 => self.choice_of_values(),
            11 => self.extension(1).then(|| self.library_call()),
            12 => self.extension(4).then_some(Statement::Empty),
            13..=15 => Some(self.choice(nesting - 1)),
            16 if self.block != MAIN || self.one_in(8) => {
                Some(If(self.condition(), Box::new(self.leave()), None))
            }
            16 | 17 => Some(Begin(self.statements(nesting - 1, 4))),
            _ => Some(self.counted_loop(nesting - 1)),
        };
        chosen.unwrap_or_else(|| self.assignment())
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

    fn choice(&mut self, nesting: u8) -> Statement {
        let otherwise = self.one_in(2).then(|| Box::new(self.statement(nesting)));
        If(self.condition(), Box::new(self.statement(nesting)), otherwise)
    }

    fn leave(&mut self) -> Statement {
        Return((!self.one_in(5)).then(|| self.expression(2)))
    }

    fn output(&mut self) -> Statement {
        let kind = if self.one_in(3) { Statement::Emit } else { Print };
        match kind(if self.extension(5) { self.string() } else { self.expression(2) }) {
            Statement::Emit(value)
                if !self.settings.any_byte && !matches!(value, Expression::String(_)) =>
            {
                Statement::Emit(binary(binary(value, "and", number(63)), "+", number(32)))
            }
            statement => statement,
        }
    }

    fn counted_loop(&mut self, nesting: u8) -> Statement {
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
        let mut body = self.statements(nesting, 4);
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
    fn call(&mut self) -> Option<Statement> {
        let depth = self.depth_of(self.block);
        let in_scope = self
            .program
            .enclosing(self.block)
            .flat_map(|outer| &self.program.blocks[outer].procedures);
        let recurses = |callee| depth.is_some() && self.depth_of(callee).is_some();
        let callable = in_scope.copied().filter(|&callee| callee > self.block || recurses(callee));
        let callable: Vec<_> = callable.collect();
        let callee = self.rng.choice(callable)?;
        let call = self.call_to(callee);
        Some(match depth.filter(|_| callee <= self.block) {
            Some(depth) => If(binary(Name(depth), ">", number(0)), Box::new(call), None),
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
