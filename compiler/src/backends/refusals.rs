//! The wording of what a target cannot do, or not faithfully.

use std::collections::HashMap;

use enkel_bytecode::{Address, Opcode, Program, Storage};
use enkel_source::{Diagnostic, Span};

use super::BackEnd;
use super::plan::Plan;
use crate::diagnose;

/// The `GETC` at `address` is for a machine that has no input.
pub fn no_input(program: &Program, mut address: Address, target: &BackEnd) -> Box<Diagnostic> {
    let mut first_calls = HashMap::new();
    for (caller, call) in program.instructions().filter(|(_, it)| it.opcode == Opcode::Call) {
        first_calls.entry(call.operand.cast_unsigned()).or_insert(caller);
    }
    // Out of the library, and back to the program's own call.
    while let Some(procedure) = program.debug().procedure_at(address).filter(|it| it.source != 0)
        && let Some(caller) = first_calls.remove(&procedure.code.start)
    {
        address = caller;
    }
    let error = Diagnostic::error("E0701", format!("{} cannot read input", target.title))
        .with_label("this reads input")
        .with_help("put the values in the program, or use `--target ewvm`, which has input");
    at(error, program, address)
}

/// The variables and arrays take `needed` cells, and the machine has `room` for fewer.
pub fn no_room(plan: &Plan, needed: usize, room: usize, target: &BackEnd) -> Box<Diagnostic> {
    let (title, arrays) = (target.title, plan.array_cells as usize);
    let message = format!("the program needs {needed} cells, and {title}'s heap has only {room}");
    let error = Diagnostic::error("E0702", message)
        .with_note(format!("array memory takes {arrays}, and the rest {}", needed - arrays))
        .with_help("use less memory, or `--target ewvm`, which has no fixed size");
    let error = match largest_array(plan.program) {
        Some((length, span)) => error.at(span).with_label(format!("this array takes {length}")),
        None => error,
    };
    in_own_source(error, plan.program)
}

/// The bytecode has `length` instructions, of which no more than `most` are translated.
pub fn too_long(program: &Program, length: usize, most: usize) -> Box<Diagnostic> {
    let message = format!("the program has {length} instructions, and `--target` takes {most}");
    let error = Diagnostic::error("E0704", message)
        .with_help("shorten it, or leave out `--target` to compile for enkel0's own machine");
    in_own_source(error, program)
}

/// The program holds text beyond ASCII, which the statement at `span` writes, if that is known.
pub fn seven_bits(program: &Program, span: Option<Span>, target: &BackEnd) -> Diagnostic {
    let message = format!("{} writes only ASCII, and this program has other text", target.title);
    let warning = Diagnostic::warning("W0706", message)
        .with_note("each byte above 127 loses its top bit, so `å` comes out as `C%`")
        .with_help("keep to ASCII, or use `--target ewvm` or `--target wheel`");
    let warning = match span {
        Some(span) => warning.at(span).with_label("this will be garbled"),
        None => warning,
    };
    *in_own_source(warning, program)
}

/// The instruction at `address` does a `deed` that compiled code never does.
pub fn untranslatable(
    program: &Program,
    address: Address,
    deed: &str,
    target: &BackEnd,
) -> Box<Diagnostic> {
    let message = format!("this code cannot be translated for {}", target.title);
    let error = Diagnostic::error("E0703", message)
        .with_note(format!("the instruction at address {address} {deed}"))
        .with_help("share no code between procedures, and keep values in variables across jumps");
    at(error, program, address)
}

/// The length and the declaration of the largest array. Only the source knows the declaration.
fn largest_array(program: &Program) -> Option<(u32, Span)> {
    let debug = program.debug();
    let source = debug.sources.first().filter(|_| !debug.procedures.is_empty())?;
    let (unit, _) = diagnose::resolved(source);
    let arrays = unit.resolution.values.iter().filter_map(|value| match value.storage {
        Storage::Array { length, .. } => Some((length, value.name.span)),
        _ => None,
    });
    arrays.max()
}

fn at(error: Diagnostic, program: &Program, address: Address) -> Box<Diagnostic> {
    Box::new(match program.debug().place_of(address) {
        Some((source, span)) => error.in_source(source).at(span),
        None => error,
    })
}

fn in_own_source(error: Diagnostic, program: &Program) -> Box<Diagnostic> {
    Box::new(match program.debug().sources.first() {
        Some(source) => error.in_source(source),
        None => error,
    })
}
