//! Prologues: code that fills memory as our machine does by itself, and the original does not.
//!
//! They are added after the program's own code, so none of its addresses move.

use std::collections::BTreeSet;

use super::routines::{CallGraph, Routine};
use crate::{Address, DebugInfo, Memory, Opcode, Program};

/// `program`, with a prologue for the run and one for each routine that needs its locals cleared.
pub(super) fn with_prologues(program: &Program) -> Program {
    let routines = CallGraph::of(program).routines;
    let mut code = Code(program.code().to_vec());
    // Code that runs off its end must not run into a prologue.
    if program.instructions().last().is_some_and(|(_, last)| last.opcode.falls_through()) {
        code.emit(Opcode::Halt);
    }

    let entries: Vec<Address> = routines
        .iter()
        .map(|routine| code.prologue(routine.entry, |code| code.clear_locals(routine)))
        .collect();
    for call in routines.iter().flat_map(|routine| &routine.calls) {
        code.0[call.address as usize + 1] = entries[call.callee].cast_signed();
    }
    let start = code.prologue(entries[0], |code| {
        if routines.iter().any(|routine| routine.operands(Opcode::Rload).next().is_some()) {
            code.clear_array_memory();
        }
        code.store_data(program.memory());
        code.clear(Opcode::Load, Opcode::Store, &routines);
        code.clear(Opcode::Ldarg, Opcode::Starg, &routines);
    });

    let memory = Memory::unstated(&code.0);
    Program::new(code.0, start, memory, DebugInfo::default()).expect("prologues are valid code")
}

struct Code(Vec<i32>);

impl Code {
    /// Adds what `write` writes, and a jump to `entry`. Gives the address to enter at from now on.
    fn prologue(&mut self, entry: Address, write: impl FnOnce(&mut Code)) -> Address {
        let prologue = self.next_address();
        write(self);
        if self.next_address() == prologue {
            return entry;
        }
        self.emit_with(Opcode::Jmp, entry.cast_signed());
        prologue
    }

    fn clear_locals(&mut self, routine: &Routine) {
        self.clear(Opcode::Ld, Opcode::St, std::slice::from_ref(routine));
    }

    /// Stores 0 in each cell that `routines` may `load` before it is set. The first runs first.
    fn clear(&mut self, load: Opcode, store: Opcode, routines: &[Routine]) {
        let loaded: BTreeSet<i32> = routines.iter().flat_map(|it| it.operands(load)).collect();
        let stored_first = routines[0].stored_first(load, store);
        for &cell in loaded.iter().filter(|cell| !stored_first.contains(cell)) {
            self.emit_with(Opcode::Set, 0);
            self.emit_with(store, cell);
        }
    }

    /// Clears every cell, since an index may reach past the declared arrays.
    fn clear_array_memory(&mut self) {
        /// The global that counts down. It ends as 0, so any will do.
        const COUNTER: i32 = 0;
        self.emit_with(Opcode::Set, Memory::MIN_ARRAY_CELLS.cast_signed());
        self.emit_with(Opcode::Store, COUNTER);
        let top = self.next_address();
        // counter is counter - 1
        self.emit_with(Opcode::Load, COUNTER);
        self.emit_with(Opcode::Set, 1);
        self.emit(Opcode::Sub);
        self.emit_with(Opcode::Store, COUNTER);
        // counter.0 is 0
        self.emit_with(Opcode::Set, 0);
        self.emit_with(Opcode::Load, COUNTER);
        self.emit(Opcode::Rstore);
        // while counter # 0
        self.emit_with(Opcode::Load, COUNTER);
        self.emit_with(Opcode::Jpnz, top.cast_signed());
    }

    fn store_data(&mut self, memory: &Memory) {
        for (address, &value) in (memory.data_address.cast_signed()..).zip(&memory.data) {
            self.emit_with(Opcode::Set, value);
            self.emit_with(Opcode::Set, address);
            self.emit(Opcode::Rstore);
        }
    }

    fn next_address(&self) -> Address {
        self.0.len() as Address
    }

    fn emit(&mut self, opcode: Opcode) {
        self.0.push(opcode as i32);
    }

    fn emit_with(&mut self, opcode: Opcode, operand: i32) {
        self.0.extend([opcode as i32, operand]);
    }
}
