//! The abstract syntax tree: what the parser makes, and the resolver and the generator read.
//!
//! A run of operators, statements or `else if`s is a flat list, so the tree is only as deep as the
//! program is nested. The tree owns all its nodes, in [arenas](arena): `tree[id]` is the
//! node with that [`Id`], and `tree[list]` the nodes of a [`List`].

mod arena;
mod storage;

use enkel_source::Span;

use self::arena::Id;
pub use self::arena::List;
pub use self::storage::{Node, Nodes};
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
    /// All that the blocks' statements are made of.
    pub nodes: Nodes,
}

impl Tree {
    /// How `name` is spelt.
    pub fn spelling(&self, name: Name) -> &str {
        &self.symbols[name.symbol]
    }

    /// The statements with these `ids`.
    pub fn statements(&self, ids: &[StatementId]) -> impl DoubleEndedIterator<Item = &Statement> {
        ids.iter().map(|&id| &self[id])
    }

    /// The last of the branches of an `if`, which has at least one.
    pub fn last_of(&self, branches: List<Branch>) -> &Branch {
        &self[branches][self[branches].len() - 1]
    }

    /// The name and the index of `place` together.
    pub fn span_of(&self, place: Place) -> Span {
        match place.index {
            Some(index) => place.name.span.to(self[index].span),
            None => place.name.span,
        }
    }

    /// What is left when all the parentheses around the whole `expression` are taken off.
    #[inline]
    pub fn without_parentheses(&self, mut expression: ExpressionId) -> &Expression {
        while let ExpressionKind::Parenthesised(inner) = self[expression].kind {
            expression = inner;
        }
        &self[expression]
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
    pub constants: Vec<Constant>,
    /// What follows `array`.
    pub arrays: Vec<Array>,
    /// What follows `var`.
    pub variables: Vec<Name>,
    /// The procedures declared directly in it.
    pub procedures: Vec<Procedure>,
    /// What it does.
    pub body: StatementId,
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
    pub size: ExpressionId,
}

/// `procedure name[parameters]; block;`
#[derive(Debug)]
pub struct Procedure {
    /// From `procedure` to `]`.
    pub heading: Span,
    /// The name declared.
    pub name: Name,
    /// The names for its arguments.
    pub parameters: Vec<Name>,
    /// Its declarations and its body.
    pub block: Block,
}

/// Something to do.
#[derive(Clone, Copy, Debug)]
pub struct Statement {
    /// Which statement, with its parts.
    pub kind: StatementKind,
    /// The whole of it.
    pub span: Span,
}

/// How other nodes hold a [`Statement`].
pub type StatementId = Id<Statement>;

/// The kinds of statement. `docs/tour-for-loop.md` adds one, and names the places that must know.
#[derive(Clone, Copy, Debug)]
pub enum StatementKind {
    /// Nothing at all, as between a `;` and an `end`.
    Empty,
    /// `target is value`
    Assign { target: Place, value: ExpressionId },
    /// `call name[arguments]`
    Call { name: Name, arguments: List<ExpressionId> },
    /// `begin statements end`
    Begin { statements: List<StatementId>, end: Span },
    /// `if a then b else if c then d else otherwise`
    If { branches: List<Branch>, otherwise: Option<StatementId> },
    /// `while condition do body`
    While { condition: Condition, body: StatementId },
    /// `do body while condition`
    DoWhile { body: StatementId, condition: Condition },
    /// `return`, with or without a value.
    Return(Option<ExpressionId>),
    /// `print value`
    Print(ExpressionId),
    /// `emit value`
    Emit(ExpressionId),
}

/// `if condition then body`
#[derive(Clone, Copy, Debug)]
pub struct Branch {
    /// When the branch is taken.
    pub condition: Condition,
    /// What it does.
    pub body: StatementId,
}

/// `a < b`, or just `a`.
#[derive(Clone, Copy, Debug)]
pub struct Condition {
    /// The first expression.
    pub left: ExpressionId,
    /// The comparison and the second expression.
    pub comparison: Option<Operation>,
    /// The whole of it.
    pub span: Span,
}

/// Something with a value.
#[derive(Clone, Copy, Debug)]
pub struct Expression {
    /// Which expression, with its parts.
    pub kind: ExpressionKind,
    /// The whole of it.
    pub span: Span,
}

/// How other nodes hold an [`Expression`].
pub type ExpressionId = Id<Expression>;

/// The kinds of expression.
#[derive(Clone, Copy, Debug)]
pub enum ExpressionKind {
    /// `42`
    Number(i32),
    /// `'a'`
    Char(u8),
    /// `"text"`, as an index into [`Tree::strings`].
    String(u32),
    /// `x` or `A.i`
    Place(Place),
    /// `(inner)`
    Parenthesised(ExpressionId),
    /// `-operand`
    Negate(ExpressionId),
    /// `first + a - b`: operators of one precedence, applied from the left.
    Chain { first: ExpressionId, rest: List<Operation> },
    /// Stands in for an expression that the text lacks.
    Missing,
}

/// A name, or a cell of array memory.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    /// The `A` of `A.i`.
    pub name: Name,
    /// The `i` of `A.i`.
    pub index: Option<ExpressionId>,
}

/// An operator and what stands to its right.
#[derive(Clone, Copy, Debug)]
pub struct Operation {
    /// What is done.
    pub operator: Operator,
    /// The right-hand side.
    pub operand: ExpressionId,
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
