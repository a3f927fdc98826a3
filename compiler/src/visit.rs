//! The tree's visitor. A pass overrides the methods for the nodes that it cares about, and calls
//! `walk` on a node to go on into its parts, in the order of the text.

use crate::ast::{
    Block, Condition, ExpressionId, ExpressionKind, Place, Procedure, Statement, StatementKind,
    Tree,
};

/// The call stack for one level of nesting: twice what any pass takes, even if it is not optimised.
const STACK_PER_LEVEL: usize = 8 << 10;
/// The call stack for all else that a pass calls.
const STACK_BESIDES: usize = 256 << 10;

/// Runs a `pass` that goes `depth` levels down a tree, on a fresh stack if this one might be too
/// small. The deepest tree that the parser allows can then be walked on any thread.
pub fn with_stack<T>(depth: usize, pass: impl FnOnce() -> T) -> T {
    let needed = STACK_BESIDES + depth * STACK_PER_LEVEL;
    stacker::maybe_grow(needed, needed.max(4 << 20), pass)
}

/// A pass over the tree. Each method is called for every node of its kind.
pub trait Visitor<'t>: Sized {
    /// The tree that it walks.
    fn tree(&self) -> &'t Tree;

    /// Visits all of the tree.
    fn program(&mut self) {
        let tree = self.tree();
        with_stack(tree.nodes.depth, || self.block(&tree.block));
    }

    /// The program's block, or a procedure's.
    fn block(&mut self, block: &Block) {
        block.walk(self);
    }

    /// A procedure's declaration.
    fn procedure(&mut self, procedure: &Procedure) {
        self.block(&procedure.block);
    }

    /// A statement.
    fn statement(&mut self, statement: &Statement) {
        statement.walk(self);
    }

    /// A condition.
    fn condition(&mut self, condition: &Condition) {
        condition.walk(self);
    }

    /// An expression.
    fn expression(&mut self, expression: ExpressionId) {
        expression.walk(self);
    }

    /// A place that is assigned to.
    fn target(&mut self, place: Place) {
        self.place(place);
    }

    /// A place that is read, and any target unless [`Visitor::target`] is overridden.
    fn place(&mut self, place: Place) {
        place.walk(self);
    }
}

impl Block {
    /// Visits the procedures and the body.
    pub fn walk<'t>(&self, visitor: &mut impl Visitor<'t>) {
        for procedure in &self.procedures {
            visitor.procedure(procedure);
        }
        visitor.statement(&visitor.tree()[self.body]);
    }
}

impl Statement {
    /// Visits the parts.
    #[inline]
    pub fn walk<'t>(&self, visitor: &mut impl Visitor<'t>) {
        let tree = visitor.tree();
        match self.kind {
            StatementKind::Empty | StatementKind::Return(None) => {}
            StatementKind::Assign { target, value } => {
                visitor.target(target);
                visitor.expression(value);
            }
            StatementKind::Call { arguments, .. } => {
                for &argument in &tree[arguments] {
                    visitor.expression(argument);
                }
            }
            StatementKind::Begin { statements, .. } => {
                for &statement in &tree[statements] {
                    visitor.statement(&tree[statement]);
                }
            }
            StatementKind::If { branches, otherwise } => {
                for branch in &tree[branches] {
                    visitor.condition(&branch.condition);
                    visitor.statement(&tree[branch.body]);
                }
                if let Some(otherwise) = otherwise {
                    visitor.statement(&tree[otherwise]);
                }
            }
            StatementKind::While { condition, body } => {
                visitor.condition(&condition);
                visitor.statement(&tree[body]);
            }
            StatementKind::DoWhile { body, condition } => {
                visitor.statement(&tree[body]);
                visitor.condition(&condition);
            }
            StatementKind::Return(Some(value))
            | StatementKind::Print(value)
            | StatementKind::Emit(value) => visitor.expression(value),
        }
    }
}

impl Condition {
    /// Visits the one or two expressions.
    pub fn walk<'t>(&self, visitor: &mut impl Visitor<'t>) {
        visitor.expression(self.left);
        if let Some(comparison) = self.comparison {
            visitor.expression(comparison.operand);
        }
    }
}

impl ExpressionId {
    /// Visits the parts.
    pub fn walk<'t>(self, visitor: &mut impl Visitor<'t>) {
        let tree = visitor.tree();
        match tree[self].kind {
            ExpressionKind::Number(_)
            | ExpressionKind::Char(_)
            | ExpressionKind::String(_)
            | ExpressionKind::Missing => {}
            ExpressionKind::Place(place) => visitor.place(place),
            ExpressionKind::Parenthesised(inner) | ExpressionKind::Negate(inner) => {
                visitor.expression(inner);
            }
            ExpressionKind::Chain { first, rest } => {
                visitor.expression(first);
                for operation in &tree[rest] {
                    visitor.expression(operation.operand);
                }
            }
        }
    }
}

impl Place {
    /// Visits the index.
    pub fn walk<'t>(&self, visitor: &mut impl Visitor<'t>) {
        if let Some(index) = self.index {
            visitor.expression(index);
        }
    }
}
