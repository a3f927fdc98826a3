//! The storage of a tree: an arena for each kind of node, and the indexing that finds a node there.

use std::ops::Index;

use super::arena::{Arena, Id, List};
use super::{Branch, Expression, ExpressionId, Operation, Statement, StatementId, Tree};

/// The nodes of one tree.
#[derive(Debug, Default)]
pub struct Nodes {
    pub statements: Arena<Statement>,
    /// The lists between `begin` and `end`.
    pub sequences: Arena<StatementId>,
    pub branches: Arena<Branch>,
    pub expressions: Arena<Expression>,
    pub operations: Arena<Operation>,
    /// The lists of a `call`.
    pub arguments: Arena<ExpressionId>,
    /// How many names the tree holds.
    pub name_count: u32,
    /// Its deepest nesting, of procedures, statements and parentheses together.
    pub depth: usize,
}

/// A kind of node that has an arena in [`Nodes`].
pub trait Node: Copy {
    fn arena(nodes: &Nodes) -> &Arena<Self>;
    fn arena_mut(nodes: &mut Nodes) -> &mut Arena<Self>;
}

macro_rules! stored {
    ($node:ty, $arena:ident) => {
        impl Node for $node {
            fn arena(nodes: &Nodes) -> &Arena<Self> {
                &nodes.$arena
            }

            fn arena_mut(nodes: &mut Nodes) -> &mut Arena<Self> {
                &mut nodes.$arena
            }
        }
    };
}

stored!(Statement, statements);
stored!(StatementId, sequences);
stored!(Branch, branches);
stored!(Expression, expressions);
stored!(Operation, operations);
stored!(ExpressionId, arguments);

impl<T: Node> Index<Id<T>> for Tree {
    type Output = T;

    fn index(&self, id: Id<T>) -> &T {
        &T::arena(&self.nodes)[id]
    }
}

impl<T: Node> Index<List<T>> for Tree {
    type Output = [T];

    fn index(&self, list: List<T>) -> &[T] {
        &T::arena(&self.nodes)[list]
    }
}
