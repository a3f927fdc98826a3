//! The parser: tokens in, a syntax tree out, whatever the tokens are.
//!
//! The grammar is in [`declarations`], [`statements`] and [`expressions`], a function to a rule.

mod declarations;
mod expressions;
mod statements;
mod tools;

use chumsky::Parser;
use chumsky::extra::SimpleState;
use enkel_source::{Diagnostic, Source};

use self::tools::{Expected, Failure, NESTING_LIMIT, State, gap_before};
use crate::ast::Tree;
use crate::lexer::{Lexed, Token, TokenKind};
use crate::report::Report;

/// Builds the tree, and reports where the tokens do not fit the grammar.
pub fn parse(_source: &Source, lexed: Lexed, report: &mut Report) -> Tree {
    let Lexed { tokens, comments, symbols, strings } = lexed;
    let mut state = SimpleState(State { tokens: &tokens, ..State::default() });
    let (block, period) = declarations::program()
        .parse_with_state(&tokens, &mut state)
        .into_output()
        .expect("the rule for a program notes its failures and carries on");
    for &failure in &state.failures {
        report.add(describe(failure, &tokens));
    }
    Tree { block, period, comments, symbols, strings, name_count: state.name_count as usize }
}

fn describe(failure: Failure, tokens: &[Token]) -> Diagnostic {
    let message = match failure.expected {
        Expected::Shallower(_) => format!("this is nested more than {NESTING_LIMIT} deep"),
        Expected::Value => "a value is missing here".to_owned(),
        Expected::Token(TokenKind::Name) => "a name is missing here".to_owned(),
        Expected::Token(TokenKind::Number) => "a number is missing here".to_owned(),
        Expected::Token(TokenKind::EndOfFile) => "the program goes on after its `.`".to_owned(),
        Expected::Token(kind) => format!("`{}` is missing here", kind.spelling()),
    };
    Diagnostic::error("E0110", message).at(gap_before(tokens, failure.at))
}
