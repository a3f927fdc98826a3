//! Wheel's sixteen commands and their operands, and the words that a listing has for them.

use std::fmt;

use super::modules;
use crate::javascript::number_text;

/// In the order of their numbers in an image.
#[rustfmt::skip]
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Op {
    Call, Ret, Copy, Jmpc, Mod, Set, Add, Sub, Mul, Div, And, Or, Cmp, Setf, Sets, Adds,
}

/// Each operation with its mnemonic and its effect, in the order of [`Op`].
pub(super) const TABLE: [(Op, &str, &str); 16] = [
    (Op::Call, "call", "move `stack` up by the second operand, and go to the procedure"),
    (Op::Ret, "ret", "set `return`, restore `stack`, and go back"),
    (Op::Copy, "copy", "copy this many cells from `src` to `dest`"),
    (Op::Jmpc, "jmpc", "if the flags are set, jump"),
    (Op::Mod, "mod", "run a module's procedure on the cells at `src`"),
    (Op::Set, "set", "copy the second operand to the first"),
    (Op::Add, "add", "add the second operand to the first"),
    (Op::Sub, "sub", "subtract the second operand from the first"),
    (Op::Mul, "mul", "multiply the first operand by the second"),
    (Op::Div, "div", "divide the first operand by the second"),
    (Op::And, "and", "unless the first operand is 0, set it to the second"),
    (Op::Or, "or", "if the first operand is 0, set it to the second"),
    (Op::Cmp, "cmp", "compare the operands, and set `flags`"),
    (Op::Setf, "setf", "set the first operand to 1 if the flags are set, else to 0"),
    (Op::Sets, "sets", "copy the second string to the first"),
    (Op::Adds, "adds", "append the second string to the first"),
];

/// The names of the first cells of memory.
pub(super) const REGISTERS: [&str; 9] =
    ["stack", "src", "dest", "ptr", "code", "return", "flags", "range1", "range2"];
pub(super) const STACK: usize = 0;
pub(super) const SRC: usize = 1;
pub(super) const DEST: usize = 2;
pub(super) const PTR: usize = 3;
pub(super) const CODE: usize = 4;
pub(super) const RETURN: usize = 5;
pub(super) const FLAGS: usize = 6;
pub(super) const RANGE_SIZE: usize = 7;
pub(super) const RANGE_INDEX: usize = 8;

/// The names of the bits of `flags`, from the lowest.
pub(super) const FLAG_NAMES: [&str; 6] =
    ["flags.eq", "flags.neq", "flags.l", "flags.le", "flags.g", "flags.ge"];

/// How an operand's number is meant, in the order of the kinds' numbers in an image.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Constant,
    /// The cell at that address.
    Global,
    /// The cell that far after `stack`.
    Local,
    /// The cell that far after `ptr`.
    Pointer,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Operand {
    pub kind: Kind,
    pub number: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Command {
    pub op: Op,
    pub a: Operand,
    pub b: Operand,
}

impl Op {
    pub fn mnemonic(self) -> &'static str {
        TABLE[self as usize].1
    }
}

impl Command {
    pub fn description(self) -> String {
        let Command { op, a, b } = self;
        let is_constant = a.kind == Kind::Constant && b.kind == Kind::Constant;
        match modules::describe(a.number, b.number) {
            Some(procedure) if op == Op::Mod && is_constant => procedure,
            _ if op == Op::Set && a == Operand::register(CODE) => "jump".to_owned(),
            _ => TABLE[op as usize].2.to_owned(),
        }
    }
}

impl Operand {
    pub const fn constant(number: f64) -> Operand {
        Operand { kind: Kind::Constant, number }
    }

    pub const fn register(cell: usize) -> Operand {
        Operand { kind: Kind::Global, number: cell as f64 }
    }

    /// A listing shows a literal target one away from the number that is stored.
    pub fn moved(self, distance: f64) -> Operand {
        if self.kind == Kind::Constant { Operand::constant(self.number + distance) } else { self }
    }

    fn flag_name(self) -> Option<&'static str> {
        let is_bit = |&(bit, _): &(i32, &str)| self == Operand::constant((1 << bit).into());
        (0..).zip(FLAG_NAMES).find(is_bit).map(|(_, name)| name)
    }
}

impl fmt::Display for Operand {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(cell) = (0..REGISTERS.len()).find(|&cell| *self == Operand::register(cell)) {
            return formatter.write_str(REGISTERS[cell]);
        }
        let number = number_text(self.number);
        let base = match self.kind {
            Kind::Constant => return formatter.write_str(&number),
            Kind::Global => return write!(formatter, "[{number}]"),
            Kind::Local => "stack",
            Kind::Pointer => "ptr",
        };
        if self.number == 0.0 {
            write!(formatter, "[{base}]")
        } else {
            write!(formatter, "[{base} + {number}]")
        }
    }
}

/// The command as a listing has it.
impl fmt::Display for Command {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Command { op, a, b } = *self;
        match (op, a.flag_name(), b.flag_name()) {
            (Op::Set, ..) if a == Operand::register(CODE) && b.kind == Kind::Constant => {
                write!(formatter, "jump {}", b.moved(1.0))
            }
            (Op::Call, ..) => write!(formatter, "call {}, {b}", a.moved(1.0)),
            (Op::Jmpc, Some(flag), _) => write!(formatter, "jmpc {flag}, {}", b.moved(-1.0)),
            (Op::Jmpc, None, _) => write!(formatter, "jmpc {b}, {a}"),
            (Op::Setf, _, Some(flag)) => write!(formatter, "setf {a}, {flag}"),
            (Op::Ret, ..) => write!(formatter, "ret {a}"),
            (Op::Copy, ..) => write!(formatter, "copy {b}"),
            _ => write!(formatter, "{} {a}, {b}", op.mnemonic()),
        }
    }
}
