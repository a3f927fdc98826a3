//! Code with labels goes in, a procedure at a time; words with addresses come out.
//!
//! A jump or a call may go to code that has no address yet. Its operand is first written as the
//! number of the label or the callee, and patched when the address is known.

use enkel_bytecode::{
    Address, ArrayAccess, DebugInfo, Instruction, Location, Opcode, OperandKind, Procedure,
};
use enkel_source::Span;

use crate::code::{Callee, Item, Label, Op};

/// The code so far, and its debug information.
#[derive(Default)]
pub struct Layout {
    words: Vec<i32>,
    debug: DebugInfo,
    /// The operand of each `CALL`.
    calls: Vec<usize>,
    /// The operand of each jump in the current procedure.
    jumps: Vec<usize>,
    /// The address of each label in the current procedure.
    labels: Vec<Address>,
}

impl Layout {
    /// Where the next instruction will be.
    pub fn next_address(&self) -> Address {
        self.words.len() as Address
    }

    /// Adds a procedure's code, and its `description` with the addresses filled in.
    pub fn append(&mut self, code: &[Item], description: Procedure) {
        let start = self.next_address();
        for &Item { op, span } in code {
            if !matches!(op, Op::Label(_)) {
                self.locate(span, start);
            }
            self.write(op);
        }
        for operand in self.jumps.drain(..) {
            self.words[operand] = self.labels[self.words[operand] as usize].cast_signed();
        }
        self.debug.procedures.push(Procedure { code: start..self.next_address(), ..description });
    }

    /// The finished code, with its line table, procedures and array accesses.
    pub fn finish(mut self) -> (Vec<i32>, DebugInfo) {
        for operand in self.calls {
            let callee = &self.debug.procedures[self.words[operand] as usize];
            self.words[operand] = callee.code.start.cast_signed();
        }
        (self.words, self.debug)
    }

    /// Starts a row of the line table, unless the last one will do.
    fn locate(&mut self, span: Span, procedure_start: Address) {
        let address = self.next_address();
        let is_new = self.debug.locations.last().is_none_or(|last| last.span != span);
        if is_new || address == procedure_start {
            self.debug.locations.push(Location { address, span });
        }
    }

    fn write(&mut self, op: Op) {
        let address = self.next_address();
        match op {
            Op::Plain(instruction) => self.write_instruction(instruction),
            Op::Access(instruction, array) => {
                self.debug.accesses.push(ArrayAccess { address, array });
                self.write_instruction(instruction);
            }
            Op::Jump(opcode, Label(label)) => {
                self.jumps.push(address as usize + 1);
                self.write_instruction(Instruction { opcode, operand: label.cast_signed() });
            }
            Op::Call(Callee(callee)) => {
                self.calls.push(address as usize + 1);
                let operand = callee.cast_signed();
                self.write_instruction(Instruction { opcode: Opcode::Call, operand });
            }
            Op::Label(Label(label)) => {
                self.labels.resize(self.labels.len().max(label as usize + 1), 0);
                self.labels[label as usize] = address;
            }
        }
    }

    fn write_instruction(&mut self, Instruction { opcode, operand }: Instruction) {
        self.words.push(opcode as i32);
        if opcode.operand() != OperandKind::None {
            self.words.push(operand);
        }
    }
}
