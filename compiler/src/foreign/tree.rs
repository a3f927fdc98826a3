//! The syntax tree of all the languages at once. It says what is meant, and not how it was spelt.

use enkel_source::Span;

/// One occurrence of a name.
#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

/// What a declaration says that a variable, or each cell of an array, holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Number,
    Truth,
    Char,
    Text,
}

/// The three lists of an enkel0 block, in their order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    Constants,
    Arrays,
    Variables,
}

/// One constant, array, variable or parameter.
#[derive(Clone, Debug)]
pub struct Declaration {
    pub name: Name,
    pub section: Section,
    pub holds: Option<Type>,
    /// The number of cells in each dimension, counted from index 0.
    pub sizes: Vec<Expression>,
    /// Whether the cells in use begin above index 0, as they may in Pascal.
    pub is_offset: bool,
    pub passing: Passing,
    pub value: Option<Expression>,
}

/// How a parameter gets its argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passing {
    Copy,
    /// Pascal's `var a`.
    Var,
    /// C's `*a`.
    Pointer,
}

/// A procedure or a function.
#[derive(Debug)]
pub struct Routine {
    /// Up to and including any `;` or `:`.
    pub heading: Span,
    pub name: Name,
    pub parameters: Vec<Declaration>,
    pub result: Option<Type>,
    /// Whether it is Python's, in which an assignment makes a local variable.
    pub is_def: bool,
    /// Its declarations, its routines and its statements.
    pub statements: Vec<Statement>,
}

#[derive(Debug)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
    /// The `;` after it.
    pub semicolon: Option<Span>,
}

#[derive(Debug)]
pub enum StatementKind {
    /// `pass`, `import`, a prototype: what enkel0 does without.
    Nothing,
    Declare(Vec<Declaration>),
    Routine(Routine),
    /// Python's `global`.
    Global(Vec<Name>),
    Block(Body),
    /// Several targets get their values at once: `a, b = b, a`.
    Assign {
        targets: Vec<Expression>,
        values: Vec<Expression>,
    },
    /// A call, or another expression that is there for its effect.
    Evaluate(Expression),
    If {
        head: Span,
        condition: Expression,
        then: Body,
        otherwise: Option<(Span, Body)>,
    },
    Loop(Box<Loop>),
    Return(Option<Expression>),
    Break,
    Continue,
}

/// The statements that something governs, with its `begin` and `end` or its braces, if any.
#[derive(Debug, Default)]
pub struct Body {
    pub open: Option<Span>,
    pub statements: Vec<Statement>,
    pub close: Option<Span>,
}

#[derive(Debug)]
pub struct Loop {
    /// All that stands before the body.
    pub head: Span,
    pub kind: LoopKind,
    pub body: Body,
}

#[derive(Debug)]
pub enum LoopKind {
    /// `while`, or C's `for`.
    While { start: Vec<Statement>, condition: Expression, step: Vec<Statement> },
    /// `do ... while`, or `repeat ... until`. The `tail` is all that stands after the body.
    TestLast { tail: Span, condition: Expression },
    /// `for i := a to b`, or `for i in range(a, b, step)`.
    Count { counter: Declaration, range: Box<Range> },
    /// `for x in list`
    Each { item: Declaration, list: Expression },
}

#[derive(Debug)]
pub struct Range {
    pub from: Expression,
    pub to: Expression,
    pub step: i32,
    pub is_inclusive: bool,
}

#[derive(Clone, Debug)]
pub struct Expression {
    pub kind: ExpressionKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExpressionKind {
    Number(i32),
    Truth(bool),
    Char(u8),
    Text(String),
    /// Python's f-string: texts and values in turn.
    Format(Vec<Expression>),
    Name(Name),
    Parenthesised(Box<Expression>),
    /// `a.i` or `a.length`
    Dot(Box<Expression>, Box<Expression>),
    /// `f(x)` or `a[i]`. Either may be a call or a cell; the name tells which.
    Apply(Box<Apply>),
    Negate(Box<Expression>),
    Not(Box<Expression>),
    Binary(Operator, Box<Expression>, Box<Expression>),
    /// `condition ? a : b`
    Choice(Box<[Expression; 3]>),
    /// An assignment that has a value, such as `++i`.
    Store(Box<Expression>, Box<Expression>),
    /// C's `&x`.
    Address(Box<Expression>),
    /// C's `*p`.
    Pointee(Box<Expression>),
    /// `[1, 2, 3]`
    List(Vec<Expression>),
    /// `[value] * size`, or `new int[rows][columns]`.
    Filled {
        value: Box<Expression>,
        sizes: Vec<Expression>,
    },
    /// Pascal's `value:width`.
    Padded(Box<Expression>, i32),
    /// Python's `end=value`.
    Named(String, Box<Expression>),
}

#[derive(Clone, Debug)]
pub struct Apply {
    pub callee: Expression,
    pub arguments: Vec<Expression>,
    pub brackets: Brackets,
    /// Whether the word `call` came first.
    pub has_call: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Brackets {
    Round,
    Square,
    /// As in `print x` or `call p`.
    None,
}

#[rustfmt::skip]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add, Subtract, Multiply, Power, ShiftLeft, ShiftRight, BitAnd, BitOr, BitXor,
    /// `/`, `div` and `//`.
    Divide, WholeDivide, FloorDivide,
    Remainder,
    /// The words of enkel0 and Pascal, which bind like `*` and `+`.
    And, Or,
    /// `&&` and `||`, which stop as soon as the answer is known.
    AndThen, OrElse,
    Equal, NotEqual, Less, LessEqual, Greater, GreaterEqual,
}

impl Operator {
    pub fn is_comparison(self) -> bool {
        use Operator::*;
        matches!(self, Equal | NotEqual | Less | LessEqual | Greater | GreaterEqual)
    }
}

impl Expression {
    pub fn number(value: i32, span: Span) -> Expression {
        Expression { kind: ExpressionKind::Number(value), span }
    }

    pub fn binary(operator: Operator, left: Expression, right: Expression) -> Expression {
        let span = left.span.to(right.span);
        Expression { kind: ExpressionKind::Binary(operator, left.into(), right.into()), span }
    }

    /// What is left when the parentheses around the whole are taken off.
    pub fn bare(&self) -> &Expression {
        match &self.kind {
            ExpressionKind::Parenthesised(inner) => inner.bare(),
            _ => self,
        }
    }

    pub fn name(&self) -> Option<&Name> {
        match &self.kind {
            ExpressionKind::Name(name) => Some(name),
            _ => None,
        }
    }

    /// The expressions that it is made of, from left to right.
    pub fn parts(&self) -> Vec<&Expression> {
        use ExpressionKind::*;
        match &self.kind {
            Number(_) | Truth(_) | Char(_) | Text(_) | Name(_) => Vec::new(),
            Parenthesised(one) | Negate(one) | Not(one) | Address(one) | Pointee(one) => vec![one],
            Padded(one, _) | Named(_, one) => vec![one],
            Dot(left, right) | Binary(_, left, right) | Store(left, right) => vec![left, right],
            Format(all) | List(all) => all.iter().collect(),
            Choice(all) => all.iter().collect(),
            Apply(apply) => [&apply.callee].into_iter().chain(&apply.arguments).collect(),
            Filled { value, sizes } => [&**value].into_iter().chain(sizes).collect(),
        }
    }

    /// How many nodes it has.
    pub fn size(&self) -> usize {
        1 + self.parts().into_iter().map(Expression::size).sum::<usize>()
    }

    /// Whether it makes a new array.
    pub fn is_array(&self) -> bool {
        matches!(self.kind, ExpressionKind::List(_) | ExpressionKind::Filled { .. })
    }

    /// Whether it, or any part of it at any depth, passes `test`.
    pub fn has(&self, test: &impl Fn(&Expression) -> bool) -> bool {
        test(self) || self.parts().into_iter().any(|part| part.has(test))
    }
}

impl Declaration {
    /// A variable of which nothing is known but its name.
    pub fn of(name: Name) -> Declaration {
        Declaration {
            name,
            section: Section::Variables,
            holds: None,
            sizes: Vec::new(),
            is_offset: false,
            passing: Passing::Copy,
            value: None,
        }
    }
}

impl Statement {
    pub fn new(kind: StatementKind, span: Span) -> Statement {
        Statement { kind, span, semicolon: None }
    }

    /// Whether it belongs above a `begin`.
    pub fn is_declaration(&self) -> bool {
        use StatementKind::*;
        matches!(self.kind, Nothing | Declare(_) | Routine(_) | Global(_))
    }
}
