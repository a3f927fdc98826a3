//! The syntax tree: a variant for each kind of expression and statement.

#[derive(Debug)]
pub enum Expression {
    Number(i32),
}

#[derive(Debug)]
pub struct Statement {
    pub line: usize,
    pub kind: StatementKind,
}

#[derive(Debug)]
pub enum StatementKind {
    Print(Expression),
    Emit(Expression),
    /// `begin ... end`
    Compound(Vec<Statement>),
}

#[derive(Debug)]
pub struct Program {
    pub body: Statement,
}
