//! The tree of a generated program. Names are resolved: each use is an index into `symbols`.

/// An index into [`Program::symbols`].
pub type SymbolId = usize;
/// An index into [`Program::blocks`].
pub type BlockId = usize;

pub const MAIN: BlockId = 0;
pub const RVAL: SymbolId = 0;

#[derive(Default)]
pub struct Program {
    pub symbols: Vec<Symbol>,
    /// The main block, then the procedures.
    pub blocks: Vec<Block>,
    pub strings: Vec<String>,
}

pub struct Symbol {
    pub name: String,
    pub kind: Kind,
}

#[derive(Clone, Copy)]
pub enum Kind {
    Constant(i32),
    Array { length: i32, length_name: Option<SymbolId> },
    Variable { block: BlockId, slot: usize },
}

#[derive(Default)]
pub struct Block {
    pub name: String,
    pub parent: Option<BlockId>,
    pub constants: Vec<SymbolId>,
    pub arrays: Vec<SymbolId>,
    /// The parameters come first. A variable's position is its slot.
    pub variables: Vec<SymbolId>,
    pub parameters: usize,
    pub procedures: Vec<BlockId>,
    pub body: Vec<Statement>,
}

pub enum Statement {
    Empty,
    Assign(SymbolId, Expression),
    AssignCell(SymbolId, Expression, Expression),
    Call(BlockId, Vec<Expression>),
    CallLibrary(&'static str, Vec<Expression>),
    Begin(Vec<Statement>),
    If(Expression, Box<Statement>, Option<Box<Statement>>),
    While(Expression, Box<Statement>),
    DoWhile(Box<Statement>, Expression),
    Return(Option<Expression>),
    Print(Expression),
    Emit(Expression),
}

#[derive(Clone)]
pub enum Expression {
    /// Never negative, as in the language.
    Number(i32),
    Char(u8),
    /// An index into [`Program::strings`].
    String(usize),
    Name(SymbolId),
    Cell(SymbolId, Box<Expression>),
    Negate(Box<Expression>),
    /// The operator as it is spelt. A comparison stands only at the top of a condition.
    Binary(Box<Expression>, &'static str, Box<Expression>),
    /// An expression whose first value the evaluator notes under this number, for the shrinker.
    Watched(usize, Box<Expression>),
}

pub const ADDING: [&str; 4] = ["+", "-", "or", "xor"];
pub const MULTIPLYING: [&str; 4] = ["*", "/", "%", "and"];
pub const COMPARING: [&str; 6] = ["=", "#", "<", "<=", ">", ">="];

pub fn binary(left: Expression, operator: &'static str, right: Expression) -> Expression {
    Expression::Binary(Box::new(left), operator, Box::new(right))
}

pub fn when(test: Expression, then: Statement) -> Statement {
    Statement::If(test, Box::new(then), None)
}

/// Any number, as the language has to spell it.
pub fn number(value: i32) -> Expression {
    match value {
        0.. => Expression::Number(value),
        i32::MIN => binary(number(-i32::MAX), "-", number(1)),
        _ => Expression::Negate(Box::new(number(-value))),
    }
}

impl Program {
    /// `block`, then the blocks around it, from the inside out.
    pub fn enclosing(&self, block: BlockId) -> impl Iterator<Item = BlockId> + '_ {
        std::iter::successors(Some(block), |&inner| self.blocks[inner].parent)
    }
}
