//! EWVM's instruction set. One table gives each mnemonic's operand and effect.

#[rustfmt::skip]
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Op {
    Add, Sub, Mul, Div, Mod, Inf, Infeq, Sup, Supeq, Not, Fadd, Fsub, Fmul, Fdiv, Finf, Finfeq,
    Fsup, Fsupeq, Fsin, Fcos, And, Or, Equal, Check, Itof, Ftoi, Stri, Strf, Atoi, Atof, Concat,
    Strlen, Chrcode, Charat, Pushi, Pushf, Pushs, Pushn, Pushg, Pushl, Storeg, Storel, Pushgp,
    Pushfp, Pushsp, Padd, Load, Loadn, Store, Storen, Dup, Dupn, Copy, Copyn, Pop, Popn, Swap,
    Alloc, Allocn, Pushst, Popst, Free, Jump, Jz, Pusha, Call, Return, Start, Stop, Nop, Err,
    Writei, Writef, Writes, Writechr, Writeln, Read,
}

/// What follows a mnemonic in the text, and what [`Instruction::operand`] then holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operand {
    None,
    /// A count or an index, held as it is.
    Integer,
    /// An integer of any size: an index into the program's numbers.
    Whole,
    /// An index into the program's numbers.
    Real,
    /// Two integers: the index of the first in the program's numbers.
    Bounds,
    /// An index into the program's strings.
    String,
    /// The address that the label stands for.
    Label,
}

#[derive(Clone, Copy)]
pub(super) struct Instruction {
    pub op: Op,
    pub operand: i64,
}

/// In the order of [`Op`]. `b` is the top value and `a` the one under it.
#[rustfmt::skip]
pub(super) const TABLE: [(Op, &str, Operand, &str); 77] = [
    (Op::Add,      "add",      Operand::None,    "add two integers"),
    (Op::Sub,      "sub",      Operand::None,    "subtract the top integer"),
    (Op::Mul,      "mul",      Operand::None,    "multiply two integers"),
    (Op::Div,      "div",      Operand::None,    "divide by the top integer, rounding toward zero"),
    (Op::Mod,      "mod",      Operand::None,    "remainder of a / b, with the sign of a"),
    (Op::Inf,      "inf",      Operand::None,    "1 if integer a < b, else 0"),
    (Op::Infeq,    "infeq",    Operand::None,    "1 if integer a <= b, else 0"),
    (Op::Sup,      "sup",      Operand::None,    "1 if integer a > b, else 0"),
    (Op::Supeq,    "supeq",    Operand::None,    "1 if integer a >= b, else 0"),
    (Op::Not,      "not",      Operand::None,    "1 if the top integer is 0, else 0"),
    (Op::Fadd,     "fadd",     Operand::None,    "add two numbers"),
    (Op::Fsub,     "fsub",     Operand::None,    "subtract the top number"),
    (Op::Fmul,     "fmul",     Operand::None,    "multiply two numbers"),
    (Op::Fdiv,     "fdiv",     Operand::None,    "divide by the top number"),
    (Op::Finf,     "finf",     Operand::None,    "1 if a < b, else 0"),
    (Op::Finfeq,   "finfeq",   Operand::None,    "1 if a <= b, else 0"),
    (Op::Fsup,     "fsup",     Operand::None,    "1 if a > b, else 0"),
    (Op::Fsupeq,   "fsupeq",   Operand::None,    "1 if a >= b, else 0"),
    (Op::Fsin,     "fsin",     Operand::None,    "sine of the top number"),
    (Op::Fcos,     "fcos",     Operand::None,    "cosine of the top number"),
    (Op::And,      "and",      Operand::None,    "1 if neither number is 0, else 0"),
    (Op::Or,       "or",       Operand::None,    "1 unless both numbers are 0"),
    (Op::Equal,    "equal",    Operand::None,    "1 if the two top values are the same, else 0"),
    (Op::Check,    "check",    Operand::Bounds,  "fail unless the top number is within the bounds"),
    (Op::Itof,     "itof",     Operand::None,    "turn an integer into a real"),
    (Op::Ftoi,     "ftoi",     Operand::None,    "cut the fraction off a number"),
    (Op::Stri,     "stri",     Operand::None,    "turn an integer into a string"),
    (Op::Strf,     "strf",     Operand::None,    "turn a number into a string"),
    (Op::Atoi,     "atoi",     Operand::None,    "turn a string into an integer"),
    (Op::Atof,     "atof",     Operand::None,    "turn a string into a number"),
    (Op::Concat,   "concat",   Operand::None,    "join two strings, the top one first"),
    (Op::Strlen,   "strlen",   Operand::None,    "length of the top string"),
    (Op::Chrcode,  "chrcode",  Operand::None,    "code of a string's first character"),
    (Op::Charat,   "charat",   Operand::None,    "code of character b of string a"),
    (Op::Pushi,    "pushi",    Operand::Whole,   "push the integer"),
    (Op::Pushf,    "pushf",    Operand::Real,    "push the number"),
    (Op::Pushs,    "pushs",    Operand::String,  "push a new string"),
    (Op::Pushn,    "pushn",    Operand::Integer, "push this many zeros"),
    (Op::Pushg,    "pushg",    Operand::Integer, "push this cell of the stack"),
    (Op::Pushl,    "pushl",    Operand::Integer, "push this cell, counted from fp"),
    (Op::Storeg,   "storeg",   Operand::Integer, "pop into this cell of the stack"),
    (Op::Storel,   "storel",   Operand::Integer, "pop into this cell, counted from fp"),
    (Op::Pushgp,   "pushgp",   Operand::None,    "push the address of the stack's first cell"),
    (Op::Pushfp,   "pushfp",   Operand::None,    "push the address that fp holds"),
    (Op::Pushsp,   "pushsp",   Operand::None,    "push the address of the top cell"),
    (Op::Padd,     "padd",     Operand::None,    "move address a by b cells"),
    (Op::Load,     "load",     Operand::Integer, "replace an address by the cell this far after it"),
    (Op::Loadn,    "loadn",    Operand::None,    "the cell b places after address a"),
    (Op::Store,    "store",    Operand::Integer, "write b to the cell this far after address a"),
    (Op::Storen,   "storen",   Operand::None,    "pop a value, an offset and an address, and write there"),
    (Op::Dup,      "dup",      Operand::Integer, "push the top value this many more times"),
    (Op::Dupn,     "dupn",     Operand::None,    "pop n, and push the top value n more times"),
    (Op::Copy,     "copy",     Operand::Integer, "push this many of the top values again"),
    (Op::Copyn,    "copyn",    Operand::None,    "pop n, and push the top n values again"),
    (Op::Pop,      "pop",      Operand::Integer, "drop this many values"),
    (Op::Popn,     "popn",     Operand::None,    "pop n, and drop n values"),
    (Op::Swap,     "swap",     Operand::None,    "exchange the two top values"),
    (Op::Alloc,    "alloc",    Operand::Integer, "make a heap block of this size, and push its address"),
    (Op::Allocn,   "allocn",   Operand::None,    "replace n by the address of a new block of n cells"),
    (Op::Pushst,   "pushst",   Operand::Integer, "push the address of this heap block"),
    (Op::Popst,    "popst",    Operand::None,    "remove the last heap block"),
    (Op::Free,     "free",     Operand::None,    "pop an address, and free its block"),
    (Op::Jump,     "jump",     Operand::Label,   "go to the label"),
    (Op::Jz,       "jz",       Operand::Label,   "pop, and go to the label if 0"),
    (Op::Pusha,    "pusha",    Operand::Label,   "push the label's address"),
    (Op::Call,     "call",     Operand::None,    "pop a code address, open a frame and go there"),
    (Op::Return,   "return",   Operand::None,    "restore fp and go back, leaving the stack as it is"),
    (Op::Start,    "start",    Operand::None,    "set fp to the top of the stack"),
    (Op::Stop,     "stop",     Operand::None,    "stop"),
    (Op::Nop,      "nop",      Operand::None,    "do nothing"),
    (Op::Err,      "err",      Operand::String,  "fail with the message"),
    (Op::Writei,   "writei",   Operand::None,    "pop, and write the integer"),
    (Op::Writef,   "writef",   Operand::None,    "pop, and write the number"),
    (Op::Writes,   "writes",   Operand::None,    "pop, and write the string"),
    (Op::Writechr, "writechr", Operand::None,    "pop, and write the character with that code"),
    (Op::Writeln,  "writeln",  Operand::None,    "write a line end"),
    (Op::Read,     "read",     Operand::None,    "push the next line of input"),
];

impl Op {
    pub fn mnemonic(self) -> &'static str {
        TABLE[self as usize].1
    }

    pub fn operand(self) -> Operand {
        TABLE[self as usize].2
    }

    pub fn description(self) -> &'static str {
        TABLE[self as usize].3
    }

    pub fn is_jump(self) -> bool {
        matches!(self, Op::Jump | Op::Jz)
    }

    /// Whether the instruction after it can be the next to run in the same call.
    pub fn falls_through(self) -> bool {
        !matches!(self, Op::Jump | Op::Return | Op::Stop | Op::Err)
    }
}

impl Instruction {
    /// How many values it takes from the stack, and how many it then puts there. Of those that pop
    /// a count, such as `dupn`, that is all that can be told.
    #[rustfmt::skip]
    pub fn stack_effect(self) -> (i64, i64) {
        use Op::*;
        let count = self.operand.max(0);
        match self.op {
            Popst | Jump | Return | Start | Stop | Nop | Err | Writeln => (0, 0),
            Pushi | Pushf | Pushs | Pushg | Pushl | Pushgp | Pushfp | Pushsp | Pushst | Pusha
            | Alloc | Read => (0, 1),
            Storeg | Storel | Dupn | Copyn | Popn | Free | Jz | Call | Writei | Writef | Writes
            | Writechr => (1, 0),
            Not | Fsin | Fcos | Check | Itof | Ftoi | Stri | Strf | Atoi | Atof | Strlen | Chrcode
            | Load | Allocn => (1, 1),
            Add | Sub | Mul | Div | Mod | Inf | Infeq | Sup | Supeq | Fadd | Fsub | Fmul | Fdiv
            | Finf | Finfeq | Fsup | Fsupeq | And | Or | Equal | Concat | Charat | Padd
            | Loadn => (2, 1),
            Store => (2, 0),
            Storen => (3, 0),
            Swap => (2, 2),
            Pushn => (0, count),
            Pop => (count, 0),
            Dup | Copy => (count, 2 * count),
        }
    }
}
