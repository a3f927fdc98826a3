//! Name lookup for a debugger: the place in memory and the value of what the user typed.

use enkel_bytecode::{Address, Procedure, Program, Storage, Variable};

use crate::state::{Cell, Frame, State};

/// More than a compiled program can nest. A damaged file could make its parents a circle.
const MOST_SCOPES: usize = 1024;

/// The value of `x`, `A`, `A.3` or `A.i` as the next instruction would see it. Code with no names
/// has `global 1`, `local 1` and `cell 1`, and any has `stack[0]`, its call's lowest operand.
pub(crate) fn value(program: &Program, state: &State, name: &str) -> Option<String> {
    if let Some(cell) = array_cell(program, state, name) {
        return Some(read_array(state, cell)?.to_string());
    }
    if let Some(index) = operand_index(state, name) {
        return Some(state.cells[index].to_string());
    }
    match find(program, state, name)? {
        (Storage::Array { address, length }, _) => Some(list_array(state, address, length)),
        (scalar, frame) => Some(read(state, &frame, scalar)?.to_string()),
    }
}

/// Where `x`, `A`, `global 1` or `local 1` is kept, and the frame from which it is seen.
///
/// Within the library, the names at the program's own call into it come first.
pub(crate) fn find(program: &Program, state: &State, name: &str) -> Option<(Storage, Frame)> {
    let innermost = state.frames().next()?;
    match name.split_once(' ') {
        Some(("global", index)) => {
            let index = index.parse().ok().filter(|&index| index < program.memory().globals)?;
            Some((Storage::Global(index), innermost))
        }
        Some(("local", index)) => Some((Storage::Local(index.parse().ok()?), innermost)),
        _ => {
            let is_own = |frame: &Frame| {
                program.debug().procedure_at(frame.address).is_none_or(|it| it.source == 0)
            };
            state.frames().find(is_own).into_iter().chain([innermost]).find_map(|frame| {
                let found = in_scope(program, frame.address).find(|it| it.name == name)?;
                Some((found.storage, frame))
            })
        }
    }
}

/// The address of `A.3`, `A.i` or `cell 1`. An index has to lie within its array.
pub(crate) fn array_cell(program: &Program, state: &State, name: &str) -> Option<u32> {
    let named = |name| find(program, state, name).and_then(|(it, frame)| read(state, &frame, it));
    let number = |text| str::parse(text).ok().or_else(|| named(text));
    let address = match split_cell(name) {
        Some((base, index)) => {
            let index = number(index)?;
            if let Some((Storage::Array { length, .. }, _)) = find(program, state, base)
                && index.cast_unsigned() >= length
            {
                return None;
            }
            number(base)?.wrapping_add(index)
        }
        None => name.strip_prefix("cell ")?.parse().ok()?,
    };
    u32::try_from(address).ok().filter(|&address| address < program.memory().array_cells)
}

/// Where `stack[2]` is among the cells. The stack's pane calls it `operand 2`.
pub(crate) fn operand_index(state: &State, name: &str) -> Option<usize> {
    let bracketed = || name.strip_prefix("stack[")?.strip_suffix(']');
    let position = name.strip_prefix("operand ").or_else(bracketed)?.parse().ok()?;
    (state.registers.fp..state.registers.sp).nth(position)
}

/// The array and the index of `A.i`, which may also be written `A.(i)` or, from habit, `A[i]`.
pub(crate) fn split_cell(name: &str) -> Option<(&str, &str)> {
    let bracketed = |open, close| name.strip_suffix(close)?.split_once(open);
    bracketed(".(", ')').or_else(|| bracketed("[", ']')).or_else(|| name.split_once('.'))
}

/// The names that the code at `address` can see, the innermost first.
fn in_scope(program: &Program, address: Address) -> impl Iterator<Item = &Variable> {
    let debug = program.debug();
    let parent = |procedure: &&Procedure| debug.procedures.get(procedure.parent?);
    let procedures = std::iter::successors(debug.procedure_at(address), parent).take(MOST_SCOPES);
    let variables = procedures.enumerate().flat_map(|(level, procedure)| {
        let is_visible = move |variable: &&Variable| level == 0 || !is_local(variable);
        procedure.variables.iter().filter(is_visible)
    });
    variables.chain(&debug.globals)
}

fn is_local(variable: &Variable) -> bool {
    matches!(variable.storage, Storage::Local(_))
}

/// The value of a name in an expression.
pub(super) fn read(state: &State, frame: &Frame, storage: Storage) -> Option<i32> {
    match storage {
        Storage::Constant(value) => Some(value),
        Storage::Array { address, .. } => Some(address.cast_signed()),
        Storage::Global(global) | Storage::Captured { global, .. } => {
            state.cells.get(global as usize).copied()
        }
        Storage::Local(slot) => Some(read_local(state, frame, slot)),
    }
}

/// A local that no instruction uses has no cell, and is 0 for ever.
pub(super) fn read_local(state: &State, frame: &Frame, slot: u32) -> i32 {
    if slot as usize >= frame.locals {
        return 0;
    }
    state.cells[Cell::local(slot.cast_signed()).index(frame.operands.start)]
}

pub(super) fn read_array(state: &State, address: u32) -> Option<i32> {
    state.arrays.read(address as usize)
}

fn list_array(state: &State, address: u32, length: u32) -> String {
    const SHOWN: u32 = 100;
    let cells =
        (address..address.saturating_add(length.min(SHOWN))).filter_map(|at| read_array(state, at));
    let mut values: Vec<String> = cells.map(|value| value.to_string()).collect();
    if length > SHOWN {
        values.push(format!("... {} more", length - SHOWN));
    }
    format!("[{}]", values.join(", "))
}
