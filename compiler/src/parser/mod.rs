//! The parser: tokens in; a syntax tree and a list of failures out, whatever the tokens are.
//!
//! The grammar is in [`declarations`], [`statements`] and [`expressions`], a function to a rule.
//! Working out what a failure means is left to [`crate::recovery`].

mod declarations;
mod expressions;
mod statements;
mod tools;

use chumsky::Parser;
use chumsky::extra::SimpleState;
use enkel_source::Span;

use self::tools::State;
pub use self::tools::{Expected, Failure, NESTING_LIMIT, Nesting};
use crate::ast::{Block, Doubts, Tree};
use crate::lexer::{Lexed, Token};

/// What the grammar makes of some tokens.
pub struct Parsed {
    block: Block,
    period: Span,
    name_count: usize,
    /// Where the tokens do not fit, in order.
    pub failures: Vec<Failure>,
}

impl Parsed {
    /// The tree, with the tables that its names and strings point into.
    pub fn into_tree(self, lexed: Lexed, doubts: Doubts) -> Tree {
        let Parsed { block, period, name_count, .. } = self;
        let Lexed { comments, symbols, strings, .. } = lexed;
        Tree { block, period, comments, symbols, strings, name_count, doubts }
    }
}

/// Reads a program. Failures before token number `quiet_until` are not noted.
pub fn parse(tokens: &[Token], quiet_until: usize) -> Parsed {
    run(State { tokens, quiet_until, ..State::default() })
}

/// Like [`parse`], but reads only as far as the first failure.
pub fn first_failure(tokens: &[Token], quiet_until: usize) -> Option<Failure> {
    run(State { tokens, quiet_until, stops_early: true, ..State::default() })
        .failures
        .into_iter()
        .next()
}

fn run(state: State<'_>) -> Parsed {
    let (tokens, mut state) = (state.tokens, SimpleState(state));
    let (block, period) = declarations::program()
        .parse_with_state(tokens, &mut state)
        .into_output()
        .expect("the rule for a program notes its failures and carries on");
    Parsed { block, period, name_count: state.name_count as usize, failures: state.0.failures }
}
