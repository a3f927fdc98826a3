//! The procedure that each instruction belongs to, for reports and profiles.
//!
//! EWVM has only labels. A procedure is what can be reached from a label that `pusha` takes.

use super::instruction::{Instruction, Op};

#[derive(Clone, Copy)]
pub(super) enum Procedure {
    Main,
    /// The address of a `pusha` that names it.
    NamedAt(u32),
}

/// Empty for a program that calls nothing.
pub(super) fn find(code: &[Instruction]) -> Vec<Option<Procedure>> {
    let named = (0..).zip(code).filter(|(_, instruction)| instruction.op == Op::Pusha);
    let mut to_visit: Vec<_> =
        named.map(|(at, pusha)| (pusha.operand as usize, Procedure::NamedAt(at))).collect();
    if to_visit.is_empty() {
        return Vec::new();
    }
    // The last entry is visited first, so that code which runs on into a procedure cannot claim it.
    to_visit.push((0, Procedure::Main));
    to_visit.sort_by_key(|&(entry, _)| entry);
    let mut procedures = vec![None; code.len()];
    while let Some((address, procedure)) = to_visit.pop() {
        let Some(unclaimed @ None) = procedures.get_mut(address) else { continue };
        *unclaimed = Some(procedure);
        let Instruction { op, operand } = code[address];
        if op.is_jump() {
            to_visit.push((operand as usize, procedure));
        }
        if op.falls_through() {
            to_visit.push((address + 1, procedure));
        }
    }
    procedures
}
