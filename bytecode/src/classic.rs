//! The original machine's `.b` files: the start address, then the code, with commas between.

use enkel_source::{Diagnostic, Source};

use crate::word::Word;
use crate::{Address, DebugInfo, Memory, Opcode, Program};

/// Reads classic bytecode, which has no debug information and states no memory sizes.
///
/// # Errors
///
/// Something is not a number, or the numbers are not valid code.
pub fn read_classic(source: &Source) -> Result<Program, Box<Diagnostic>> {
    read(source.text()).map_err(|error| Box::new(error.in_source(source)))
}

fn read(text: &str) -> Result<Program, Box<Diagnostic>> {
    let text = text.trim_end();
    let words = || Word::whole(text.strip_suffix(',').unwrap_or(text)).split(|c| c == ',');
    let mut code = words().map(number).collect::<Result<Vec<_>, _>>()?;
    // Splitting gives at least one piece.
    let start = code.remove(0).cast_unsigned();
    let memory = Memory::unstated(&code);
    Program::new(code, start, memory, DebugInfo::default()).map_err(|mut invalid| {
        let culprit = words().nth(invalid.address.map_or(0, |address| address as usize + 1));
        invalid.diagnostic.span = culprit.map(Word::span);
        invalid.diagnostic
    })
}

fn number(word: Word) -> Result<i32, Box<Diagnostic>> {
    let (first, rest) = word.until(char::is_whitespace);
    let number = first.number()?;
    if !rest.text.is_empty() {
        return Err(first.error("E0506", format!("a comma is missing after {}", first.quoted())));
    }
    Ok(number)
}

/// Writes `program` for the original machine.
///
/// That machine has no initial data, so code that stores the data is added at the end and runs
/// first.
///
/// # Errors
///
/// The program needs an instruction or an amount of memory that the original machine lacks.
pub fn write_classic(program: &Program) -> Result<String, Box<Diagnostic>> {
    check_instructions(program)?;
    check_memory(program)?;
    let mut code = program.code().to_vec();
    let mut start = program.start().cast_signed();
    let Memory { data_address, data, .. } = program.memory();
    if !data.is_empty() {
        if program.instructions().last().is_some_and(|(_, last)| last.opcode.falls_through()) {
            return Err(lacks("initial data, and this code has no end to put a loader after"));
        }
        let loader = code.len() as i32;
        for (address, &value) in (data_address.cast_signed()..).zip(data) {
            let set = Opcode::Set as i32;
            code.extend([set, value, set, address, Opcode::Rstore as i32]);
        }
        code.extend([Opcode::Jmp as i32, start]);
        start = loader;
    }
    let mut text = start.to_string();
    text.extend(code.iter().map(|word| format!(",{word}")));
    Ok(text + "\n")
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
    Box::new(error.with_help("leave out `--emit classic` to get a `.bin`, which `enkelvm` runs"))
}
