//! A verified [`Program`]. Every load-time check is made here, whatever the format.

use enkel_source::Diagnostic;

use crate::{Address, DebugInfo, Instruction, Opcode, OperandKind};

/// The sizes of a program's memories, in cells, and what array memory holds at the start.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Memory {
    /// The number of globals.
    pub globals: u32,
    /// The number of arguments.
    pub arguments: u32,
    /// The number of cells in array memory.
    pub array_cells: u32,
    /// Where in array memory `data` begins.
    pub data_address: u32,
    /// The cells that do not start as 0: the program's strings.
    pub data: Vec<i32>,
}

impl Memory {
    /// The most cells that any one memory may have, and that one call may have as locals.
    pub const MAX_CELLS: u32 = 1 << 26;
    /// Array memory has at least this many cells, as on the original machine.
    pub const MIN_ARRAY_CELLS: u32 = 4096;
    pub(crate) const ORIGINAL_GLOBALS: u32 = 8192;
    pub(crate) const ORIGINAL_ARGUMENTS: u32 = 2048;

    /// The memories for `code` from a file that states no sizes: those of the original machine or
    /// as many as the code uses, and all the array memory there can be.
    pub(crate) fn unstated(code: &[i32]) -> Memory {
        let needed = |kind: OperandKind, least: u32| {
            let used = decode(code).filter(|(_, instruction)| instruction.opcode.operand() == kind);
            let highest = used.map(|(_, instruction)| instruction.operand).fold(0, i32::max);
            (highest.cast_unsigned() + 1).clamp(least, Memory::MAX_CELLS)
        };
        Memory {
            globals: needed(OperandKind::Global, Memory::ORIGINAL_GLOBALS),
            arguments: needed(OperandKind::Argument, Memory::ORIGINAL_ARGUMENTS),
            array_cells: Memory::MAX_CELLS,
            data_address: 0,
            data: Vec::new(),
        }
    }

    /// The name and the size of the memory that an operand of this kind is an index into.
    #[inline]
    fn indexed_by(&self, kind: OperandKind) -> Option<(&'static str, u32)> {
        match kind {
            OperandKind::None | OperandKind::Number | OperandKind::Address => None,
            OperandKind::Local => Some(("locals", Memory::MAX_CELLS)),
            OperandKind::Argument => Some(("arguments", self.arguments)),
            OperandKind::Global => Some(("globals", self.globals)),
        }
    }

    pub(crate) fn check(&self) -> Result<(), Invalid> {
        let Memory { globals, arguments, array_cells, data_address, ref data } = *self;
        let limit = Memory::MAX_CELLS;
        let sizes = [(globals, "globals"), (arguments, "arguments"), (array_cells, "array cells")];
        if let Some((size, what)) = sizes.into_iter().find(|&(size, _)| size > limit) {
            let message = format!("the program asks for {size} {what}, and the limit is {limit}");
            return Err(invalid(None, "E0505", message));
        }
        if data_address as usize + data.len() > array_cells as usize {
            let message = format!("the data does not fit in the {array_cells} array cells");
            return Err(invalid(None, "E0505", message));
        }
        Ok(())
    }
}

/// Why some code is no [`Program`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Invalid {
    /// The word at fault, if there is one, for a text format to point at.
    pub address: Option<Address>,
    /// The cause, with no place yet.
    pub diagnostic: Box<Diagnostic>,
}

/// Code that has passed the load-time checks, with its memories and debug information.
///
/// Every opcode is known and has its operand, every index lies within its memory, and every
/// address, the start included, is that of an instruction.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Program {
    code: Vec<i32>,
    start: Address,
    memory: Memory,
    debug: DebugInfo,
}

impl Program {
    /// Checks the parts and makes them a program.
    pub fn new(
        code: Vec<i32>,
        start: Address,
        memory: Memory,
        debug: DebugInfo,
    ) -> Result<Program, Invalid> {
        let program = Program { code, start, memory, debug };
        program.memory.check()?;
        let (starts, doubtful) = program.scan()?;
        program.check_operands(&starts, &doubtful)?;
        Ok(program)
    }

    /// The code words.
    pub fn code(&self) -> &[i32] {
        &self.code
    }

    /// Where execution begins.
    pub fn start(&self) -> Address {
        self.start
    }

    /// The memories that it needs.
    pub fn memory(&self) -> &Memory {
        &self.memory
    }

    /// What it remembers of its source.
    pub fn debug(&self) -> &DebugInfo {
        &self.debug
    }

    /// The instruction that begins at `address`; `None` past the end of the code.
    #[inline]
    pub fn instruction(&self, address: Address) -> Option<Instruction> {
        decode_at(&self.code, address)
    }

    /// Every instruction with its address, in order.
    pub fn instructions(&self) -> impl Iterator<Item = (Address, Instruction)> + '_ {
        decode(&self.code)
    }

    /// For each word, whether an instruction begins there; and the instructions whose operand is
    /// an address, or an index that is out of range.
    fn scan(&self) -> Result<(Vec<bool>, Vec<Address>), Invalid> {
        let (mut starts, mut doubtful) = (vec![false; self.code.len()], Vec::new());
        let mut next = 0;
        while let Some(&word) = self.code.get(next) {
            let address = next as Address;
            let Some(kind) = OperandKind::after(word) else {
                let message = format!("{word} at address {address} is not an opcode");
                return Err(invalid(Some(address), "E0501", message));
            };
            starts[next] = true;
            next += 1;
            if kind == OperandKind::None {
                continue;
            }
            let Some(&operand) = self.code.get(next) else {
                let name = Opcode::from_number(word).map_or("", Opcode::mnemonic);
                let message =
                    format!("the code ends before {name} at address {address} gets its operand");
                return Err(invalid(Some(address), "E0502", message));
            };
            next += 1;
            // A negative operand becomes too large.
            let is_outside = |(_, count)| operand.cast_unsigned() >= count;
            if kind == OperandKind::Address || self.memory.indexed_by(kind).is_some_and(is_outside)
            {
                doubtful.push(address);
            }
        }
        Ok((starts, doubtful))
    }

    fn check_operands(&self, starts: &[bool], doubtful: &[Address]) -> Result<(), Invalid> {
        let is_start = |address: Address| starts.get(address as usize) == Some(&true);
        if !is_start(self.start) {
            let message = format!("no instruction begins at the start address, {}", self.start);
            return Err(invalid(None, "E0503", message));
        }
        for &address in doubtful {
            let instruction = self.instruction(address).expect("the scan has read it");
            if let Some((what, count)) = self.memory.indexed_by(instruction.opcode.operand()) {
                let message = format!(
                    "`{instruction}` at address {address} is outside the limit of {count} {what}, \
                     which count from 0"
                );
                return Err(invalid(Some(address + 1), "E0504", message));
            }
            if !is_start(instruction.operand.cast_unsigned()) {
                let message = format!(
                    "`{instruction}` at address {address} goes where no instruction begins"
                );
                return Err(invalid(Some(address + 1), "E0503", message));
            }
        }
        Ok(())
    }
}

#[inline]
fn decode_at(code: &[i32], address: Address) -> Option<Instruction> {
    let opcode = Opcode::from_number(*code.get(address as usize)?)?;
    let operand = match opcode.operand() {
        OperandKind::None => 0,
        _ => *code.get(address as usize + 1)?,
    };
    Some(Instruction { opcode, operand })
}

/// The instructions of `code`, up to the first word that begins none.
fn decode(code: &[i32]) -> impl Iterator<Item = (Address, Instruction)> {
    let mut next = 0;
    std::iter::from_fn(move || {
        let (address, instruction) = (next, decode_at(code, next)?);
        next += instruction.opcode.width();
        Some((address, instruction))
    })
}

fn invalid(address: Option<Address>, code: &'static str, message: String) -> Invalid {
    Invalid { address, diagnostic: Box::new(Diagnostic::error(code, message)) }
}
