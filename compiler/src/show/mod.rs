//! The stages' results as text and as JSON: tokens, the tree, and what `-O` changed.

mod passes;
mod positions;
mod tokens_json;
mod tree_json;

use std::fmt::Write;

use enkel_source::{Diagnostic, Source, printable};

pub use self::passes::{ChangedLine, ShownChange, show_passes, shown_changes};
use self::positions::Positions;
pub use self::tokens_json::tokens_json;
pub use self::tree_json::tree_json;
use crate::ast::Tree;
use crate::ide::analysis::{Node, Token};
use crate::lexer::{self, Lexed, TokenKind};
use crate::{diagnose, ide};

/// Indenting every level would make the text of a deep tree grow with the square of its depth.
const DEEPEST_INDENTED: usize = 40;

/// The tokens and comments of `source`, one to a line: line and column, kind, and text.
///
/// # Errors
/// If some of the text is no token of enkel0. The tokens need not make a program.
pub fn show_tokens(source: &Source) -> Result<String, Vec<Diagnostic>> {
    lexed(source)?;
    let mut text = String::new();
    let mut positions = Positions::new(source);
    for Token { class, span, .. } in ide::tokens(source) {
        let position = positions.of(span);
        let place = format!("{}:{}", position.line, position.column);
        let spelling = source.slice(span).replace("\r\n", " ").replace(['\r', '\n'], " ");
        let _ = writeln!(text, "{place:<8} {:<8} {}", class.name(), printable(&spelling));
    }
    Ok(text)
}

/// The syntax tree of `source`, a node to a line, with the parts of each indented under it.
/// A node that is more than 40 levels deep gives its depth as a number instead, as in `[41] +`.
///
/// # Errors
/// If `source` has syntax errors. Its names need not be declared.
pub fn show_tree(source: &Source) -> Result<String, Vec<Diagnostic>> {
    let tree = parsed(source)?;
    let mut text = String::new();
    for Node { label, depth, .. } in ide::nodes(source, &tree, &ide::tokens(source)) {
        text += &"  ".repeat(depth.min(DEEPEST_INDENTED));
        let _ = match depth {
            ..=DEEPEST_INDENTED => writeln!(text, "{label}"),
            _ => writeln!(text, "[{depth}] {label}"),
        };
    }
    Ok(text)
}

fn lexed(source: &Source) -> Result<Lexed, Vec<Diagnostic>> {
    let (lexed, errors) = lexer::lex(source);
    if !errors.is_empty() || lexed.tokens.iter().any(|token| token.kind == TokenKind::Foreign) {
        let (_, errors) = diagnose::parsed(source);
        return Err(errors);
    }
    Ok(lexed)
}

fn parsed(source: &Source) -> Result<Tree, Vec<Diagnostic>> {
    let (tree, errors) = diagnose::parsed(source);
    if errors.is_empty() { Ok(tree) } else { Err(errors) }
}
