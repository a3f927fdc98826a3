//! The machine's instructions, and how they are written.

use std::fmt::{self, Display, Formatter};

use crate::flat::{Entry, Label, When};
use crate::operator::Operator;
use crate::value::Variable;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Instruction {
    Set(i32),
    Load(Variable),
    Store(Variable),
    LoadArgument(usize),
    StoreArgument(usize),
    LoadCell,
    StoreCell,
    Negate,
    Binary(Operator),
    Print,
    Emit,
    Getc,
    Label(Label),
    Jump(Label),
    Branch(When, Label),
    Call(Entry),
    Return,
    Halt,
}

/// The text of one routine.
pub fn listing(entry: &Entry, code: &[Instruction]) -> String {
    let mut text = format!("{entry}:\n");
    for instruction in code {
        let indent = if matches!(instruction, Instruction::Label(_)) { "" } else { "    " };
        text += &format!("{indent}{instruction}\n");
    }
    text
}

impl Display for Instruction {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Set(number) => write!(f, "SET {number}"),
            Self::Load(Variable::Global(number)) => write!(f, "LOAD {number}"),
            Self::Load(Variable::Local(number)) => write!(f, "LD {number}"),
            Self::Store(Variable::Global(number)) => write!(f, "STORE {number}"),
            Self::Store(Variable::Local(number)) => write!(f, "ST {number}"),
            Self::LoadArgument(number) => write!(f, "LDARG {number}"),
            Self::StoreArgument(number) => write!(f, "STARG {number}"),
            Self::LoadCell => write!(f, "RLOAD"),
            Self::StoreCell => write!(f, "RSTORE"),
            Self::Negate => write!(f, "UMIN"),
            Self::Binary(operator) => write!(f, "{}", mnemonic(*operator)),
            Self::Print => write!(f, "PRINT"),
            Self::Emit => write!(f, "EMIT"),
            Self::Getc => write!(f, "GETC"),
            Self::Label(label) => write!(f, "{label}:"),
            Self::Jump(label) => write!(f, "JMP :{label}"),
            Self::Branch(When::Zero, label) => write!(f, "JPZ :{label}"),
            Self::Branch(When::NotZero, label) => write!(f, "JPNZ :{label}"),
            Self::Call(entry) => write!(f, "CALL :{entry}"),
            Self::Return => write!(f, "RET"),
            Self::Halt => write!(f, "HALT"),
        }
    }
}

impl Display for Label {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "L{}", self.0)
    }
}

impl Display for Entry {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Main => write!(f, "START"),
            Self::Procedure(name) => write!(f, "proc_{name}"),
        }
    }
}

fn mnemonic(operator: Operator) -> &'static str {
    match operator {
        Operator::Add => "ADD",
        Operator::Subtract => "SUB",
        Operator::Multiply => "MUL",
        Operator::Divide => "DIV",
        Operator::Remainder => "MOD",
        Operator::And => "AND",
        Operator::Or => "OR",
        Operator::Xor => "XOR",
        Operator::Equal => "EQ",
        Operator::NotEqual => "NEQ",
        Operator::Less => "LT",
        Operator::LessOrEqual => "LQ",
        Operator::Greater => "GT",
        Operator::GreaterOrEqual => "GQ",
    }
}
