//! What each instruction does. This is the definition of the machine, and `--engine plain`.

use std::io;

use enkel_bytecode::{Instruction, Opcode};

use super::{Failure, Interpreter};
use crate::Host;
use crate::fault::Fault;
use crate::state::{Cell, State};

impl Interpreter {
    /// Fetches, decodes and executes one instruction.
    #[inline(always)]
    pub(super) fn step(&mut self, host: &mut dyn Host) -> Result<(), Failure> {
        let state = &mut self.state;
        let Some(instruction) = self.program.instruction(state.pc) else {
            return Err(Fault::EndOfCode.into());
        };
        let Instruction { opcode, operand } = instruction;
        let mut next = state.pc + opcode.width();

        // The operand as a jump or a call sees it, and as a load or a store does.
        let target = operand.cast_unsigned();
        let variable = match Cell::of(instruction, self.program.memory()) {
            Some(cell) => cell.index(state.registers.fp),
            None => 0,
        };

        use Opcode::*;
        match opcode {
            Set => state.push(operand)?,
            Ld | Ldarg | Load => state.push(state.cells[variable])?,
            St | Starg | Store => state.cells[variable] = state.pop()?,
            Rload => {
                let address = state.pop()?;
                let value = state.load_element(address)?;
                state.push(value)?;
            }
            Rstore => {
                let address = state.pop()?;
                let value = state.pop()?;
                state.store_element(address, value)?;
            }
            Check => {
                let index = state.pop()?;
                if index < 0 || index >= operand {
                    return Err(Fault::OutsideArray { index, length: operand }.into());
                }
                state.push(index)?;
            }
            Add | Sub | Mul | Div | Mod | And | Or | Xor | Eq | Neq | Lt | Lq | Gt | Gq => {
                let b = state.pop()?;
                let a = state.pop()?;
                match opcode.apply(a, b) {
                    Some(result) => state.push(result)?,
                    None => return Err(Fault::DivisionByZero { dividend: a }.into()),
                }
            }
            Umin => {
                let value = state.pop()?;
                state.push(value.wrapping_neg())?;
            }
            Jmp => next = target,
            Jpz => {
                if state.pop()? == 0 {
                    next = target;
                }
            }
            Jpnz => {
                if state.pop()? != 0 {
                    next = target;
                }
            }
            Call => {
                state.call(self.frame_sizes.locals(target), next)?;
                next = target;
            }
            Ret => next = state.registers.ret(&state.cells)?,
            Emit | Print | Prnt => write(host, opcode, state.pop()?)?,
            Getc => {
                let byte = read(host, state)?;
                state.push(byte)?;
            }
            Nop => {}
            Trap => return Err(Fault::Trap { number: operand }.into()),
            Halt => {
                state.halted = true;
                next = state.pc;
            }
        }
        state.pc = next;
        state.steps += 1;
        Ok(())
    }
}

/// The output of `EMIT`, `PRINT` or `PRNT`.
#[inline]
pub(crate) fn write(host: &mut dyn Host, opcode: Opcode, value: i32) -> io::Result<()> {
    if opcode == Opcode::Emit {
        return host.write(&[value as u8]);
    }
    host.write(itoa::Buffer::new().format(value).as_bytes())?;
    if opcode == Opcode::Print { host.write(b"\n") } else { Ok(()) }
}

/// The input of `GETC`.
pub(crate) fn read(host: &mut dyn Host, state: &mut State) -> io::Result<i32> {
    let byte = host.read_byte()?;
    state.last_word.note(byte);
    Ok(byte.map_or(-1, i32::from))
}
