//! The code for conditions and expressions: the operands first, then the operator.

use enkel_bytecode::{Instruction, Opcode, Storage};

use super::Generator;
use crate::ast::{Condition, ExpressionId, ExpressionKind, Name, Operation, Operator, Place};
use crate::code::Op;

impl Generator<'_> {
    pub(super) fn condition(&mut self, condition: Condition) {
        self.span = condition.span;
        self.expression(condition.left);
        if let Some(Operation { operator, operand }) = condition.comparison {
            self.expression(operand);
            self.emit(operator.opcode());
        }
    }

    pub(super) fn expression(&mut self, expression: ExpressionId) {
        let tree = &self.unit.tree;
        match tree[expression].kind {
            ExpressionKind::Number(value) => self.set(value),
            ExpressionKind::Char(byte) => self.set(byte.into()),
            ExpressionKind::String(string) => self.string(&tree.strings[string as usize]),
            ExpressionKind::Place(place) => self.read(place),
            ExpressionKind::Parenthesised(inner) => self.expression(inner),
            ExpressionKind::Negate(operand) => {
                self.expression(operand);
                self.emit(Opcode::Umin);
            }
            ExpressionKind::Chain { first, rest } => self.chain(first, &tree[rest]),
            ExpressionKind::Missing => unreachable!("the parser refuses it"),
        }
    }

    /// Puts a string after the arrays, a byte to a cell and then 0, and pushes its address.
    fn string(&mut self, bytes: &[u8]) {
        let memory = &mut self.code.memory;
        let address = memory.data_address + memory.data.len() as u32;
        for &byte in bytes {
            memory.data.push(byte.into());
        }
        memory.data.push(0);
        self.emit_with(Opcode::Set, address);
    }

    fn chain(&mut self, first: ExpressionId, rest: &[Operation]) {
        let tree = &self.unit.tree;
        self.expression(first);
        for &Operation { operator, operand } in rest {
            self.expression(operand);
            let can_fault = matches!(operator, Operator::Divide | Operator::Remainder);
            let span = if can_fault { tree[first].span.to(tree[operand].span) } else { self.span };
            self.push_from(span, Op::plain(operator.opcode()));
        }
    }

    /// Pushes the value in `place`.
    pub(super) fn read(&mut self, place: Place) {
        match place.index {
            None => self.load(place.name),
            Some(index) => self.cell(Opcode::Rload, place.name, index),
        }
    }

    /// Pops into `place`.
    pub(super) fn write(&mut self, place: Place) {
        match place.index {
            None => self.store(place.name),
            Some(index) => self.cell(Opcode::Rstore, place.name, index),
        }
    }

    /// Works out the address of `name.index`, and uses it for `access`: `RLOAD` or `RSTORE`.
    fn cell(&mut self, access: Opcode, name: Name, index: ExpressionId) {
        let span = name.span.to(self.unit.tree[index].span);
        self.load(name);
        self.expression(index);
        let mut op = Op::plain(access);
        if let Storage::Array { address, length } = self.storage(name) {
            op = Op::Access(Instruction { opcode: access, operand: 0 }, address);
            if self.check_bounds {
                let check = Instruction { opcode: Opcode::Check, operand: length.cast_signed() };
                self.push_from(span, Op::Access(check, address));
            }
        }
        self.emit(Opcode::Add);
        self.push_from(span, op);
    }
}

impl Operator {
    /// The instruction that does it.
    pub fn opcode(self) -> Opcode {
        match self {
            Operator::Add => Opcode::Add,
            Operator::Subtract => Opcode::Sub,
            Operator::Or => Opcode::Or,
            Operator::Xor => Opcode::Xor,
            Operator::Multiply => Opcode::Mul,
            Operator::Divide => Opcode::Div,
            Operator::Remainder => Opcode::Mod,
            Operator::And => Opcode::And,
            Operator::Equal => Opcode::Eq,
            Operator::NotEqual => Opcode::Neq,
            Operator::Less => Opcode::Lt,
            Operator::LessEqual => Opcode::Lq,
            Operator::Greater => Opcode::Gt,
            Operator::GreaterEqual => Opcode::Gq,
        }
    }
}
