//! The text of a number, a char or a string goes in; its value or an error comes out.

use enkel_source::{Diagnostic, Span};

use super::symbols::composed;
use crate::report::counted;

type Literal<T> = Result<T, Box<Diagnostic>>;

/// The value of a number, which is at most `i32::MAX`.
pub fn number(text: &str, span: Span) -> Literal<u32> {
    text.parse::<i32>().map(i32::cast_unsigned).map_err(|_| bad_number(text, span).at(span).into())
}

fn bad_number(text: &str, span: Span) -> Diagnostic {
    if let Some((whole, _)) = text.split_once('.') {
        return Diagnostic::error("E0102", "enkel0 has no fractions, only whole numbers")
            .with_help("round it, or count in a smaller unit, such as hundredths")
            .with_fix(span, whole);
    }
    if let Some(digits) = text.strip_prefix("0x").or(text.strip_prefix("0X")) {
        let error = Diagnostic::error("E0102", "enkel0 has no hexadecimal numbers");
        let Ok(value) = i32::from_str_radix(digits, 16) else { return error };
        return error.with_help(format!("write `{value}`")).with_fix(span, value.to_string());
    }
    let error = Diagnostic::error("E0102", "this number does not fit in 32 bits")
        .with_label(format!("the largest is {}", i32::MAX));
    match text {
        "2147483648" => error.with_help("write the lowest number as `-2147483647 - 1`"),
        _ => error,
    }
}

/// The one byte between single quotes.
pub fn char(text: &str, span: Span) -> Literal<u32> {
    let bytes = quoted(text, '\'', span)?;
    if let [byte] = bytes[..] {
        return Ok(byte.into());
    }
    let message = format!("a char is one byte, and this is {}", counted(bytes.len(), "byte"));
    let error = Diagnostic::error("E0104", message)
        .at(span)
        .with_help("text goes between double quotes")
        .with_fix(span, format!("\"{}\"", text[1..text.len() - 1].replace('"', "\\\"")));
    Err(error.into())
}

/// The UTF-8 bytes between double quotes.
pub fn string(text: &str, span: Span) -> Literal<Vec<u8>> {
    quoted(text, '"', span)
}

fn quoted(text: &str, quote: char, span: Span) -> Literal<Vec<u8>> {
    let Some(inside) = text.strip_prefix(quote) else {
        return Err(curly_quotes(text, quote, span).into());
    };
    let mut content = String::new();
    let mut characters = inside.char_indices();
    while let Some((at, character)) = characters.next() {
        content.push(match character {
            _ if character == quote => return Ok(composed(&content).as_bytes().to_vec()),
            '\\' => {
                let letter = characters.next().map_or(' ', |(_, letter)| letter);
                escape(letter, span.start + 1 + at as u32)?
            }
            _ => character,
        });
    }
    let what = if quote == '"' { "string" } else { "char" };
    let error = Diagnostic::error("E0103", format!("this {what} is never closed"))
        .at(span)
        .with_help(format!("a {what} ends with `{quote}`, on the line where it starts"));
    Err(error.into())
}

/// What `letter` stands for after the backslash at offset `start`.
fn escape(letter: char, start: u32) -> Literal<char> {
    match letter {
        'n' => Ok('\n'),
        'r' => Ok('\r'),
        't' => Ok('\t'),
        '0' => Ok('\0'),
        '\\' | '\'' | '"' => Ok(letter),
        _ => {
            let error = Diagnostic::error("E0105", format!("`\\{letter}` is not an escape"))
                .at(Span { start, end: start + 1 + letter.len_utf8() as u32 })
                .with_note(r#"the escapes are \n \r \t \0 \\ \' and \""#)
                .with_help(r"for a backslash itself, write `\\`")
                .with_fix(Span { start, end: start + 1 }, r"\\");
            Err(error.into())
        }
    }
}

fn curly_quotes(text: &str, quote: char, span: Span) -> Diagnostic {
    let inside = text.trim_matches(['‘', '’', '“', '”', '„', quote]);
    Diagnostic::error("E0106", "these quotes are curly, and enkel0 needs straight ones")
        .at(span)
        .with_note("slides and word processors curl quotes as they are typed")
        .with_help(format!("type them again as `{quote}`"))
        .with_fix(span, format!("{quote}{inside}{quote}"))
}
