//! Hover: an opcode's effect, a directive's meaning, and a label's address.

use enkel_bytecode::{DIRECTIVES, Opcode, OperandKind, Part, PartKind, START, labels};
use enkel_source::words::{composed, counted};

use super::Assembly;
use crate::server::language::Description;

pub(super) fn description(file: &Assembly, part: &Part) -> Option<Description> {
    let text = file.text(part);
    match part.kind {
        PartKind::Mnemonic(opcode) => Some(of_opcode(opcode)),
        PartKind::Directive => DIRECTIVES
            .into_iter()
            .find(|(name, ..)| name.eq_ignore_ascii_case(text))
            .map(of_directive),
        PartKind::Label | PartKind::LabelUse => of_label(file, text),
        _ => None,
    }
}

pub(super) fn of_opcode(opcode: Opcode) -> Description {
    let operand = match opcode.operand() {
        OperandKind::None => "",
        OperandKind::Number => " number",
        OperandKind::Address => " :address",
        OperandKind::Local => " local",
        OperandKind::Argument => " argument",
        OperandKind::Global => " global",
    };
    let popped = match opcode.pops() {
        2 => "`b` and then `a`".to_owned(),
        count => values(count),
    };
    let (effect, number, pushed) =
        (sentence(opcode.description()), opcode as u8, values(opcode.pushes()));
    let prose = format!("{effect}\n\nOpcode {number}. It pops {popped}, and pushes {pushed}.");
    in_assembly(format!("{}{operand}", opcode.mnemonic()), prose)
}

pub(super) fn of_directive((name, operand, meaning): (&str, &str, &str)) -> Description {
    in_assembly(format!("{name} {operand}"), sentence(meaning))
}

/// A file with errors has no addresses.
fn of_label(file: &Assembly, name: &str) -> Option<Description> {
    let line = file.source.line_of(file.definition_of(name)?.start);
    let address = file.program.as_ref().and_then(|it| labels(it).remove(composed(name).as_ref()));
    let address = address.map(|address| format!(", for address {address}")).unwrap_or_default();
    let uses = match file.mentions_of(name).filter(|it| it.kind == PartKind::LabelUse).count() {
        _ if name == START => "The run begins here".to_owned(),
        0 => "No instruction names it".to_owned(),
        count => format!("It is named by {}", counted(count, "instruction")),
    };
    Some(in_assembly(format!("{name}:"), format!("A label on line {line}{address}. {uses}.")))
}

fn in_assembly(code: String, prose: String) -> Description {
    Description { language: "asm", code, prose }
}

fn values(count: usize) -> String {
    if count == 0 { "nothing".to_owned() } else { counted(count, "value") }
}

fn sentence(words: &str) -> String {
    let mut letters = words.chars();
    let first = letters.next().unwrap_or_default().to_ascii_uppercase();
    format!("{first}{}.", letters.as_str())
}
