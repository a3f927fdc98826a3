//! The outline: the routines, each with the labels inside it.

use std::collections::HashSet;

use enkel_bytecode::{Opcode, PartKind, START};
use enkel_source::words::composed;
use lsp_types::SymbolKind;

use super::Assembly;
use crate::server::language::Entry;

/// A routine begins at `START`, at a label that is called, and at one that nothing leads to.
pub(super) fn outline(file: &Assembly) -> Vec<Entry<'_>> {
    let (mut called, mut used) = (HashSet::from([START.into()]), HashSet::new());
    for pair in file.parts.windows(2).filter(|pair| pair[1].kind == PartKind::LabelUse) {
        let is_call = pair[0].kind == PartKind::Mnemonic(Opcode::Call);
        if is_call { &mut called } else { &mut used }.insert(composed(file.text(&pair[1])));
    }

    let mut outline: Vec<Entry> = Vec::new();
    let mut is_after_an_end = true;
    for part in file.parts.iter().filter(|part| part.kind != PartKind::Comment) {
        match part.kind {
            PartKind::Label => {
                let name = file.text(part);
                let key = composed(name);
                let is_routine = called.contains(&key) || is_after_an_end && !used.contains(&key);
                let kind = if is_routine { SymbolKind::FUNCTION } else { SymbolKind::CONSTANT };
                let (definition, extent) = (part.span, part.span);
                let entry =
                    Entry { name, kind, detail: None, definition, extent, children: Vec::new() };
                match outline.last_mut() {
                    Some(last) if !is_routine && last.kind == SymbolKind::FUNCTION => {
                        last.children.push(entry)
                    }
                    _ => outline.push(entry),
                }
                is_after_an_end = false;
            }
            PartKind::Mnemonic(opcode) => {
                is_after_an_end = matches!(opcode, Opcode::Ret | Opcode::Halt)
            }
            _ => {}
        }
        if let Some(last) = outline.last_mut() {
            last.extent.end = part.span.end;
            if let Some(label) = last.children.last_mut() {
                label.extent.end = part.span.end;
            }
        }
    }
    outline
}
