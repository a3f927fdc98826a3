//! The code generator: one procedure's tree goes in, its instructions come out.
//!
//! This is the textbook translation for a stack machine. An expression leaves one value on the
//! stack, and a statement leaves none.

mod expressions;
mod statements;

use enkel_bytecode::{Instruction, Opcode, Storage};
use enkel_source::Span;

use crate::Unit;
use crate::ast::{Name, Procedure};
use crate::code::{Item, Label, Op};
use crate::linker::{File, Links};

/// The global that `return` sets.
const RVAL: u32 = 0;

/// The code of the program's main statement.
pub fn main_statement(unit: &Unit, links: &mut Links) -> Vec<Item> {
    let mut generator = Generator::new(unit, File::Program, links, Op::Plain(plain(Opcode::Halt)));
    generator.statement(&unit.tree.block.body);
    generator.span = unit.tree.period;
    generator.emit(Opcode::Halt);
    generator.code
}

/// The code of `procedure`, which is part of `unit`.
pub fn procedure(procedure: &Procedure, unit: &Unit, file: File, links: &mut Links) -> Vec<Item> {
    let mut generator = Generator::new(unit, file, links, Op::Plain(plain(Opcode::Ret)));
    generator.procedure(procedure);
    generator.code
}

struct Generator<'a> {
    unit: &'a Unit,
    file: File,
    links: &'a mut Links,
    code: Vec<Item>,
    labels: u32,
    /// The text that the next instruction comes from.
    span: Span,
    /// How a `return` leaves.
    leave: Op,
}

impl<'a> Generator<'a> {
    fn new(unit: &'a Unit, file: File, links: &'a mut Links, leave: Op) -> Self {
        let code = Vec::with_capacity(128);
        Generator { unit, file, links, code, labels: 0, span: Span::default(), leave }
    }

    fn procedure(&mut self, procedure: &Procedure) {
        let Procedure { heading, parameters, block, .. } = procedure;
        self.span = *heading;

        // A variable that nested procedures use lives in a global. Each call saves the global's
        // old value in a local, and puts it back on the way out.
        let captured: Vec<(u32, u32)> =
            parameters.iter().chain(&block.variables).filter_map(|&it| self.captured(it)).collect();
        for &(global, saved_in) in &captured {
            self.emit_with(Opcode::Load, global);
            self.emit_with(Opcode::St, saved_in);
        }
        for (argument, &parameter) in (0..).zip(parameters) {
            self.emit_with(Opcode::Ldarg, argument);
            self.store(parameter);
        }
        for &variable in &block.variables {
            if self.captured(variable).is_some() {
                self.set(0);
                self.store(variable);
            }
        }

        let way_out = (!captured.is_empty()).then(|| self.new_label());
        self.leave = way_out.map_or(self.leave, |label| Op::Jump(Opcode::Jmp, label));
        self.statement(&block.body);

        self.span = statements::closing_span(&block.body);
        way_out.into_iter().for_each(|label| self.mark(label));
        for &(global, saved_in) in &captured {
            self.emit_with(Opcode::Ld, saved_in);
            self.emit_with(Opcode::Store, global);
        }
        if self.code.last().is_none_or(|last| last.op != self.leave) {
            self.emit(Opcode::Ret);
        }
    }

    /// The global and the local of a variable that nested procedures use.
    fn captured(&self, name: Name) -> Option<(u32, u32)> {
        match self.storage(name) {
            Storage::Captured { global, saved_in } => Some((global, saved_in)),
            _ => None,
        }
    }

    fn storage(&self, name: Name) -> Storage {
        let storage = self.unit.resolution.storage(name).expect("the resolver found every name");
        self.links.relocate(storage, self.file)
    }

    /// Pushes the value of `name`.
    fn load(&mut self, name: Name) {
        match self.storage(name) {
            Storage::Constant(value) => self.set(value),
            Storage::Array { address, .. } => self.emit_with(Opcode::Set, address),
            Storage::Local(local) => self.emit_with(Opcode::Ld, local),
            Storage::Global(global) | Storage::Captured { global, .. } => {
                self.emit_with(Opcode::Load, global);
            }
        }
    }

    /// Pops into the variable `name`.
    fn store(&mut self, name: Name) {
        match self.storage(name) {
            Storage::Local(local) => self.emit_with(Opcode::St, local),
            Storage::Global(global) | Storage::Captured { global, .. } => {
                self.emit_with(Opcode::Store, global);
            }
            Storage::Constant(_) | Storage::Array { .. } => unreachable!("the resolver refuses it"),
        }
    }

    fn set(&mut self, value: i32) {
        self.push(Op::Plain(Instruction { opcode: Opcode::Set, operand: value }));
    }

    fn emit(&mut self, opcode: Opcode) {
        self.push(Op::Plain(plain(opcode)));
    }

    fn emit_with(&mut self, opcode: Opcode, operand: u32) {
        self.push(Op::Plain(Instruction { opcode, operand: operand.cast_signed() }));
    }

    fn jump(&mut self, opcode: Opcode, label: Label) {
        self.push(Op::Jump(opcode, label));
    }

    fn new_label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels - 1)
    }

    /// Makes `label` stand for the next instruction.
    fn mark(&mut self, label: Label) {
        self.push(Op::Label(label));
    }

    fn push(&mut self, op: Op) {
        self.push_from(self.span, op);
    }

    /// Adds an instruction with a place of its own, so that a fault in it can be shown exactly.
    fn push_from(&mut self, span: Span, op: Op) {
        self.code.push(Item { op, span });
    }
}

fn plain(opcode: Opcode) -> Instruction {
    Instruction { opcode, operand: 0 }
}
