//! The memories and registers of the enkel0 machine, and the shape of a frame.
//!
//! One vector holds everything but array memory, so that any operand is just an index:
//!
//! ```text
//! cells:  | globals | arguments | scratch | the stack ...
//! frame:  | local n-1 ... local 0 | return address | caller's fp | caller's sp | operands ...
//!                                                                              ^ fp        ^ sp
//! ```

use std::ops::Range;

use enkel_bytecode::{Address, Instruction, Memory, OperandKind};

use crate::cells::Cells;
use crate::debugging::Written;
use crate::fault::Fault;
use crate::last_word::LastWord;

/// The cells of a frame that lead back to its caller.
pub(crate) const LINK_CELLS: usize = 3;
/// Few procedures have more locals than this.
const SMALL_FRAME: usize = 8;
/// A larger stack would not let a frame pointer fit in a cell.
const MAX_STACK_CELLS: usize = 1 << 30;

/// Where a value is kept: an index into the cells or, if negative, an offset from `fp`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Cell(pub i32);

impl Cell {
    /// The variable that `instruction` loads or stores, if it is of that kind.
    pub fn of(instruction: Instruction, memory: &Memory) -> Option<Cell> {
        let index = instruction.operand;
        match instruction.opcode.operand() {
            OperandKind::Global => Some(Cell(index)),
            OperandKind::Argument => Some(Cell(memory.globals as i32 + index)),
            OperandKind::Local => Some(Cell::local(index)),
            _ => None,
        }
    }

    pub fn local(index: i32) -> Cell {
        Cell(-1 - LINK_CELLS as i32 - index)
    }

    /// Its index while the frame pointer is `fp`.
    #[inline(always)]
    pub fn index(self, fp: usize) -> usize {
        // Without a branch, which the processor could not predict.
        let offset = self.0 as isize;
        (fp & (offset >> 31) as usize).wrapping_add_signed(offset)
    }
}

/// Everything that changes while a program runs.
#[derive(Default)]
pub(crate) struct State {
    pub cells: Cells,
    pub arrays: Cells,
    /// The parts of `arrays` that were written since the last checkpoint, if there is one.
    pub written: Written,
    /// The index of the stack's first cell.
    pub stack_base: usize,
    pub registers: Registers,
    /// The address of the next instruction.
    pub pc: Address,
    pub steps: u64,
    pub halted: bool,
    pub last_word: LastWord,
}

/// The registers that describe the stack.
#[derive(Clone, Copy, Default)]
pub(crate) struct Registers {
    /// Where the operands of the current call begin.
    pub fp: usize,
    /// The first free cell.
    pub sp: usize,
    /// The number of open calls.
    pub depth: usize,
}

/// One call on the stack.
pub(crate) struct Frame {
    /// The next instruction in the innermost frame; in the others, the `CALL` that is under way.
    pub address: Address,
    pub locals: usize,
    /// The cells of its operands, which begin at its frame pointer.
    pub operands: Range<usize>,
}

impl State {
    /// The state before the first instruction, with the main program's frame open.
    pub fn new(
        memory: &Memory,
        scratch: &[i32],
        stack_cells: usize,
        main_locals: usize,
    ) -> Result<State, Fault> {
        let scratch_base = (memory.globals + memory.arguments) as usize;
        let stack_base = scratch_base + scratch.len();
        let mut cells = Cells::new(stack_base + stack_cells.min(MAX_STACK_CELLS));
        cells.take(stack_base)?;
        cells[scratch_base..stack_base].copy_from_slice(scratch);
        let data = memory.data_address as usize..memory.data_address as usize + memory.data.len();
        let mut arrays = Cells::new(memory.array_cells as usize);
        if !data.is_empty() {
            arrays.take(data.end)?;
            arrays[data].copy_from_slice(&memory.data);
        }

        let registers = Registers { fp: stack_base, sp: stack_base, depth: 0 };
        let mut state = State { cells, arrays, stack_base, registers, ..State::default() };
        state.call(main_locals, 0)?;
        state.registers.depth = 0;
        Ok(state)
    }

    /// Opens a frame whose locals are all 0.
    pub fn call(&mut self, locals: usize, back: Address) -> Result<(), Fault> {
        self.cells.take(self.registers.sp + locals + LINK_CELLS)?;
        self.registers.call(&mut self.cells, locals, back)
    }

    pub fn push(&mut self, value: i32) -> Result<(), Fault> {
        self.cells.take(self.registers.sp + 1)?;
        *self.cells.get_mut(self.registers.sp).ok_or(Fault::StackOverflow)? = value;
        self.registers.sp += 1;
        Ok(())
    }

    pub fn pop(&mut self) -> Result<i32, Fault> {
        if self.registers.sp == self.registers.fp {
            return Err(Fault::StackUnderflow);
        }
        self.registers.sp -= 1;
        Ok(self.cells[self.registers.sp])
    }

    pub fn load_element(&self, address: i32) -> Result<i32, Fault> {
        // A negative address becomes a huge one, so one check covers both ends.
        self.arrays.read(address.cast_unsigned() as usize).ok_or(Fault::OutsideMemory { address })
    }

    pub fn store_element(&mut self, address: i32, value: i32) -> Result<(), Fault> {
        let index = address.cast_unsigned() as usize;
        if index >= self.arrays.size() {
            return Err(Fault::OutsideMemory { address });
        }
        self.arrays.take(index + 1)?;
        self.arrays[index] = value;
        self.written.note(index);
        Ok(())
    }

    /// The open frames, from the innermost to the main program's.
    pub fn frames(&self) -> impl Iterator<Item = Frame> + '_ {
        let mut next = (self.pc, self.registers.fp, self.registers.sp);
        (0..=self.registers.depth).map_while(move |_| {
            let (address, fp, sp) = next;
            let &[back, caller_fp, caller_sp] = self.cells.get(..fp)?.last_chunk()?;
            next = ((back as Address).wrapping_sub(2), caller_fp as usize, caller_sp as usize);
            Some(Frame { address, locals: fp - LINK_CELLS - caller_sp as usize, operands: fp..sp })
        })
    }
}

impl Registers {
    /// Opens a frame whose locals are all 0.
    #[inline(always)]
    pub fn call(&mut self, cells: &mut [i32], locals: usize, back: Address) -> Result<(), Fault> {
        let fp = self.sp + locals + LINK_CELLS;
        if fp > cells.len() {
            return Err(Fault::StackOverflow);
        }
        // Clearing a fixed number of cells is quicker, and those beyond the frame are free.
        match cells[self.sp..].first_chunk_mut::<SMALL_FRAME>() {
            Some(free) if locals <= SMALL_FRAME => *free = [0; SMALL_FRAME],
            _ => clear(&mut cells[self.sp..][..locals]),
        }
        self.link(cells, fp, back);
        Ok(())
    }

    /// Makes the frame at `fp` the current one, with a link back to the one that was.
    #[inline(always)]
    pub fn link(&mut self, cells: &mut [i32], fp: usize, back: Address) {
        cells[fp - LINK_CELLS..fp].copy_from_slice(&[back as i32, self.fp as i32, self.sp as i32]);
        *self = Registers { fp, sp: fp, depth: self.depth + 1 };
    }

    /// Drops the current frame, and gives the address to go back to.
    #[inline(always)]
    pub fn ret(&mut self, cells: &[i32]) -> Result<Address, Fault> {
        let depth = self.depth.checked_sub(1).ok_or(Fault::NoCallOpen)?;
        let link = &cells[self.fp - LINK_CELLS..self.fp];
        *self = Registers { fp: link[1] as usize, sp: link[2] as usize, depth };
        Ok(link[0] as Address)
    }
}

/// Out of line, or the compiler would merge both ways of clearing a frame into the slow one.
#[cold]
#[inline(never)]
fn clear(cells: &mut [i32]) {
    cells.fill(0);
}
