//! Wheel's commands, and how each is written in an image and in a listing.

use std::fmt;

use enkel_bytecode::Opcode;

use crate::backends::plan::Label;

/// The first cells of memory.
pub const REGISTERS: [&str; 9] =
    ["stack", "src", "dest", "ptr", "code", "return", "flags", "range1", "range2"];

/// Where a module finds its arguments.
pub const SRC: Operand = Operand::Global(1);
/// The base of [`Operand::Pointer`].
pub const PTR: Operand = Operand::Global(3);
const CODE: Operand = Operand::Global(4);
/// Where a module leaves its result.
pub const RETURN: Operand = Operand::Global(5);
/// The length for a range check.
pub const RANGE1: Operand = Operand::Global(7);
/// The index for a range check.
pub const RANGE2: Operand = Operand::Global(8);

/// What a command reads or writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    /// The number itself.
    Constant(i32),
    /// The cell at this address.
    Global(usize),
    /// The cell this far from `stack`.
    Local(usize),
    /// The cell this far from `ptr`.
    Pointer(usize),
}

/// The commands that take two plain operands, with their numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verb {
    Mod = 4,
    Set = 5,
    Add = 6,
    Sub = 7,
    Mul = 8,
    Div = 9,
    Cmp = 12,
    Sets = 14,
    Adds = 15,
}

/// One command, which knows other places by their labels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    /// Most change their first operand: `add a, b` is `a += b`.
    Plain(Verb, Operand, Operand),
    /// Sets the operand to whether the last `cmp` found this comparison true.
    SetIf(Operand, Opcode),
    /// Goes to the label.
    Jump(Label),
    /// Goes to the label if the last `cmp` found this comparison true.
    JumpIf(Opcode, Label),
    /// Moves `stack` up by this many cells, the last two of which lead back, and calls.
    Call(Label, usize),
    /// Goes back to the caller.
    Return,
}

impl Command {
    /// Its line in an image. `code` goes up by 1 even after a jump, so most targets are 1 less.
    pub fn encode(self, address_of: impl Fn(Label) -> usize) -> String {
        let at = |label| Operand::Constant(address_of(label) as i32);
        let before = |label| Operand::Constant(address_of(label) as i32 - 1);
        let mask = |comparison| Operand::Constant(flag(comparison).1);
        let (number, a, b) = match self {
            Command::Call(label, frame) => (0, before(label), Operand::Constant(frame as i32)),
            Command::Return => (1, Operand::Constant(0), Operand::Constant(0)),
            Command::JumpIf(comparison, label) => (3, mask(comparison), at(label)),
            Command::Jump(label) => (Verb::Set as u8, CODE, before(label)),
            Command::SetIf(a, comparison) => (13, a, mask(comparison)),
            Command::Plain(verb, a, b) => (verb as u8, a, b),
        };
        let ((a_kind, a), (b_kind, b)) = (a.encode(), b.encode());
        format!("{},{a},{b}", number * 16 + a_kind * 4 + b_kind)
    }

    /// Its line in a listing, where it is `jmpc` whose target is 1 less.
    pub fn show(self, address_of: impl Fn(Label) -> usize) -> String {
        match self {
            Command::Plain(verb, a, b) => {
                format!("{:5}{a}, {b}", format!("{verb:?}").to_lowercase())
            }
            Command::SetIf(a, comparison) => format!("setf {a}, flags.{}", flag(comparison).0),
            Command::Jump(label) => format!("jump {:04}", address_of(label)),
            Command::JumpIf(comparison, label) => {
                format!("jmpc flags.{}, {:04}", flag(comparison).0, address_of(label) - 1)
            }
            Command::Call(label, frame) => format!("call {:04}, {frame}", address_of(label)),
            Command::Return => "ret  0".to_owned(),
        }
    }
}

/// The name and the bit of a comparison in `flags`.
fn flag(comparison: Opcode) -> (&'static str, i32) {
    match comparison {
        Opcode::Eq => ("eq", 1),
        Opcode::Neq => ("neq", 2),
        Opcode::Lt => ("l", 4),
        Opcode::Lq => ("le", 8),
        Opcode::Gt => ("g", 16),
        Opcode::Gq => ("ge", 32),
        _ => unreachable!("{comparison:?} is no comparison"),
    }
}

impl Operand {
    /// Its kind and its value.
    fn encode(self) -> (u8, i64) {
        match self {
            Operand::Constant(number) => (0, number.into()),
            Operand::Global(address) => (1, address as i64),
            Operand::Local(offset) => (2, offset as i64),
            Operand::Pointer(offset) => (3, offset as i64),
        }
    }
}

impl fmt::Display for Operand {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Operand::Constant(number) => write!(formatter, "{number}"),
            Operand::Global(address) => match REGISTERS.get(address) {
                Some(register) => formatter.write_str(register),
                None => write!(formatter, "[{address}]"),
            },
            Operand::Local(offset) => write!(formatter, "[stack + {offset}]"),
            Operand::Pointer(offset) => write!(formatter, "[ptr + {offset}]"),
        }
    }
}
