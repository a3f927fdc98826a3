//! The syntax tree as a flat list of labelled nodes, for people to read.

use enkel_source::{Source, Span, printable};

use super::tokens::{Token, TokenClass};
use crate::ast::{
    Block, Branch, Condition, ExpressionId, ExpressionKind, Operation, Place, Procedure, Statement,
    StatementKind, Tree,
};
use crate::visit::Visitor;

/// One line of a drawing of the syntax tree.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Node {
    /// Which rule of the grammar it comes from.
    pub kind: NodeKind,
    /// A few printable words, such as `while`, `+` or `name x`.
    pub label: String,
    /// The text that it stands for.
    pub span: Span,
    /// How many nodes it is a part of. Its own parts follow it, one level deeper.
    pub depth: usize,
}

/// The kinds of [`Node`]. The formatter lays each out in `editor/src/formatter/structure.rs`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NodeKind {
    /// The root.
    Program,
    /// One constant, array or variable.
    Declaration,
    /// A procedure, from its heading to the end of its body.
    Procedure,
    /// `begin statements end`
    Begin,
    /// `if condition then statement`. Any other branches come next, at the same depth.
    If,
    /// `else if condition then statement`
    ElseIf,
    /// `else statement`
    Else,
    /// `while condition do statement`
    While,
    /// `do statement while condition`
    DoWhile,
    /// A statement that holds no other, or the empty statement.
    Simple,
    /// A condition, an expression, or a part of one.
    Expression,
}

/// Every node of `tree`, each before its parts.
pub fn nodes(source: &Source, tree: &Tree, tokens: &[Token]) -> Vec<Node> {
    list(source, tree, tokens, |_| true)
}

/// The nodes of the kinds that `wants` accepts. A node that is left out takes its parts with it.
pub fn list(
    source: &Source,
    tree: &Tree,
    tokens: &[Token],
    wants: fn(NodeKind) -> bool,
) -> Vec<Node> {
    let mut lister = Lister { source, tree, tokens, wants, nodes: Vec::new(), depth: 0 };
    let whole = Span::from(0..source.text().len());
    lister.node(NodeKind::Program, "program", whole, Lister::program);
    lister.nodes
}

struct Lister<'a> {
    source: &'a Source,
    tree: &'a Tree,
    tokens: &'a [Token],
    wants: fn(NodeKind) -> bool,
    nodes: Vec<Node>,
    depth: usize,
}

impl Lister<'_> {
    fn leaf(&mut self, kind: NodeKind, label: impl Into<String>, span: Span) {
        if (self.wants)(kind) {
            self.nodes.push(Node { kind, label: label.into(), span, depth: self.depth });
        }
    }

    fn node(&mut self, kind: NodeKind, label: &str, span: Span, parts: impl FnOnce(&mut Self)) {
        if !(self.wants)(kind) {
            return;
        }
        self.leaf(kind, label, span);
        self.depth += 1;
        parts(self);
        self.depth -= 1;
    }

    /// From the token after `previous` to the end of `last`. The tree does not say where an
    /// operator or an `else` stands.
    fn after(&self, previous: Span, last: Span) -> Span {
        let rest = &self.tokens[self.tokens.partition_point(|it| it.span.start < previous.end)..];
        let next = rest.iter().find(|token| token.class != TokenClass::Comment);
        Span { start: next.map_or(last.end, |it| it.span.start.min(last.end)), end: last.end }
    }

    fn branches(&mut self, whole: Span, branches: &[Branch], otherwise: Option<&Statement>) {
        let mut previous = None;
        for Branch { condition, body, .. } in branches {
            let body = &self.tree[*body];
            let (kind, label, span) = match previous {
                None => (NodeKind::If, "if", whole.to(body.span)),
                Some(previous) => (NodeKind::ElseIf, "else if", self.after(previous, body.span)),
            };
            self.node(kind, label, span, |lister| {
                lister.condition(condition);
                lister.statement(body);
            });
            previous = Some(span);
        }
        if let (Some(previous), Some(body)) = (previous, otherwise) {
            let span = self.after(previous, body.span);
            self.node(NodeKind::Else, "else", span, |lister| lister.statement(body));
        }
    }

    /// One operator stands over its two operands. A longer run stays flat, as it is in the tree.
    fn operations(&mut self, whole: Span, first: ExpressionId, rest: &[Operation]) {
        if let [Operation { operator, operand }] = *rest {
            return self.node(NodeKind::Expression, operator.spelling(), whole, |lister| {
                lister.expression(first);
                lister.expression(operand);
            });
        }
        self.node(NodeKind::Expression, "from left to right", whole, |lister| {
            lister.expression(first);
            let mut span = lister.tree[first].span;
            for &Operation { operator, operand } in rest {
                span = lister.after(span, lister.tree[operand].span);
                let label = operator.spelling();
                lister.node(NodeKind::Expression, label, span, |lister| lister.expression(operand));
            }
        });
    }
}

impl<'a> Visitor<'a> for Lister<'a> {
    fn tree(&self) -> &'a Tree {
        self.tree
    }

    fn block(&mut self, block: &Block) {
        let tree = self.tree;
        let constants = block.constants.iter().map(|it| ("const", it.name, it.value_span));
        let arrays = block.arrays.iter().map(|it| ("array", it.name, tree[it.size].span));
        for (keyword, name, value) in constants.chain(arrays) {
            let text = printable(self.source.slice(value));
            let label = format!("{keyword} {} = {text}", tree.spelling(name));
            self.leaf(NodeKind::Declaration, label, name.span.to(value));
        }
        for &name in &block.variables {
            self.leaf(NodeKind::Declaration, format!("var {}", tree.spelling(name)), name.span);
        }
        block.walk(self);
    }

    fn procedure(&mut self, procedure @ Procedure { heading, block, .. }: &Procedure) {
        let label = format!("procedure {}", self.tree.signature(procedure));
        let span = heading.to(self.tree[block.body].span);
        self.node(NodeKind::Procedure, &label, span, |lister| lister.block(block));
    }

    fn statement(&mut self, statement: &Statement) {
        let tree = self.tree;
        let (kind, label) = match statement.kind {
            StatementKind::Empty => (NodeKind::Simple, "empty statement"),
            StatementKind::Assign { .. } => (NodeKind::Simple, "assign"),
            StatementKind::Call { name, .. } => {
                (NodeKind::Simple, &*format!("call {}", tree.spelling(name)))
            }
            StatementKind::Begin { .. } => (NodeKind::Begin, "begin"),
            StatementKind::If { branches, otherwise } => {
                return self.branches(
                    statement.span,
                    &tree[branches],
                    otherwise.map(|it| &tree[it]),
                );
            }
            StatementKind::While { .. } => (NodeKind::While, "while"),
            StatementKind::DoWhile { .. } => (NodeKind::DoWhile, "do while"),
            StatementKind::Return(_) => (NodeKind::Simple, "return"),
            StatementKind::Print(_) => (NodeKind::Simple, "print"),
            StatementKind::Emit(_) => (NodeKind::Simple, "emit"),
        };
        self.node(kind, label, statement.span, |lister| statement.walk(lister));
    }

    fn condition(&mut self, &Condition { left, comparison, span }: &Condition) {
        match comparison {
            Some(_) => self.operations(span, left, comparison.as_slice()),
            None => self.expression(left),
        }
    }

    fn expression(&mut self, expression: ExpressionId) {
        let (kind, node) = (NodeKind::Expression, &self.tree[expression]);
        let span = node.span;
        let text = || printable(self.source.slice(span));
        match node.kind {
            ExpressionKind::Number(value) => self.leaf(kind, format!("number {value}"), span),
            ExpressionKind::Char(_) => self.leaf(kind, format!("char {}", text()), span),
            ExpressionKind::String(_) => self.leaf(kind, format!("string {}", text()), span),
            ExpressionKind::Missing => self.leaf(kind, "missing value", span),
            ExpressionKind::Negate(_) => self.node(kind, "negate", span, |it| expression.walk(it)),
            ExpressionKind::Chain { first, rest } => self.operations(span, first, &self.tree[rest]),
            _ => expression.walk(self),
        }
    }

    fn place(&mut self, place: Place) {
        let what = if place.index.is_some() { "cell of" } else { "name" };
        let label = format!("{what} {}", self.tree.spelling(place.name));
        self.node(NodeKind::Expression, &label, self.tree.span_of(place), |lister| {
            place.walk(lister)
        });
    }
}
