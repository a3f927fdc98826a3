//! The concrete syntax tree: which words make up each phrase.

use std::ops::Range;

use crate::random::tree::{BlockId, SymbolId};

pub struct Phrase {
    pub kind: PhraseKind,
    pub words: Range<usize>,
    pub parts: Vec<Phrase>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PhraseKind {
    /// From `const`, `array` or `var` to the `;`.
    Declarations,
    /// What stands between a heading's brackets.
    Parameters,
    /// One item of either.
    Declaration(SymbolId),
    /// Its parts are its parameters, declarations and procedures, and then its body.
    Procedure(BlockId),
    Begin,
    /// A call to one of the program's procedures. Its parts are the arguments.
    Call(BlockId),
    /// Any other statement.
    Statement,
    /// With the number under which the evaluator watches it.
    Expression(usize),
}

impl Phrase {
    pub fn is_statement(&self) -> bool {
        matches!(self.kind, PhraseKind::Begin | PhraseKind::Call(_) | PhraseKind::Statement)
    }

    pub fn is_expression(&self) -> bool {
        matches!(self.kind, PhraseKind::Expression(_))
    }

    /// Each of `phrases`, followed by all that it holds.
    pub fn all_in(phrases: &[Phrase]) -> Vec<&Phrase> {
        let mut found = Vec::new();
        let mut waiting: Vec<&Phrase> = phrases.iter().rev().collect();
        while let Some(phrase) = waiting.pop() {
            found.push(phrase);
            waiting.extend(phrase.parts.iter().rev());
        }
        found
    }
}
