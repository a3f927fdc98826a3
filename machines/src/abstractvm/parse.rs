//! AbstractVM's parser, which gives an error for every bad line.

use enkel_source::{Diagnostic, Source, Span};

use super::instruction::{Instruction, Op, TABLE};
use super::value::{Range, Type, Value};
use super::with_headline;
use crate::shared::{MOST_ERRORS, excerpt, suggestion};

const BLANKS: [char; 2] = [' ', '\t'];
const AROUND_A_LINE: [char; 3] = [' ', '\t', '\r'];

type Parsed<T> = Result<T, Box<Diagnostic>>;

pub(super) fn parse(source: &Source) -> Result<Vec<Instruction>, Vec<Diagnostic>> {
    let (mut code, mut errors) = (Vec::new(), Vec::new());
    let mut line_start = 0;
    for (line, whole) in (1..).zip(source.text().split('\n')) {
        let uncommented = whole.split(';').next().unwrap_or(whole).trim_end_matches(AROUND_A_LINE);
        let text = uncommented.trim_start_matches(AROUND_A_LINE);
        let end = line_start + uncommented.len();
        let span = Span::from(end - text.len()..end);
        line_start += whole.len() + 1;
        if text.is_empty() {
            continue;
        }
        match instruction(text) {
            Ok((op, operand)) => code.push(Instruction { op, operand, span, line }),
            Err(error) => errors.push(with_headline(error.in_source(source).at(span), line)),
        }
        if errors.len() == MOST_ERRORS {
            break;
        }
    }
    if errors.is_empty() { Ok(code) } else { Err(errors) }
}

/// `mnemonic [blanks value]`
fn instruction(text: &str) -> Parsed<(Op, Result<Value, Range>)> {
    if text.contains('\r') {
        let error = Diagnostic::error("E1201", "Syntax error - A lone CR does not end a line");
        return Err(error.with_help("save the file with LF or CRLF line ends").into());
    }
    let (word, rest) = text.split_once(BLANKS).unwrap_or((text, ""));
    let rest = rest.trim_start_matches(BLANKS);
    let Some(&(op, ..)) = TABLE.iter().find(|(_, mnemonic, ..)| *mnemonic == word) else {
        let message = format!("Syntax error - Unknown instruction `{}`", excerpt(word));
        let mut error = Diagnostic::error("E1201", message);
        error.help = suggestion(word, TABLE.map(|(_, mnemonic, ..)| mnemonic));
        return Err(error.into());
    };
    match op {
        Op::Push | Op::Assert | Op::Load | Op::Store => Ok((op, value(op, rest)?)),
        _ if rest.is_empty() => Ok((op, Ok(Value::ZERO))),
        _ => Err(bad_operand(
            format!("`{word}` takes no value"),
            "write one instruction a line, and `;` before a comment",
        )),
    }
}

/// `type "(" ["-"] digits ["." digits] ")"`
fn value(op: Op, text: &str) -> Parsed<Result<Value, Range>> {
    let mnemonic = op.mnemonic();
    let parts = text.strip_suffix(')').and_then(|text| text.split_once('('));
    let Some((name, number)) = parts.filter(|_| !text.contains(BLANKS)) else {
        return Err(bad_operand(
            format!("`{mnemonic}` takes one value, with its type"),
            format!("write it like `{mnemonic} int32(7)`, with no blank inside the value"),
        ));
    };
    let Some(of_type) = Type::ALL.into_iter().find(|of_type| of_type.name() == name) else {
        let help = format!("the types are {}", Type::ALL.map(Type::name).join(", "));
        return Err(bad_operand(format!("Unknown type `{}`", excerpt(name)), help));
    };
    if matches!(op, Op::Load | Op::Store) && !of_type.is_integer() {
        let help = format!("write it like `{mnemonic} int8(3)`");
        return Err(bad_operand("A register's number must have an integer type".to_owned(), help));
    }
    let magnitude = number.strip_prefix('-').unwrap_or(number);
    let (most_parts, form) = if of_type.is_integer() {
        (1, "an integer is digits, with `-` before them if it is negative")
    } else {
        (2, "write it like `4`, `0.5` or `-12.25`: digits on both sides of a point, no exponent")
    };
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    if !magnitude.splitn(most_parts, '.').all(is_digits) {
        return Err(bad_operand(format!("`{}` is no {name}", excerpt(number)), form));
    }
    Ok(Value::parse(of_type, number))
}

fn bad_operand(problem: String, help: impl Into<String>) -> Box<Diagnostic> {
    Diagnostic::error("E1202", format!("Syntax error - {problem}")).with_help(help).into()
}
