//! The wording of lexical errors: faulty numbers, chars, strings and comments.

use enkel_source::words::counted;
use enkel_source::{Diagnostic, Source, Span};

use crate::lexer::{Flaw, LexicalError, Token};

/// Puts `error` in words.
pub fn describe(error: &LexicalError, source: &Source) -> Diagnostic {
    let (span, text) = (error.span, source.slice(error.span));
    match error.flaw {
        Flaw::BadNumber => bad_number(text, span).at(span),
        Flaw::NotOneByte { length } => {
            let message = format!("a char is one byte, and this is {}", counted(length, "byte"));
            Diagnostic::error("E0104", message)
                .at(span)
                .with_help("text goes between double quotes")
                .with_fix(span, format!("\"{}\"", text[1..text.len() - 1].replace('"', "\\\"")))
        }
        Flaw::UnknownEscape { offset, letter } => {
            let start = span.start + offset as u32;
            Diagnostic::error("E0105", format!("`\\{letter}` is not an escape"))
                .at(Span { start, end: start + 1 + letter.len_utf8() as u32 })
                .with_note(r#"the escapes are \n \r \t \0 \\ \' and \""#)
                .with_help(r"for a backslash itself, write `\\`")
                .with_fix(Span { start, end: start + 1 }, r"\\")
        }
        Flaw::CurlyQuotes { quote } => curly_quotes(text, quote, span),
        Flaw::UnclosedQuote { quote } => {
            let what = if quote == '"' { "string" } else { "char" };
            Diagnostic::error("E0103", format!("this {what} is never closed"))
                .at(span)
                .with_help(format!("a {what} ends with `{quote}`, on the line where it starts"))
        }
        Flaw::UnclosedComment { opener, closer } => {
            Diagnostic::error("E0101", "this comment is never closed")
                .at(Span { start: span.start, end: span.start + opener.len() as u32 })
                .with_label("everything from here on is a comment")
                .with_help(format!("a comment that opens with `{opener}` closes with `{closer}`"))
        }
    }
}

/// The end of each token after which an unclosed literal or comment may have swallowed others.
pub fn swallowed(errors: &[LexicalError], tokens: &[Token], source: &Source) -> Vec<u32> {
    let swallows_after = |error: &LexicalError| match error.flaw {
        Flaw::BadNumber => None,
        Flaw::UnclosedComment { .. } => tokens.last().map(|last| last.span.end),
        _ if source.slice(error.span).ends_with(['"', '\'', '”', '’']) => None,
        _ => Some(error.span.end),
    };
    errors.iter().filter_map(swallows_after).collect()
}

fn bad_number(text: &str, span: Span) -> Diagnostic {
    if text.contains('.') {
        return Diagnostic::error("E0102", "enkel0 has no fractions, only whole numbers")
            .with_help("round it, or count in a smaller unit, such as hundredths");
    }
    if let Some(digits) = text.strip_prefix("0x").or(text.strip_prefix("0X")) {
        let error = Diagnostic::error("E0102", "enkel0 has no hexadecimal numbers");
        let Ok(value) = i32::from_str_radix(digits, 16) else { return error };
        return error.with_help(format!("write `{value}`")).with_sure_fix(span, value.to_string());
    }
    let error = Diagnostic::error("E0102", "this number does not fit in 32 bits")
        .with_label(format!("the largest is {}", i32::MAX));
    match text {
        "2147483648" => error.with_help("write the lowest number as `-2147483647 - 1`"),
        _ => error,
    }
}

fn curly_quotes(text: &str, quote: char, span: Span) -> Diagnostic {
    let inside = text.trim_matches(['‘', '’', '“', '”', '„', quote]);
    Diagnostic::error("E0106", "these quotes are curly, and enkel0 needs straight ones")
        .at(span)
        .with_note("slides and word processors curl quotes as they are typed")
        .with_help(format!("type them again as `{quote}`"))
        .with_sure_fix(span, format!("{quote}{inside}{quote}"))
}
