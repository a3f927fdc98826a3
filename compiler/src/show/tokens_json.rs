//! The tokens as JSON, in the stable format of `docs/stages.md`.

use enkel_source::{Diagnostic, Position, Source};

use super::lexed;
use super::positions::Positions;
use crate::ide::analysis::TokenClass;
use crate::lexer::{Symbol, TokenKind};

/// The tokens of `source` as a JSON list, one to a line. Comments are left out.
///
/// # Errors
/// If some of the text is no token of enkel0. The tokens need not make a program.
pub fn tokens_json(source: &Source) -> Result<String, Vec<Diagnostic>> {
    let lexed = lexed(source)?;
    let mut positions = Positions::new(source);
    let mut lines = Vec::new();
    for token in &lexed.tokens {
        // No name, keyword or sign has a character that JSON must escape.
        let content = match token.kind {
            TokenKind::EndOfFile => break,
            TokenKind::Number | TokenKind::Char => format!(r#""value": {}"#, token.value),
            TokenKind::String => format!(r#""bytes": {:?}"#, lexed.strings[token.value as usize]),
            TokenKind::Name => format!(r#""text": "{}""#, &lexed.symbols[Symbol(token.value)]),
            _ => format!(r#""text": "{}""#, token.kind.spelling()),
        };
        let kind = TokenClass::of(token.kind).name();
        let Position { line, column } = positions.of(token.span);
        lines.push(format!(
            "\n  {{\"kind\": \"{kind}\", {content}, \"line\": {line}, \"column\": {column}}}"
        ));
    }
    Ok(format!("[{}\n]\n", lines.join(",")))
}
