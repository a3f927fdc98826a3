//! Errors for programs that need more than the original machine has.

use enkel_source::Diagnostic;

use crate::{Address, DebugInfo, Memory, Opcode, Program};

pub(super) fn check(program: &Program) -> Result<(), Box<Diagnostic>> {
    check_instructions(program)?;
    check_memory(program)
}

fn check_instructions(program: &Program) -> Result<(), Box<Diagnostic>> {
    for (address, instruction) in program.instructions() {
        let feature = match instruction.opcode {
            Opcode::Getc => "input (the instruction GETC)",
            Opcode::Check => "bounds checks (the instruction CHECK)",
            Opcode::Trap => "traps (the instruction TRAP)",
            _ => continue,
        };
        return Err(Box::new(blame(*lacks(feature), program.debug(), address)));
    }
    Ok(())
}

/// Points at the instruction at `address`, or names the library procedure that holds it.
fn blame(error: Diagnostic, debug: &DebugInfo, address: Address) -> Diagnostic {
    match (debug.procedure_at(address), debug.place_of(address)) {
        (Some(procedure), _) if procedure.source > 0 => {
            error.with_note(format!("the library procedure `{}` needs it", procedure.name))
        }
        (_, Some((source, span))) => error.in_source(source).at(span).with_label("this needs it"),
        _ => error.with_note(format!("it is at address {address}")),
    }
}

fn check_memory(program: &Program) -> Result<(), Box<Diagnostic>> {
    let (memory, used) = (program.memory(), Memory::unstated(program.code()));
    // Code that never stated its sizes is taken to be content with the original's.
    let is_unstated = (memory.globals, memory.array_cells) == (used.globals, used.array_cells);
    let data_end = memory.data_address + memory.data.len() as u32;
    let array_cells = if is_unstated { data_end } else { memory.array_cells };
    let needs = [
        (used.globals, Memory::ORIGINAL_GLOBALS, "globals"),
        (used.arguments, Memory::ORIGINAL_ARGUMENTS, "arguments"),
        (array_cells, Memory::MIN_ARRAY_CELLS, "array cells"),
    ];
    match needs.into_iter().find(|&(needed, has, _)| needed > has) {
        Some((needed, has, what)) => Err(lacks(&format!("room for {needed} {what}: it has {has}"))),
        None => Ok(()),
    }
}

fn lacks(feature: &str) -> Box<Diagnostic> {
    let error = Diagnostic::error("E0513", format!("the original machine lacks {feature}"));
    Box::new(error.with_help("leave out `--emit` to get a `.bin`, which `enkelvm` runs"))
}
