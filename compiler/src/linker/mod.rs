//! The linker: lays the routines out one after another, and turns labels and calls into addresses.
//!
//! A jump or a call may go to code that has no address yet. Its operand is left open, and filled in
//! when the address is known. That is called backpatching.

use enkel_bytecode::{
    Address, ArrayAccess, DebugInfo, Instruction, Invalid, Location, Opcode, OperandKind, Program,
};

use crate::code::{Code, Item, Label, Op, Routine, RoutineId};

/// Makes a program of `code`. That fails only if it needs more memory than a machine may have.
pub fn link(code: Code) -> Result<Program, Invalid> {
    let debug = DebugInfo { sources: code.sources, globals: code.globals, ..DebugInfo::default() };
    let mut linker = Linker { debug, ..Linker::default() };
    // A vector that grows is copied again and again. No item needs more than two words.
    let items: usize = code.routines.iter().map(|routine| routine.items.len()).sum();
    linker.words.reserve(2 * items);
    for routine in code.routines {
        linker.lay_out(routine);
    }
    for &(operand, callee) in &linker.open_calls {
        linker.words[operand as usize] = linker.address_of(callee).cast_signed();
    }
    let start = linker.address_of(code.main);
    Program::new(linker.words, start, code.memory, linker.debug)
}

#[derive(Default)]
struct Linker {
    words: Vec<i32>,
    debug: DebugInfo,
    /// Where the operand of each `CALL` is, and what it calls.
    open_calls: Vec<(Address, RoutineId)>,
    /// Where the operand of each jump in the current routine is, and its target.
    open_jumps: Vec<(Address, Label)>,
    /// The address of each label in the current routine.
    labels: Vec<Address>,
}

impl Linker {
    fn lay_out(&mut self, Routine { items, mut description }: Routine) {
        let start = self.next_address();
        let mut last_span = None;
        for &Item { op, span } in &items {
            // A row of the line table holds until the next one.
            if last_span != Some(span) && !matches!(op, Op::Label(_)) {
                last_span = Some(span);
                self.debug.locations.push(Location { address: self.next_address(), span });
            }
            self.place(op);
        }
        for (operand, label) in self.open_jumps.drain(..) {
            self.words[operand as usize] = self.labels[label.index()].cast_signed();
        }
        description.code = start..self.next_address();
        self.debug.procedures.push(description);
    }

    fn place(&mut self, op: Op) {
        let address = self.next_address();
        match op {
            Op::Plain(instruction) => self.write(instruction),
            Op::Access(instruction, array) => {
                self.debug.accesses.push(ArrayAccess { address, array });
                self.write(instruction);
            }
            Op::Jump(opcode, label) => {
                self.open_jumps.push((address + 1, label));
                self.write(Instruction { opcode, operand: 0 });
            }
            Op::Call(callee) => {
                self.open_calls.push((address + 1, callee));
                self.write(Instruction { opcode: Opcode::Call, operand: 0 });
            }
            Op::Label(label) => {
                if label.index() >= self.labels.len() {
                    self.labels.resize(2 * label.index() + 1, 0);
                }
                self.labels[label.index()] = address;
            }
        }
    }

    #[inline]
    fn write(&mut self, Instruction { opcode, operand }: Instruction) {
        self.words.push(opcode as i32);
        if opcode.operand() != OperandKind::None {
            self.words.push(operand);
        }
    }

    fn next_address(&self) -> Address {
        self.words.len() as Address
    }

    fn address_of(&self, RoutineId(routine): RoutineId) -> Address {
        self.debug.procedures[routine as usize].code.start
    }
}
