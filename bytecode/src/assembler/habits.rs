//! Habits from other assemblers: their comment marks, and chars as operands.

use enkel_source::Diagnostic;

use crate::word::Word;

const COMMENT_MARKS: [&str; 3] = [";", "//", "/*"];

/// `error`, reworded if such a habit in `line` has caused it.
pub(super) fn explain(error: Diagnostic, line: Word) -> Diagnostic {
    let (before, rest) = line.until(|c| matches!(c, ';' | '/' | '\'' | '"'));
    if error.span.is_none_or(|span| span.end <= before.span().end) {
        return error;
    }
    if let Some(mark) = COMMENT_MARKS.iter().find(|&mark| rest.text.starts_with(mark)) {
        let message = format!("`{mark}` does not start a comment in assembly");
        return Diagnostic::error(error.code, message)
            .at(rest.split_at(mark.len()).0.span())
            .with_help("`#` starts a comment; each instruction has a line of its own");
    }
    match quoted_char(rest.text).filter(|_| matches!(error.code, "E0502" | "E0506")) {
        Some((code, length)) => {
            let literal = rest.split_at(length).0;
            let message = format!("{} is not a whole decimal number", literal.quoted());
            let help = format!("assembly has no chars; write this one's code, `{code}`");
            literal.error("E0506", message).with_help(help)
        }
        None => error,
    }
}

/// The code of the char in quotes that `text` starts with, and the length of its spelling.
fn quoted_char(text: &str) -> Option<(u8, usize)> {
    match *text.as_bytes() {
        [open @ (b'\'' | b'"'), b'\\', escaped, close, ..] if open == close => {
            let code = match escaped {
                b'n' => b'\n',
                b'r' => b'\r',
                b't' => b'\t',
                b'0' => 0,
                b'\\' | b'\'' | b'"' => escaped,
                _ => return None,
            };
            Some((code, 4))
        }
        [open @ (b'\'' | b'"'), code, close, ..] if open == close => Some((code, 3)),
        _ => None,
    }
}
