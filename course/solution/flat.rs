//! The flat program: for each routine, a list of labels, jumps and simple statements.

use crate::value::{Value, Variable};

#[derive(Debug)]
pub struct Program {
    pub routines: Vec<Routine>,
    pub global_count: usize,
}

/// A procedure, or the main statement.
#[derive(Debug)]
pub struct Routine {
    pub entry: Entry,
    pub nodes: Vec<Node>,
    pub local_count: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Entry {
    Main,
    Procedure(String),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Label(pub usize);

/// When a conditional jump is taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum When {
    Zero,
    NotZero,
}

impl When {
    pub fn holds_for(self, number: i32) -> bool {
        (number == 0) == (self == When::Zero)
    }

    pub fn opposite(self) -> When {
        match self {
            When::Zero => When::NotZero,
            When::NotZero => When::Zero,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Node {
    Assign(Variable, Value),
    StoreCell { address: Value, value: Value },
    Print(Value),
    Emit(Value),
    Getc,
    Call(Entry, Vec<Value>),
    Label(Label),
    Jump(Label),
    Branch(Value, When, Label),
    Return,
    Halt,
}

impl Node {
    pub fn values(&self) -> Vec<&Value> {
        match self {
            Node::Assign(_, value) | Node::Branch(value, ..) => vec![value],
            Node::Print(value) | Node::Emit(value) => vec![value],
            Node::StoreCell { address, value } => vec![address, value],
            Node::Call(_, arguments) => arguments.iter().collect(),
            Node::Getc | Node::Label(_) | Node::Jump(_) | Node::Return | Node::Halt => vec![],
        }
    }

    pub fn values_mut(&mut self) -> Vec<&mut Value> {
        match self {
            Node::Assign(_, value) | Node::Branch(value, ..) => vec![value],
            Node::Print(value) | Node::Emit(value) => vec![value],
            Node::StoreCell { address, value } => vec![address, value],
            Node::Call(_, arguments) => arguments.iter_mut().collect(),
            Node::Getc | Node::Label(_) | Node::Jump(_) | Node::Return | Node::Halt => vec![],
        }
    }

    pub fn target(&self) -> Option<Label> {
        match self {
            Node::Jump(label) | Node::Branch(.., label) => Some(*label),
            _ => None,
        }
    }

    pub fn falls_through(&self) -> bool {
        !matches!(self, Node::Jump(_) | Node::Return | Node::Halt)
    }
}
