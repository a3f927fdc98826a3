//! The instruction set. One table gives each opcode's number, name, operand and effect.

use std::fmt;

/// A place in the code, counted in 32-bit words from 0.
pub type Address = u32;

/// What an instruction does; [`Opcode::description`] says it in words.
///
/// Numbers 0 to 33 are those of the original machine.
#[rustfmt::skip]
#[allow(missing_docs, reason = "the table below describes each")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(u8)]
pub enum Opcode {
    Add, And, Call, Div, Emit, Eq, Gt, Gq, Halt, Jmp,
    Jpnz, Jpz, Ld, Ldarg, Load, Lt, Lq, Mod, Mul, Neq,
    Nop, Or, Print, Prnt, Ret, Rload, Rstore, Set, St, Starg,
    Store, Sub, Umin, Xor, Getc, Check, Trap,
}

/// What the word after an opcode stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OperandKind {
    /// There is no such word.
    None,
    /// Any number.
    Number,
    /// The address of an instruction.
    Address,
    /// The index of a local in the current call.
    Local,
    /// The index of an argument.
    Argument,
    /// The index of a global.
    Global,
}

impl OperandKind {
    /// What follows the opcode with this number.
    #[inline]
    pub(crate) fn after(number: i32) -> Option<OperandKind> {
        Some(TABLE.get(usize::try_from(number).ok()?)?.operand)
    }
}

/// Opcode, mnemonic, operand, values popped, values pushed, description. A row's position is its
/// opcode's number. `b` is the top value and `a` the one under it.
#[rustfmt::skip]
const TABLE: [Row; 37] = [
    row(Opcode::Add,    "ADD",    OperandKind::None,     2, 1, "add the two top values"),
    row(Opcode::And,    "AND",    OperandKind::None,     2, 1, "bitwise and of the two top values"),
    row(Opcode::Call,   "CALL",   OperandKind::Address,  0, 0, "open a frame and go to the address"),
    row(Opcode::Div,    "DIV",    OperandKind::None,     2, 1, "divide by the top value, rounding toward zero"),
    row(Opcode::Emit,   "EMIT",   OperandKind::None,     1, 0, "pop, and write the low byte"),
    row(Opcode::Eq,     "EQ",     OperandKind::None,     2, 1, "1 if a = b, else 0"),
    row(Opcode::Gt,     "GT",     OperandKind::None,     2, 1, "1 if a > b, else 0"),
    row(Opcode::Gq,     "GQ",     OperandKind::None,     2, 1, "1 if a >= b, else 0"),
    row(Opcode::Halt,   "HALT",   OperandKind::None,     0, 0, "stop"),
    row(Opcode::Jmp,    "JMP",    OperandKind::Address,  0, 0, "go to the address"),
    row(Opcode::Jpnz,   "JPNZ",   OperandKind::Address,  1, 0, "pop, and go to the address unless 0"),
    row(Opcode::Jpz,    "JPZ",    OperandKind::Address,  1, 0, "pop, and go to the address if 0"),
    row(Opcode::Ld,     "LD",     OperandKind::Local,    0, 1, "push the local"),
    row(Opcode::Ldarg,  "LDARG",  OperandKind::Argument, 0, 1, "push the argument"),
    row(Opcode::Load,   "LOAD",   OperandKind::Global,   0, 1, "push the global"),
    row(Opcode::Lt,     "LT",     OperandKind::None,     2, 1, "1 if a < b, else 0"),
    row(Opcode::Lq,     "LQ",     OperandKind::None,     2, 1, "1 if a <= b, else 0"),
    row(Opcode::Mod,    "MOD",    OperandKind::None,     2, 1, "remainder of a / b, with the sign of a"),
    row(Opcode::Mul,    "MUL",    OperandKind::None,     2, 1, "multiply the two top values"),
    row(Opcode::Neq,    "NEQ",    OperandKind::None,     2, 1, "1 if a # b, else 0"),
    row(Opcode::Nop,    "NOP",    OperandKind::None,     0, 0, "do nothing"),
    row(Opcode::Or,     "OR",     OperandKind::None,     2, 1, "bitwise or of the two top values"),
    row(Opcode::Print,  "PRINT",  OperandKind::None,     1, 0, "pop, and write the number and a newline"),
    row(Opcode::Prnt,   "PRNT",   OperandKind::None,     1, 0, "pop, and write the number"),
    row(Opcode::Ret,    "RET",    OperandKind::None,     0, 0, "drop the frame and go back to the caller"),
    row(Opcode::Rload,  "RLOAD",  OperandKind::None,     1, 1, "replace an address by its array cell"),
    row(Opcode::Rstore, "RSTORE", OperandKind::None,     2, 0, "pop an address, then pop into its array cell"),
    row(Opcode::Set,    "SET",    OperandKind::Number,   0, 1, "push the number"),
    row(Opcode::St,     "ST",     OperandKind::Local,    1, 0, "pop into the local"),
    row(Opcode::Starg,  "STARG",  OperandKind::Argument, 1, 0, "pop into the argument"),
    row(Opcode::Store,  "STORE",  OperandKind::Global,   1, 0, "pop into the global"),
    row(Opcode::Sub,    "SUB",    OperandKind::None,     2, 1, "subtract the top value"),
    row(Opcode::Umin,   "UMIN",   OperandKind::None,     1, 1, "negate the top value"),
    row(Opcode::Xor,    "XOR",    OperandKind::None,     2, 1, "bitwise exclusive or of the two top values"),
    row(Opcode::Getc,   "GETC",   OperandKind::None,     0, 1, "push the next byte of input, or -1 at its end"),
    row(Opcode::Check,  "CHECK",  OperandKind::Number,   1, 1, "fail unless 0 <= top value < the number"),
    row(Opcode::Trap,   "TRAP",   OperandKind::Number,   0, 0, "fail, for the reason with this number"),
];

struct Row {
    opcode: Opcode,
    mnemonic: &'static str,
    operand: OperandKind,
    pops: usize,
    pushes: usize,
    description: &'static str,
}

const fn row(
    opcode: Opcode,
    mnemonic: &'static str,
    operand: OperandKind,
    pops: usize,
    pushes: usize,
    description: &'static str,
) -> Row {
    Row { opcode, mnemonic, operand, pops, pushes, description }
}

impl Opcode {
    /// Every opcode, in the order of their numbers.
    pub fn all() -> impl Iterator<Item = Opcode> {
        TABLE.iter().map(|row| row.opcode)
    }

    /// The opcode with this number.
    #[inline]
    pub fn from_number(number: i32) -> Option<Opcode> {
        Some(TABLE.get(usize::try_from(number).ok()?)?.opcode)
    }

    /// Its name in assembly.
    pub fn mnemonic(self) -> &'static str {
        TABLE[self as usize].mnemonic
    }

    /// What its operand stands for.
    #[inline]
    pub fn operand(self) -> OperandKind {
        TABLE[self as usize].operand
    }

    /// How many words it takes in the code, with its operand.
    #[inline]
    pub fn width(self) -> u32 {
        if self.operand() == OperandKind::None { 1 } else { 2 }
    }

    /// How many values it takes from the stack.
    #[inline]
    pub fn pops(self) -> usize {
        TABLE[self as usize].pops
    }

    /// How many values it then puts on the stack.
    #[inline]
    pub fn pushes(self) -> usize {
        TABLE[self as usize].pushes
    }

    /// Its effect in a few words.
    pub fn description(self) -> &'static str {
        TABLE[self as usize].description
    }

    /// Whether the instruction after it can be the next to run in the same call.
    #[inline]
    pub fn falls_through(self) -> bool {
        !matches!(self, Opcode::Jmp | Opcode::Ret | Opcode::Halt | Opcode::Trap)
    }

    /// Whether it may go to its operand within the same call.
    #[inline]
    pub fn is_jump(self) -> bool {
        matches!(self, Opcode::Jmp | Opcode::Jpz | Opcode::Jpnz)
    }

    /// The result of an opcode that combines two values, with `b` on top of the stack.
    /// `None` for a division by zero, and for any other kind of opcode.
    #[inline(always)]
    pub fn apply(self, a: i32, b: i32) -> Option<i32> {
        Some(match self {
            Opcode::Add => a.wrapping_add(b),
            Opcode::Sub => a.wrapping_sub(b),
            Opcode::Mul => a.wrapping_mul(b),
            // Plain `/` and `%` would panic on `i32::MIN` and -1.
            Opcode::Div if b != 0 => a.wrapping_div(b),
            Opcode::Mod if b != 0 => a.wrapping_rem(b),
            Opcode::And => a & b,
            Opcode::Or => a | b,
            Opcode::Xor => a ^ b,
            Opcode::Eq => i32::from(a == b),
            Opcode::Neq => i32::from(a != b),
            Opcode::Lt => i32::from(a < b),
            Opcode::Lq => i32::from(a <= b),
            Opcode::Gt => i32::from(a > b),
            Opcode::Gq => i32::from(a >= b),
            _ => return None,
        })
    }
}

/// An opcode with its operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Instruction {
    /// What it does.
    pub opcode: Opcode,
    /// What it does it with; 0 if the opcode takes no operand.
    pub operand: i32,
}

impl fmt::Display for Instruction {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.opcode.operand() {
            OperandKind::None => formatter.write_str(self.opcode.mnemonic()),
            _ => write!(formatter, "{} {}", self.opcode.mnemonic(), self.operand),
        }
    }
}

/// The reasons for a `TRAP` that the machine can put in words. Any other number is valid too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Trap {
    /// `assert` was given 0.
    AssertionFailed = 1,
    /// `readint` found something other than a number.
    NoNumber = 2,
    /// `readint` found a number that does not fit in 32 bits.
    NumberTooLarge = 3,
    /// `readint` found nothing but white space before the end of the input.
    EndOfInput = 4,
}

impl Trap {
    /// The reason with this number.
    pub fn from_number(number: i32) -> Option<Trap> {
        [Trap::AssertionFailed, Trap::NoNumber, Trap::NumberTooLarge, Trap::EndOfInput]
            .into_iter()
            .find(|&trap| trap as i32 == number)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_row_stands_at_its_opcodes_number() {
        for (number, opcode) in Opcode::all().enumerate() {
            assert_eq!(opcode as usize, number);
        }
    }
}
