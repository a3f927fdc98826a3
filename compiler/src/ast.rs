//! The abstract syntax tree: what the parser makes, and the resolver and the generator read.
//!
//! A run of operators, statements or `else if`s is a flat list, so the tree is only as deep as the
//! program is nested. Lists are boxed slices, which keep no spare room: most of the time that a
//! large program takes to compile goes to fetching memory for its tree.

use enkel_source::Span;

use crate::lexer::{Symbol, Symbols};

/// A parsed file.
#[derive(Debug)]
pub struct Tree {
    /// The declarations and the main statement.
    pub block: Block,
    /// The final `.`.
    pub period: Span,
    /// Where the comments are, in order.
    pub comments: Vec<Span>,
    /// The spelling of each name.
    pub symbols: Symbols,
    /// The bytes of each string.
    pub strings: Vec<Vec<u8>>,
    /// How many [`Name`]s the tree holds.
    pub name_count: usize,
}

impl Tree {
    /// How `name` is spelt.
    pub fn spelling(&self, name: Name) -> &str {
        &self.symbols[name.symbol]
    }

    /// `name[a, b]`, as the heading of `procedure` has it.
    pub fn signature(&self, procedure: &Procedure) -> String {
        let parameters: Vec<&str> =
            procedure.parameters.iter().map(|&it| self.spelling(it)).collect();
        format!("{}[{}]", self.spelling(procedure.name), parameters.join(", "))
    }

    /// Every procedure, nested or not, in the order of their headings.
    pub fn procedures(&self) -> Vec<&Procedure> {
        let mut found = Vec::new();
        let mut waiting: Vec<&Procedure> = self.block.procedures.iter().rev().collect();
        while let Some(procedure) = waiting.pop() {
            found.push(procedure);
            waiting.extend(procedure.block.procedures.iter().rev());
        }
        found
    }
}

/// One occurrence of a name.
#[derive(Clone, Copy, Debug)]
pub struct Name {
    /// Its spelling.
    pub symbol: Symbol,
    /// Tells it from all other occurrences. The resolver files its meaning under this number.
    pub id: u32,
    /// Where it stands.
    pub span: Span,
}

/// The inside of a program or a procedure.
#[derive(Debug)]
pub struct Block {
    /// What follows `const`.
    pub constants: Box<[Constant]>,
    /// What follows `array`.
    pub arrays: Box<[Array]>,
    /// What follows `var`.
    pub variables: Box<[Name]>,
    /// The procedures declared directly in it.
    pub procedures: Box<[Procedure]>,
    /// What it does.
    pub body: Statement,
}

/// `limit = 10`
#[derive(Debug)]
pub struct Constant {
    /// The name declared.
    pub name: Name,
    /// What it stands for.
    pub value: i32,
    /// Where the value is written.
    pub value_span: Span,
}

/// `A = 10` or `A:10`
#[derive(Debug)]
pub struct Array {
    /// The name declared.
    pub name: Name,
    /// A number or a name.
    pub size: Expression,
}

/// `procedure name[parameters]; block;`
#[derive(Debug)]
pub struct Procedure {
    /// From `procedure` to `]`.
    pub heading: Span,
    /// The name declared.
    pub name: Name,
    /// The names for its arguments.
    pub parameters: Box<[Name]>,
    /// Its declarations and its body.
    pub block: Block,
}

/// Something to do.
#[derive(Debug)]
pub struct Statement {
    /// Which statement, with its parts.
    pub kind: StatementKind,
    /// The whole of it.
    pub span: Span,
}

/// The kinds of statement. `docs/tour-for-loop.md` adds one, and names the places that must know.
#[derive(Debug)]
pub enum StatementKind {
    /// Nothing at all, as between a `;` and an `end`.
    Empty,
    /// `target is value`
    Assign { target: Place, value: Expression },
    /// `call name[arguments]`
    Call { name: Name, arguments: Box<[Expression]> },
    /// `begin statements end`
    Begin { statements: Box<[Statement]>, end: Span },
    /// `if a then b else if c then d else otherwise`
    If { branches: Box<[Branch]>, otherwise: Option<Box<Statement>> },
    /// `while condition do body`
    While { condition: Box<Condition>, body: Box<Statement> },
    /// `do body while condition`
    DoWhile { body: Box<Statement>, condition: Box<Condition> },
    /// `return`, with or without a value.
    Return(Option<Expression>),
    /// `print value`
    Print(Expression),
    /// `emit value`
    Emit(Expression),
}

/// `if condition then body`
#[derive(Debug)]
pub struct Branch {
    /// When the branch is taken.
    pub condition: Condition,
    /// What it does.
    pub body: Statement,
}

/// `a < b`, or just `a`.
#[derive(Debug)]
pub struct Condition {
    /// The first expression.
    pub left: Expression,
    /// The comparison and the second expression.
    pub comparison: Option<Operation>,
    /// The whole of it.
    pub span: Span,
}

/// Something with a value.
#[derive(Debug)]
pub struct Expression {
    /// Which expression, with its parts.
    pub kind: ExpressionKind,
    /// The whole of it.
    pub span: Span,
}

impl Expression {
    /// What is left when all the parentheses around the whole are taken off.
    pub fn without_parentheses(&self) -> &Expression {
        let mut expression = self;
        while let ExpressionKind::Parenthesised(inner) = &expression.kind {
            expression = inner;
        }
        expression
    }
}

/// The kinds of expression.
#[derive(Debug)]
#[repr(usize)] // A narrower tag saves no room, and makes each move of a node slow.
pub enum ExpressionKind {
    /// `42`
    Number(i32),
    /// `'a'`
    Char(u8),
    /// `"text"`, as an index into [`Tree::strings`].
    String(usize),
    /// `x` or `A.i`
    Place(Place),
    /// `(inner)`
    Parenthesised(Box<Expression>),
    /// `-operand`
    Negate(Box<Expression>),
    /// `first + a - b`: operators of one precedence, applied from the left.
    Chain { first: Box<Expression>, rest: Box<[Operation]> },
    /// Stands in for an expression that the text lacks.
    Missing,
}

/// A name, or a cell of array memory.
#[derive(Debug)]
pub struct Place {
    /// The `A` of `A.i`.
    pub name: Name,
    /// The `i` of `A.i`.
    pub index: Option<Box<Expression>>,
}

impl Place {
    /// The name and the index together.
    pub fn span(&self) -> Span {
        match &self.index {
            Some(index) => self.name.span.to(index.span),
            None => self.name.span,
        }
    }
}

/// An operator and what stands to its right.
#[derive(Debug)]
pub struct Operation {
    /// What is done.
    pub operator: Operator,
    /// The right-hand side.
    pub operand: Expression,
}

/// The operators that take two values.
#[rustfmt::skip]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add, Subtract, Or, Xor,
    Multiply, Divide, Remainder, And,
    Equal, NotEqual, Less, LessEqual, Greater, GreaterEqual,
}

impl Operator {
    /// How it is written.
    pub fn spelling(self) -> &'static str {
        match self {
            Operator::Add => "+",
            Operator::Subtract => "-",
            Operator::Or => "or",
            Operator::Xor => "xor",
            Operator::Multiply => "*",
            Operator::Divide => "/",
            Operator::Remainder => "%",
            Operator::And => "and",
            Operator::Equal => "=",
            Operator::NotEqual => "#",
            Operator::Less => "<",
            Operator::LessEqual => "<=",
            Operator::Greater => ">",
            Operator::GreaterEqual => ">=",
        }
    }
}
