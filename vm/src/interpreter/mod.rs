//! The interpreter: a program and a number of steps go in, a changed state comes out.
//!
//! [`Interpreter::step`] defines what each instruction does. For speed, whole statements are also
//! translated to [`fused`] operations, which hand back to `step` whenever anything is unusual.

mod constants;
mod frame_sizes;
mod fused;
mod translate;

use std::io;

use enkel_bytecode::{Instruction, Opcode, Program};

use crate::fault::Fault;
use crate::state::{Cell, State};
use crate::{Host, Limits};
use frame_sizes::FrameSizes;
use fused::FusedCode;

/// Why the next instruction was not carried out.
#[derive(Debug)]
pub(crate) enum Failure {
    Fault(Fault),
    Io(io::Error),
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Failure {
        Failure::Fault(fault)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        Failure::Io(error)
    }
}

pub(crate) struct Interpreter {
    pub program: Program,
    pub state: State,
    pub frame_sizes: FrameSizes,
    pub fused: FusedCode,
    /// Set if there was no room for the memories, or for the main program's frame.
    cannot_start: Option<Fault>,
}

impl Interpreter {
    pub fn new(program: Program, limits: Limits) -> Interpreter {
        let frame_sizes = FrameSizes::of(&program);
        let (fused, scratch) = translate::translate(&program, &frame_sizes);
        let main_locals = frame_sizes.locals(program.start());
        let state = State::new(program.memory(), &scratch, limits.stack_cells, main_locals);
        let cannot_start = state.as_ref().err().copied();
        let state = State { pc: program.start(), ..state.unwrap_or_default() };
        Interpreter { program, state, frame_sizes, fused, cannot_start }
    }

    /// Runs until the program halts, `steps` are used up, or a watched instruction is next.
    pub fn run(&mut self, host: &mut dyn Host, steps: u64) -> Result<(), Failure> {
        if let Some(fault) = self.cannot_start {
            return Err(fault.into());
        }
        let end = self.state.steps.saturating_add(steps);
        while self.state.steps < end && !self.state.halted {
            self.step_whole(host)?;
            self.fused.run(&mut self.state, end);
            if self.fused.is_watched(self.state.pc) {
                break;
            }
        }
        Ok(())
    }

    /// Runs until the program halts, or up to step number `end`, whatever is watched.
    #[cfg(feature = "jit")]
    pub fn run_to(&mut self, host: &mut dyn Host, end: u64) -> Result<(), Failure> {
        while self.state.steps < end && !self.state.halted {
            self.run(host, end - self.state.steps)?;
        }
        Ok(())
    }

    /// Carries out one instruction, or changes nothing.
    #[inline(always)]
    pub fn step_whole(&mut self, host: &mut dyn Host) -> Result<(), Failure> {
        // A failed instruction has at most popped, so this puts everything back.
        let sp = self.state.registers.sp;
        self.step(host).inspect_err(|_| self.state.registers.sp = sp)
    }

    /// Carries out one instruction.
    #[inline(always)]
    fn step(&mut self, host: &mut dyn Host) -> Result<(), Failure> {
        let state = &mut self.state;
        let instruction = self.program.instruction(state.pc).ok_or(Fault::EndOfCode)?;
        let Instruction { opcode, operand } = instruction;
        let target = operand.cast_unsigned();
        let variable = Cell::of(instruction, self.program.memory())
            .map_or(0, |cell| cell.index(state.registers.fp));
        let mut next = state.pc + opcode.width();

        use Opcode::*;
        match opcode {
            Set => state.push(operand)?,
            Ld | Ldarg | Load => state.push(state.cells[variable])?,
            St | Starg | Store => state.cells[variable] = state.pop()?,
            Rload => {
                let address = state.pop()?;
                state.push(state.load_element(address)?)?;
            }
            Rstore => {
                let (address, value) = (state.pop()?, state.pop()?);
                state.store_element(address, value)?;
            }
            Check => {
                let index = state.pop()?;
                if !(0..operand).contains(&index) {
                    return Err(Fault::OutsideArray { index, length: operand }.into());
                }
                state.push(index)?;
            }
            Add | Sub | Mul | Div | Mod | And | Or | Xor | Eq | Neq | Lt | Lq | Gt | Gq => {
                let (b, a) = (state.pop()?, state.pop()?);
                state.push(opcode.apply(a, b).ok_or(Fault::DivisionByZero { dividend: a })?)?;
            }
            Umin => {
                let value = state.pop()?;
                state.push(value.wrapping_neg())?;
            }
            Jmp => next = target,
            Jpz => next = if state.pop()? == 0 { target } else { next },
            Jpnz => next = if state.pop()? != 0 { target } else { next },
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
            Halt => (state.halted, next) = (true, state.pc),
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
