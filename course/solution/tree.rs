//! The syntax tree: the program as it was written, with a line for whatever can be wrong.

use crate::operator::Operator;

#[derive(Debug)]
pub struct Name {
    pub text: String,
    pub line: usize,
}

#[derive(Debug)]
pub struct Block {
    pub constants: Vec<Constant>,
    pub arrays: Vec<Array>,
    pub variables: Vec<Name>,
    pub procedures: Vec<Procedure>,
    pub body: Statement,
}

#[derive(Debug)]
pub struct Constant {
    pub name: Name,
    pub value: i32,
}

#[derive(Debug)]
pub struct Array {
    pub name: Name,
    pub size: i32,
    pub size_line: usize,
}

#[derive(Debug)]
pub struct Procedure {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub block: Block,
}

#[derive(Debug)]
pub enum Statement {
    Assign(Place, Expression),
    Print(Expression),
    Emit(Expression),
    /// `begin ... end`
    Compound(Vec<Statement>),
    If {
        condition: Expression,
        then: Box<Statement>,
        otherwise: Option<Box<Statement>>,
    },
    While {
        condition: Expression,
        body: Box<Statement>,
    },
    DoWhile {
        body: Box<Statement>,
        condition: Expression,
    },
    Call {
        name: Name,
        arguments: Vec<Expression>,
    },
    Return(Option<Expression>),
}

#[derive(Debug)]
pub enum Expression {
    Number(i32),
    Place(Place),
    Negate(Box<Expression>),
    Binary(Operator, Box<Expression>, Box<Expression>),
}

/// `name`, or `name.index`
#[derive(Debug)]
pub struct Place {
    pub name: Name,
    pub index: Option<Box<Expression>>,
}
