//! An address goes in; out comes its instruction, with the names that the source used.

use enkel_bytecode::{Address, Opcode, OperandKind, Program, Storage, Variable};

use super::names::in_scope;
use crate::InstructionInfo;

pub(crate) fn instruction(program: &Program, address: Address) -> Option<InstructionInfo> {
    let (instruction, debug) = (program.instruction(address)?, program.debug());
    let (effect, name) = (instruction.opcode.description(), operand_name(program, address));
    Some(InstructionInfo {
        mnemonic: instruction.opcode.mnemonic(),
        text: instruction.to_string(),
        description: name.map_or(effect.to_owned(), |name| format!("{effect} ({name})")),
        place: debug.place_of(address).map(|(source, span)| (source.clone(), span)),
        procedure: debug.procedure_at(address).map(|procedure| procedure.name.clone()),
    })
}

pub(crate) fn operand_name(program: &Program, address: Address) -> Option<&str> {
    let instruction = program.instruction(address)?;
    let index = instruction.operand.cast_unsigned();
    let is_operand = |variable: &&Variable| match (instruction.opcode.operand(), variable.storage) {
        (OperandKind::Local, Storage::Local(slot)) => slot == index,
        (OperandKind::Global, Storage::Global(global) | Storage::Captured { global, .. }) => {
            global == index
        }
        _ => false,
    };
    match instruction.opcode.operand() {
        OperandKind::Local | OperandKind::Global => {
            Some(&in_scope(program, address).find(is_operand)?.name)
        }
        OperandKind::Address if !instruction.opcode.is_jump() => {
            Some(&program.debug().procedure_at(index)?.name)
        }
        _ => None,
    }
}

/// A prologue begins by fetching an argument or saving a captured variable, and all of it comes
/// from the procedure's heading.
pub(crate) fn is_prologue(program: &Program, address: Address) -> bool {
    let Some(procedure) = program.debug().procedure_at(address) else { return false };
    let span = |address| program.debug().place_of(address).map(|(_, span)| span);
    let is_captured = |variable: &Variable| matches!(variable.storage, Storage::Captured { .. });
    span(address) == span(procedure.code.start)
        && match program.instruction(procedure.code.start).map(|first| first.opcode) {
            Some(Opcode::Ldarg) => procedure.parameters > 0,
            Some(Opcode::Load) => procedure.variables.iter().any(is_captured),
            _ => false,
        }
}
