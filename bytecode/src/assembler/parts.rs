//! The parts of an assembly text as the assembler reads them, for editors. Any text has parts.

use enkel_source::{Source, Span};

use super::{label_in, leading_label, lines, opcode_named};
use crate::word::Word;
use crate::{Opcode, OperandKind};

/// A word or a comment. The colon of a label is no part of it.
#[derive(Clone, Copy, Debug)]
pub struct Part {
    /// What it is.
    pub kind: PartKind,
    /// Where it stands.
    pub span: Span,
}

/// The kinds of [`Part`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PartKind {
    /// The definition of a label.
    Label,
    /// An operand that names a label.
    LabelUse,
    /// The name of an instruction.
    Mnemonic(Opcode),
    /// A word with a `.` in the place of a mnemonic.
    Directive,
    /// An operand that is a number.
    Number,
    /// From `#` to the end of the line.
    Comment,
    /// Anything else, which is a mistake.
    Unknown,
}

/// Every part of `source`, in order.
pub fn parts(source: &Source) -> Vec<Part> {
    let mut parts = Vec::new();
    let mut add = |kind, word: Word| {
        if !word.text.is_empty() {
            parts.push(Part { kind, span: word.span() });
        }
    };
    for line in lines(source) {
        let (mut rest, comment) = line.until(|c| c == '#');
        while let Some((label, after)) = leading_label(rest) {
            add(PartKind::Label, label);
            rest = after;
        }
        let (name, operands) = rest.trim().until(char::is_whitespace);
        let opcode = opcode_named(name.text);
        match opcode {
            Some(opcode) => add(PartKind::Mnemonic(opcode), name),
            None if name.text.starts_with('.') => add(PartKind::Directive, name),
            None => add(PartKind::Unknown, name),
        }
        let is_number = |word: &str| word.is_empty() || word.parse::<i64>().is_ok();
        for operand in operands.split(char::is_whitespace) {
            match label_in(opcode.map_or(OperandKind::None, Opcode::operand), operand) {
                Some(label) => add(PartKind::LabelUse, label),
                None if operand.text.split(',').all(is_number) => add(PartKind::Number, operand),
                None => add(PartKind::Unknown, operand),
            }
        }
        add(PartKind::Comment, comment);
    }
    parts
}
