//! An instruction for people to read, with the names that the source used.

use enkel_bytecode::{
    Address, Declarations, Opcode, OperandKind, Procedure, Program, Storage, labels,
};
use enkel_source::shortened;
use enkel_source::words::composed;

use crate::InstructionInfo;

/// A procedure's name is copied for each of its instructions, so an absurdly long one is cut.
const LONGEST_NAME: usize = 400;

pub(crate) fn instruction(
    program: &Program,
    declarations: &Declarations,
    address: Address,
) -> Option<InstructionInfo> {
    let (instruction, debug) = (program.instruction(address)?, program.debug());
    let effect = instruction.opcode.description();
    let name = operand_name(program, declarations, address);
    Some(InstructionInfo {
        mnemonic: instruction.opcode.mnemonic(),
        text: instruction.to_string(),
        description: name.map_or(effect.to_owned(), |name| format!("{effect} ({name})")),
        place: debug.place_of(address).map(|(source, span)| (source.clone(), span)),
        procedure: debug.procedure_at(address).map(|it| shortened(&it.name, LONGEST_NAME).into()),
    })
}

pub(crate) fn operand_name<'a>(
    program: &'a Program,
    declarations: &'a Declarations,
    address: Address,
) -> Option<&'a str> {
    let instruction = program.instruction(address)?;
    match instruction.opcode.operand() {
        OperandKind::Local | OperandKind::Global => {
            Some(&declarations.used_at(program, address)?.variable.name)
        }
        OperandKind::Address if !instruction.opcode.is_jump() => {
            Some(&program.debug().procedure_at(instruction.operand.cast_unsigned())?.name)
        }
        _ => None,
    }
}

/// Where a breakpoint on `name` goes: a label, or a procedure's first instruction past its prologue.
pub(crate) fn entry(program: &Program, declarations: &Declarations, name: &str) -> Option<Address> {
    match program.debug().procedures.iter().find(|procedure| procedure.name == name) {
        Some(procedure) => {
            let addresses = program.instructions().map(|(address, _)| address);
            let mut own = addresses.filter(|address| procedure.code.contains(address));
            own.find(|&address| !is_prologue(program, declarations, address))
        }
        None => labels(program).remove(&*composed(name)),
    }
}

/// A prologue begins by fetching an argument or saving a captured variable, and all of it comes
/// from the procedure's heading.
pub(crate) fn is_prologue(
    program: &Program,
    declarations: &Declarations,
    address: Address,
) -> bool {
    let Some(procedure) = program.debug().procedure_at(address) else { return false };
    let entry = procedure.code.start;
    shares_text_with_entry(program, procedure, address)
        && match program.instruction(entry).map(|first| first.opcode) {
            Some(Opcode::Ldarg) => procedure.parameters > 0,
            Some(Opcode::Load) => declarations.used_at(program, entry).is_some_and(|loaded| {
                loaded.owner == Some(entry)
                    && matches!(loaded.variable.storage, Storage::Captured { .. })
            }),
            _ => false,
        }
}

/// Whether the instruction at `address` comes from the same text as the first of `procedure`.
pub(crate) fn shares_text_with_entry(
    program: &Program,
    procedure: &Procedure,
    address: Address,
) -> bool {
    let span = |address| program.debug().place_of(address).map(|(_, span)| span);
    span(address) == span(procedure.code.start)
}
