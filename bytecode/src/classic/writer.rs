//! The writers for the original tools: `.b` files for the machine, and text for the assembler.

use std::collections::HashSet;

use enkel_source::Diagnostic;

use super::prologues::with_prologues;
use super::refusals;
use crate::assembler::START;
use crate::{Address, Instruction, Opcode, OperandKind, Program};

/// Writes `program` for the original machine.
///
/// That machine has no initial data and clears no memory, so code that does both is added at the
/// end. [`classic_warnings`](crate::classic_warnings) tells what may still go wrong there.
///
/// # Errors
///
/// The program needs an instruction or an amount of memory that the original machine lacks.
pub fn write_classic(program: &Program) -> Result<String, Box<Diagnostic>> {
    refusals::check(program)?;
    let program = with_prologues(program);
    let mut text = program.start().to_string();
    text.extend(program.code().iter().map(|word| format!(",{word}")));
    Ok(text + "\n")
}

/// Writes the code of [`write_classic`] as assembly, in the form of the original compiler's.
///
/// # Errors
///
/// Those of [`write_classic`].
pub fn write_classic_assembly(program: &Program) -> Result<String, Box<Diagnostic>> {
    refusals::check(program)?;
    let program = with_prologues(program);
    let label = |address: Address| {
        if address == program.start() { START.to_owned() } else { format!("L{address:04}") }
    };
    let targets = program.instructions().filter_map(|(_, instruction)| target(instruction));
    let labelled: HashSet<Address> = targets.chain([program.start()]).collect();
    let mut text = String::new();
    for (address, instruction) in program.instructions() {
        if labelled.contains(&address) {
            text += &format!("{}:\n", label(address));
        }
        text += &match (instruction.opcode, target(instruction)) {
            (Opcode::Jmp, Some(target)) => format!("\tJP :{}\n", label(target)),
            (opcode, Some(target)) => format!("\t{} :{}\n", opcode.mnemonic(), label(target)),
            (_, None) => format!("\t{instruction}\n"),
        };
    }
    Ok(text)
}

/// Where a jump or a call goes.
fn target(instruction: Instruction) -> Option<Address> {
    let is_address = instruction.opcode.operand() == OperandKind::Address;
    is_address.then_some(instruction.operand.cast_unsigned())
}
