//! Syntax errors: what the author probably meant, where reading stopped.

use std::ops::Range;

use enkel_source::Diagnostic;

use super::instruction::{Op, Operand, TABLE};
use super::lower::Lowered;
use super::parse::BLANKS;
use crate::shared::{excerpt, suggestion};

/// Why no item begins at `start`. `op` is the mnemonic that begins there but lacks its operand,
/// and `previous` the instruction before.
pub(super) fn explain(
    lowered: &Lowered,
    start: usize,
    op: Option<Op>,
    previous: Option<Op>,
) -> Diagnostic {
    // Reading may have stopped within a word: `address` begins with the instruction `add`.
    let text = &lowered.text;
    let ends_word = |c: char| BLANKS.contains(&c) || c == '"';
    let word_start = text[..start].trim_end_matches(|c| !ends_word(c) && c != ':').len();
    let first = text.ceil_char_boundary(start + 1);
    let word_end = text[first..].find(ends_word).map_or(text.len(), |length| first + length);
    let (word, rest) = (&text[word_start..word_end], &text[start..]);
    let cut_short = previous.filter(|_| word_start < start || text[..start].ends_with('"'));
    let in_operand = cut_short.filter(|previous| previous.operand() != Operand::None);
    let name = word.split(':').next().unwrap_or(word);

    let error = if rest.starts_with([';', '#']) || rest.starts_with("/*") {
        Diagnostic::error("E1101", "this is not how a comment begins")
            .with_help("begin a comment with `//`")
    } else if let Some(space) = word.chars().find(|&c| c.is_whitespace()) {
        let message = format!("U+{:04X} is not one of EWVM's blanks", u32::from(space));
        Diagnostic::error("E1101", message).with_help("type an ordinary space in its place")
    } else if word.contains(':') || in_operand.is_some_and(|op| op.operand() == Operand::Label) {
        bad_label(name)
    } else if text[word_end..].trim_start_matches([' ', '\t']).starts_with(':') {
        bad_label("")
    } else if text[..word_start].trim_end_matches([' ', '\t']).ends_with("call")
        && previous == Some(Op::Call)
    {
        Diagnostic::error("E1102", "`call` takes no operand")
            .with_help(format!("write `pusha {}`, and then `call`", excerpt(word)))
    } else if let Some(op) = op.filter(|op| op.mnemonic() == word) {
        missing_operand(op, text[word_end..].trim_start_matches(BLANKS))
    } else if let Some(op) = in_operand.filter(|op| !word.starts_with(op.mnemonic())) {
        bad_operand(op)
    } else {
        unknown(word, previous)
    };
    let error = match op.or(in_operand).map(Op::operand) {
        Some(Operand::Whole | Operand::Integer | Operand::Real) if is_odd_number(op, rest) => {
            error.with_note("EWVM's web page would take this, but as another number, or as NaN")
        }
        _ => error,
    };
    error.at(lowered.span(word_start..word_end))
}

/// `- 5`, `--1` or the `,5` of `1,5`. `rest` begins with the mnemonic of `op`, if there is one.
fn is_odd_number(op: Option<Op>, rest: &str) -> bool {
    let is_digit = |c: char| c.is_ascii_digit();
    let Some(op) = op else {
        return rest.strip_prefix(',').is_some_and(|fraction| fraction.starts_with(is_digit));
    };
    let operand = rest[op.mnemonic().len()..].trim_start_matches(BLANKS);
    operand.starts_with(['+', '-'])
        && operand.trim_start_matches(['+', '-', ' ']).starts_with(is_digit)
}

pub(super) fn undefined_label<'a>(
    lowered: &Lowered,
    name: Range<usize>,
    known: impl Iterator<Item = &'a str>,
) -> Diagnostic {
    let (span, name) = (lowered.span(name.clone()), &lowered.text[name]);
    let shown = excerpt(name);
    let help = suggestion(name, known).unwrap_or(format!("define it by writing `{shown}:`"));
    Diagnostic::error("E1104", format!("there is no label `{shown}`")).at(span).with_help(help)
}

fn bad_label(name: &str) -> Diagnostic {
    let Some(stranger) = name.chars().find(|c| !c.is_ascii_alphanumeric()) else {
        return Diagnostic::error("E1103", "a label's `:` must come directly after its name");
    };
    let message = format!("a label cannot contain `{}`", excerpt(&stranger.to_string()));
    Diagnostic::error("E1103", message).with_help("use only the letters a to z, and digits")
}

/// `next` is the text where the operand of `op` should have been.
fn missing_operand(op: Op, next: &str) -> Diagnostic {
    if next.starts_with('"') && op.operand() == Operand::String {
        let message = format!("the string after `{}` is never closed", op.mnemonic());
        Diagnostic::error("E1102", message).with_help("end it with `\"`")
    } else if next.starts_with("//") {
        bad_operand(op).with_note("no comment may come between an instruction and its operand")
    } else {
        bad_operand(op)
    }
}

fn bad_operand(op: Op) -> Diagnostic {
    let (needs, example, rule) = match op.operand() {
        Operand::Real => ("a number", "1.5", ": a fraction or an exponent (`15e-1`), never both"),
        Operand::Bounds => ("two integers and a comma", "0, 9", ""),
        Operand::String => ("a string in double quotes", "\"text\"", "; it cannot contain a `\"`"),
        Operand::Label => ("a label", "done", ""),
        Operand::Whole => ("an integer", "1", "; `pushf` takes fractions"),
        Operand::Integer | Operand::None => ("an integer", "1", ""),
    };
    let mnemonic = op.mnemonic();
    Diagnostic::error("E1102", format!("`{mnemonic}` needs {needs}"))
        .with_help(format!("write it like `{mnemonic} {example}`{rule}"))
}

fn unknown(word: &str, previous: Option<Op>) -> Diagnostic {
    let is_operand = word.starts_with(|c: char| c.is_ascii_digit() || "+-\"".contains(c));
    if let Some(op) = previous.filter(|op| is_operand && op.operand() == Operand::None) {
        return Diagnostic::error("E1102", format!("`{}` takes no operand", op.mnemonic()))
            .with_help("it finds what it needs on the stack");
    }
    let mut error = Diagnostic::error("E1101", format!("`{}` is no instruction", excerpt(word)));
    error.help = suggestion(word, TABLE.map(|(_, mnemonic, ..)| mnemonic));
    error
}
