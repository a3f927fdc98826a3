//! AbstractVM's instruction set.

use enkel_source::Span;

use super::value::{Range, Value};

#[rustfmt::skip]
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Op {
    Push, Pop, Dump, Assert, Add, Sub, Mul, Div, Mod, Print, Exit, Clear, Dup, Swap, Store, Load,
}

/// Each operation with its mnemonic, the values that it needs on the stack, and its effect, in the
/// order of [`Op`].
pub(super) const TABLE: [(Op, &str, usize, &str); 16] = [
    (Op::Push, "push", 0, "push the value"),
    (Op::Pop, "pop", 1, "drop the top value"),
    (Op::Dump, "dump", 0, "write every value, from the top down"),
    (Op::Assert, "assert", 1, "fail unless the top value has this type and value"),
    (Op::Add, "add", 2, "add the two top values"),
    (Op::Sub, "sub", 2, "subtract the top value"),
    (Op::Mul, "mul", 2, "multiply the two top values"),
    (Op::Div, "div", 2, "divide by the top value"),
    (Op::Mod, "mod", 2, "remainder of a division by the top value"),
    (Op::Print, "print", 1, "write the int8 on top as a character, and keep it"),
    (Op::Exit, "exit", 0, "stop"),
    (Op::Clear, "clear", 0, "empty the stack"),
    (Op::Dup, "dup", 1, "push a copy of the top value"),
    (Op::Swap, "swap", 2, "exchange the two top values"),
    (Op::Store, "store", 1, "pop into the register"),
    (Op::Load, "load", 0, "push a copy of the register"),
];

impl Op {
    pub fn mnemonic(self) -> &'static str {
        TABLE[self as usize].1
    }

    pub fn needs(self) -> usize {
        TABLE[self as usize].2
    }

    pub fn description(self) -> &'static str {
        TABLE[self as usize].3
    }
}

#[derive(Clone, Copy)]
pub(super) struct Instruction {
    pub op: Op,
    /// Its value, or 0 if it takes none. One that is out of range is no error until it runs.
    pub operand: Result<Value, Range>,
    pub span: Span,
    /// Its line, where only LF ends one.
    pub line: u32,
}
