//! The code for each kind of statement.

use enkel_bytecode::{Opcode, Storage};
use enkel_source::Span;

use super::{Generator, RVAL};
use crate::ast::{
    Branch, Condition, ExpressionId, ExpressionKind, Name, Place, StatementId, StatementKind,
};
use crate::code::Op;
use crate::resolver::Meaning;

impl Generator<'_> {
    pub(super) fn statement(&mut self, statement: StatementId) {
        let tree = &self.unit.tree;
        self.span = tree[statement].span;
        match tree[statement].kind {
            StatementKind::Empty => {}
            StatementKind::Assign { target, value } => self.assign(target, value),
            StatementKind::Call { name, arguments } => self.call(name, &tree[arguments]),
            StatementKind::Begin { statements, .. } => {
                for &statement in &tree[statements] {
                    self.statement(statement);
                }
            }
            StatementKind::If { branches, otherwise } => self.if_then(&tree[branches], otherwise),
            StatementKind::While { condition, body } => self.while_do(condition, body),
            StatementKind::DoWhile { body, condition } => self.do_while(body, condition),
            StatementKind::Return(value) => self.return_value(value),
            StatementKind::Print(value) => self.output(Opcode::Print, value, b"\n"),
            StatementKind::Emit(value) => self.output(Opcode::Emit, value, b""),
        }
    }

    fn assign(&mut self, target: Place, value: ExpressionId) {
        self.expression(value);
        self.write(target);
    }

    fn call(&mut self, name: Name, arguments: &[ExpressionId]) {
        let callee = match self.unit.resolution.meaning(name) {
            Meaning::Procedure(id) => self.routine_of(id),
            Meaning::Library(file, id) => self.import(file, id),
            Meaning::Instruction(opcode) => return self.instruction(opcode, arguments),
            Meaning::Value(_) | Meaning::Unknown => unreachable!("the resolver refuses it"),
        };
        // An expression holds no call, so nothing can overwrite an argument once it is stored.
        for (index, &argument) in arguments.iter().enumerate() {
            self.expression(argument);
            self.emit_with(Opcode::Starg, index as u32);
        }
        self.push(Op::Call(callee));
    }

    fn if_then(&mut self, branches: &[Branch], otherwise: Option<StatementId>) {
        let done = self.new_label();
        for (index, &Branch { condition, body }) in branches.iter().enumerate() {
            let is_last = index + 1 == branches.len() && otherwise.is_none();
            let next = if is_last { done } else { self.new_label() };
            self.condition(condition);
            self.jump(Opcode::Jpz, next);
            self.statement(body);
            if !is_last {
                self.span = self.closing_span(body);
                self.jump(Opcode::Jmp, done);
                self.mark(next);
            }
        }
        if let Some(otherwise) = otherwise {
            self.statement(otherwise);
        }
        self.mark(done);
    }

    fn while_do(&mut self, condition: Condition, body: StatementId) {
        let (top, done) = (self.new_label(), self.new_label());
        self.mark(top);
        self.condition(condition);
        self.jump(Opcode::Jpz, done);
        self.statement(body);
        self.span = condition.span;
        self.jump(Opcode::Jmp, top);
        self.mark(done);
    }

    fn do_while(&mut self, body: StatementId, condition: Condition) {
        let top = self.new_label();
        self.mark(top);
        self.statement(body);
        self.condition(condition);
        self.jump(Opcode::Jpnz, top);
    }

    fn return_value(&mut self, value: Option<ExpressionId>) {
        if let Some(value) = value {
            self.expression(value);
            self.emit_with(Opcode::Store, RVAL);
        }
        self.push(self.leave);
    }

    /// `print` or `emit`. A string alone is written byte by byte, and then the `ending`.
    fn output(&mut self, opcode: Opcode, value: ExpressionId, ending: &[u8]) {
        let tree = &self.unit.tree;
        if let ExpressionKind::String(string) = tree.without_parentheses(value).kind {
            for &byte in tree.strings[string as usize].iter().chain(ending) {
                self.set(byte.into());
                self.emit(Opcode::Emit);
            }
        } else {
            self.expression(value);
            self.emit(opcode);
        }
    }

    /// The library's `call GETC[]`, `call PRNT[value]` or `call TRAP[constant]`.
    fn instruction(&mut self, opcode: Opcode, arguments: &[ExpressionId]) {
        if let (Opcode::Trap, &[reason]) = (opcode, arguments) {
            return self.emit_with(opcode, self.trap_number(reason).cast_unsigned());
        }
        for &argument in arguments {
            self.expression(argument);
        }
        self.emit(opcode);
        if opcode.pushes() == 1 {
            self.emit_with(Opcode::Store, RVAL);
        }
    }

    fn trap_number(&self, reason: ExpressionId) -> i32 {
        match self.unit.tree[reason].kind {
            ExpressionKind::Number(number) => number,
            ExpressionKind::Place(Place { name, .. })
                if let Storage::Constant(number) = self.storage(name) =>
            {
                number
            }
            _ => unreachable!("the library gives TRAP a constant"),
        }
    }

    /// Where a debugger should stand when `statement` is done: at its `end`, if it has one.
    pub(super) fn closing_span(&self, statement: StatementId) -> Span {
        let tree = &self.unit.tree;
        match tree[statement].kind {
            StatementKind::Begin { end, .. } => end,
            StatementKind::If { branches, .. } => tree[branches][0].condition.span,
            StatementKind::While { condition, .. } | StatementKind::DoWhile { condition, .. } => {
                condition.span
            }
            _ => tree[statement].span,
        }
    }
}
