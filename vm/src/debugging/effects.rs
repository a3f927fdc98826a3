//! The slots that each instruction of the enkel0 machine reads and writes.

use std::ops::RangeInclusive;

use enkel_bytecode::{Instruction, Opcode, OperandKind, Program, Storage};

use crate::inspect;
use crate::interpreter::Interpreter;
use crate::state::{Cell, LINK_CELLS, Registers, State};
use crate::{DataFlow, Effect, Row, Slot, Write};

impl DataFlow for Interpreter {
    fn slot(&self, name: &str) -> Option<Slot> {
        let Interpreter { program, state, .. } = self;
        if let Some(cell) = inspect::array_cell(program, state, name) {
            return Some(Slot::Heap(cell.into()));
        }
        if let Some(index) = inspect::operand_index(state, name) {
            return Some(Slot::Stack(index as i64));
        }
        match inspect::find(program, state, name)? {
            (Storage::Global(global) | Storage::Captured { global, .. }, _) => {
                Some(Slot::Global(global.into()))
            }
            (Storage::Local(number), frame) if (number as usize) < frame.locals => {
                Some(Slot::Local { frame: frame.operands.start, number })
            }
            _ => None,
        }
    }

    fn slot_of_row(&self, row: &Row) -> Option<Slot> {
        inspect::slot_of_row(&self.program, &self.state, row).or_else(|| self.slot(&row.name))
    }

    fn value_in(&self, slot: Slot) -> String {
        let State { cells, arrays, .. } = &self.state;
        let value = match slot {
            Slot::Stack(index) | Slot::Global(index) => cells.read(index as usize),
            Slot::Local { frame, number } => {
                cells.read(Cell::local(number.cast_signed()).index(frame))
            }
            Slot::Heap(index) => arrays.read(index as usize),
        };
        value.map_or("nothing".to_owned(), |value| value.to_string())
    }

    fn effect(&self) -> Effect {
        let Interpreter { program, state, .. } = self;
        let Some(instruction) = program.instruction(state.pc) else { return Effect::default() };
        let Registers { fp, sp, .. } = state.registers;
        let first = sp.saturating_sub(instruction.opcode.pops()).max(fp);
        let operands = Vec::from_iter((first..sp).map(|index| Slot::Stack(index as i64)));
        let loaded = match instruction.opcode {
            Opcode::Ld | Opcode::Ldarg | Opcode::Load => variable(program, fp, instruction),
            Opcode::Rload => element(state),
            _ => None,
        };
        let sources = loaded.into_iter().chain(operands.iter().copied()).collect();
        let write = written(self).map(|slots| Write { slots, sources });
        Effect { operands, writes: write.into_iter().collect() }
    }
}

/// The slots that the next instruction writes.
pub(super) fn written(interpreter: &Interpreter) -> Option<RangeInclusive<Slot>> {
    let Interpreter { program, state, frame_sizes, .. } = interpreter;
    let instruction @ Instruction { opcode, operand } = program.instruction(state.pc)?;
    let Registers { fp, sp, .. } = state.registers;
    let slot = match opcode {
        Opcode::St | Opcode::Starg | Opcode::Store => variable(program, fp, instruction)?,
        Opcode::Rstore => element(state)?,
        // A call clears its locals.
        Opcode::Call => {
            let locals = frame_sizes.locals(operand.cast_unsigned());
            let local = |number| Slot::Local { frame: sp + locals + LINK_CELLS, number };
            return Some(local(0)..=local(locals.checked_sub(1)? as u32));
        }
        Opcode::Check => return None,
        _ if opcode.pushes() == 1 => Slot::Stack(sp.checked_sub(opcode.pops())? as i64),
        _ => return None,
    };
    Some(slot..=slot)
}

/// Whether `instruction` can write `slot`, whatever the state.
pub(super) fn may_write(program: &Program, instruction: Instruction, slot: Slot) -> bool {
    match (slot, instruction.opcode) {
        (Slot::Stack(_), opcode) => opcode.pushes() == 1,
        (Slot::Global(_), Opcode::Store | Opcode::Starg) => {
            variable(program, 0, instruction) == Some(slot)
        }
        (Slot::Local { frame, .. }, Opcode::St) => {
            variable(program, frame, instruction) == Some(slot)
        }
        (Slot::Local { .. }, Opcode::Call) | (Slot::Heap(_), Opcode::Rstore) => true,
        _ => false,
    }
}

fn variable(program: &Program, frame: usize, instruction: Instruction) -> Option<Slot> {
    Some(match instruction.opcode.operand() {
        OperandKind::Local => Slot::Local { frame, number: instruction.operand.cast_unsigned() },
        _ => Slot::Global(Cell::of(instruction, program.memory())?.0.into()),
    })
}

/// The array cell whose address is on top of the stack.
fn element(state: &State) -> Option<Slot> {
    let address = state.cells[state.registers.fp..state.registers.sp].last()?;
    Some(Slot::Heap((*address).into()))
}
