//! The tree's visitor. A pass overrides the methods for the nodes that it cares about, and calls
//! `walk` on a node to go on into its parts, in the order of the text.

use crate::ast::{
    Block, Condition, Expression, ExpressionKind, Place, Procedure, Statement, StatementKind,
};

/// A pass over the tree. Each method is called for every node of its kind.
pub trait Visitor: Sized {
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
    fn expression(&mut self, expression: &Expression) {
        expression.walk(self);
    }

    /// A place that is assigned to.
    fn target(&mut self, place: &Place) {
        self.place(place);
    }

    /// A place that is read, and any target unless [`Visitor::target`] is overridden.
    fn place(&mut self, place: &Place) {
        place.walk(self);
    }
}

/// Takes a step down the tree, on a fresh piece of stack if this one is nearly used up. The deepest
/// tree that the parser allows can then be walked on any thread.
pub fn descend<T>(step: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(64 << 10, 4 << 20, step)
}

impl Block {
    /// Visits the procedures and the body.
    pub fn walk(&self, visitor: &mut impl Visitor) {
        for procedure in &self.procedures {
            descend(|| visitor.procedure(procedure));
        }
        visitor.statement(&self.body);
    }
}

impl Statement {
    /// The same as [`descend`], but free for the commonest statements, which hold no others.
    #[inline]
    pub fn descend<T>(&self, step: impl FnOnce() -> T) -> T {
        use StatementKind::{Assign, Call, Emit, Print, Return};
        match self.kind {
            Assign { .. } | Call { .. } | Return(_) | Print(_) | Emit(_) => step(),
            _ => descend(step),
        }
    }

    /// Visits the parts.
    #[inline]
    pub fn walk(&self, visitor: &mut impl Visitor) {
        self.descend(|| self.parts(visitor));
    }

    fn parts(&self, visitor: &mut impl Visitor) {
        match &self.kind {
            StatementKind::Empty | StatementKind::Return(None) => {}
            StatementKind::Assign { target, value } => {
                visitor.target(target);
                visitor.expression(value);
            }
            StatementKind::Call { arguments, .. } => {
                for argument in arguments {
                    visitor.expression(argument);
                }
            }
            StatementKind::Begin { statements, .. } => {
                for statement in statements {
                    visitor.statement(statement);
                }
            }
            StatementKind::If { branches, otherwise } => {
                for branch in branches {
                    visitor.condition(&branch.condition);
                    visitor.statement(&branch.body);
                }
                if let Some(otherwise) = otherwise {
                    visitor.statement(otherwise);
                }
            }
            StatementKind::While { condition, body } => {
                visitor.condition(condition);
                visitor.statement(body);
            }
            StatementKind::DoWhile { body, condition } => {
                visitor.statement(body);
                visitor.condition(condition);
            }
            StatementKind::Return(Some(value))
            | StatementKind::Print(value)
            | StatementKind::Emit(value) => visitor.expression(value),
        }
    }
}

impl Condition {
    /// Visits the one or two expressions.
    pub fn walk(&self, visitor: &mut impl Visitor) {
        visitor.expression(&self.left);
        if let Some(comparison) = &self.comparison {
            visitor.expression(&comparison.operand);
        }
    }
}

impl Expression {
    /// Visits the parts.
    pub fn walk(&self, visitor: &mut impl Visitor) {
        match &self.kind {
            ExpressionKind::Number(_)
            | ExpressionKind::Char(_)
            | ExpressionKind::String(_)
            | ExpressionKind::Missing => {}
            ExpressionKind::Place(place) => visitor.place(place),
            ExpressionKind::Parenthesised(inner) | ExpressionKind::Negate(inner) => {
                descend(|| visitor.expression(inner));
            }
            ExpressionKind::Chain { first, rest } => {
                visitor.expression(first);
                for operation in rest {
                    visitor.expression(&operation.operand);
                }
            }
        }
    }
}

impl Place {
    /// Visits the index.
    pub fn walk(&self, visitor: &mut impl Visitor) {
        if let Some(index) = &self.index {
            visitor.expression(index);
        }
    }
}
