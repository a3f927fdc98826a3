//! Completion: mnemonics and directives at the start of a line, and labels as operands.

use enkel_bytecode::{DIRECTIVES, Opcode, OperandKind, PartKind};
use enkel_source::Span;
use lsp_types::CompletionItemKind;

use super::Assembly;
use super::hover::{of_directive, of_opcode};
use crate::server::language::{Completion, Completions};

pub(super) fn complete(file: &Assembly, offset: u32) -> Completions {
    let line = file.source.line_span(file.source.line_of(offset)).unwrap_or_default();
    let count_before = |offset| file.parts.partition_point(|part| part.span.start < offset);
    let mut before = &file.parts[count_before(line.start)..count_before(offset)];
    let mut typed = Span { start: offset, end: offset };
    match before {
        [.., last] if last.kind == PartKind::Comment => return Completions::default(),
        [earlier @ .., last] if offset <= last.span.end => {
            (before, typed.start) = (earlier, last.span.start)
        }
        _ => {}
    }
    let has_colon = file.source.slice(Span { start: line.start, end: typed.start }).ends_with(':');
    let takes_label = |opcode: Opcode| match opcode.operand() {
        OperandKind::Address => true,
        OperandKind::None => false,
        _ => has_colon,
    };
    let (items, is_incomplete) = match before.last().map(|part| part.kind) {
        None | Some(PartKind::Label) => (mnemonics().chain(directives()).collect(), false),
        Some(PartKind::Mnemonic(opcode)) if takes_label(opcode) => labels(file, typed),
        _ => return Completions::default(),
    };
    Completions { items, replaces: Some(typed), is_incomplete }
}

fn mnemonics() -> impl Iterator<Item = Completion> {
    Opcode::all().map(|opcode| Completion {
        word: opcode.mnemonic().to_owned(),
        kind: CompletionItemKind::KEYWORD,
        rank: 0,
        detail: Some(opcode.description().to_owned()),
        description: Some(of_opcode(opcode)),
    })
}

fn directives() -> impl Iterator<Item = Completion> {
    DIRECTIVES.into_iter().map(|directive @ (name, _, meaning)| Completion {
        word: name.to_owned(),
        kind: CompletionItemKind::KEYWORD,
        rank: 1,
        detail: Some(meaning.to_owned()),
        description: Some(of_directive(directive)),
    })
}

/// Also says whether some are left out.
fn labels(file: &Assembly, typed: Span) -> (Vec<Completion>, bool) {
    let defined = file.parts.iter().filter(|part| part.kind == PartKind::Label);
    let mut labels = Vec::from_iter(defined.map(|part| (file.text(part), part.span.start)));
    let is_incomplete = Completions::narrow(&mut labels, file.source.slice(typed), |label| label.0);
    let item = |(name, offset): (&str, u32)| Completion {
        word: name.to_owned(),
        kind: CompletionItemKind::REFERENCE,
        rank: 0,
        detail: Some(format!("line {}", file.source.line_of(offset))),
        description: None,
    };
    (labels.into_iter().map(item).collect(), is_incomplete)
}
