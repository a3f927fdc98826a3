//! The enkel0 machine's state goes in; instructions, panes and values with their names come out.

use std::collections::HashMap;

use enkel_bytecode::{Address, Opcode, OperandKind, Procedure, Program, Storage, Variable};

use crate::state::{Cell, Frame, LINK_CELLS, State};
use crate::{InstructionInfo, Pane, Row};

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

/// The stack, the globals and the arrays.
pub(crate) fn panes(program: &Program, state: &State, most: usize) -> Vec<Pane> {
    vec![stack(program, state, most), globals(program, state, most), arrays(program, state, most)]
}

/// The value of `x`, `A`, `A.3` or `A.i` as the next instruction would see it. Code with no names
/// has `global 1`, `local 1` and `cell 1`.
pub(crate) fn value(program: &Program, state: &State, name: &str) -> Option<String> {
    if let Some(cell) = array_cell(program, state, name) {
        return Some(read_array(state, cell)?.to_string());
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

/// The array and the index of `A.i`, which may also be written `A.(i)` or, from habit, `A[i]`.
pub(crate) fn split_cell(name: &str) -> Option<(&str, &str)> {
    let bracketed = |open, close| name.strip_suffix(close)?.split_once(open);
    bracketed(".(", ')').or_else(|| bracketed("[", ']')).or_else(|| name.split_once('.'))
}

/// The names that the code at `address` can see, the innermost first.
fn in_scope(program: &Program, address: Address) -> impl Iterator<Item = &Variable> {
    let debug = program.debug();
    let parent = |procedure: &&Procedure| debug.procedures.get(procedure.parent?);
    // A damaged file could make the parents a circle.
    let procedures = std::iter::successors(debug.procedure_at(address), parent).take(1001);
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
fn read(state: &State, frame: &Frame, storage: Storage) -> Option<i32> {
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
fn read_local(state: &State, frame: &Frame, slot: u32) -> i32 {
    if slot as usize >= frame.locals {
        return 0;
    }
    state.cells[Cell::local(slot.cast_signed()).index(frame.operands.start)]
}

fn read_array(state: &State, address: u32) -> Option<i32> {
    state.arrays.get(address as usize).copied()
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

/// Each frame is a group: its operands, where it returns to, and its variables.
fn stack(program: &Program, state: &State, most: usize) -> Pane {
    let mut rows = Vec::new();
    let mut unseen_cells = state.registers.sp - state.stack_base;
    // What the frames above have saved of captured variables, which is what they are below.
    let mut saved: HashMap<u32, i32> = HashMap::new();
    let mut frames = state.frames().zip((0..=state.registers.depth).rev()).peekable();
    while rows.len() < most
        && let Some((frame, depth)) = frames.next()
    {
        let procedure = program.debug().procedure_at(frame.address);
        let title = procedure.map_or("frame", |procedure| &procedure.name);
        let group =
            if depth == 0 { Procedure::MAIN.to_owned() } else { format!("{title} #{depth}") };
        let mut add = |name: String, value: i32| rows.push(row(Some(&group), name, value));
        let operands = frame.operands.clone().enumerate().rev().take(most);
        operands.for_each(|(position, at)| add(format!("operand {position}"), state.cells[at]));
        match procedure {
            Some(procedure) => {
                for variable in procedure.variables.iter().take(most) {
                    let value = match variable.storage {
                        Storage::Local(slot) => Some(read_local(state, &frame, slot)),
                        Storage::Captured { global, saved_in } => saved
                            .insert(global, read_local(state, &frame, saved_in))
                            .or_else(|| read(state, &frame, variable.storage)),
                        _ => None,
                    };
                    value.into_iter().for_each(|value| add(variable.name.clone(), value));
                }
            }
            None => (0..frame.locals.min(most) as u32)
                .for_each(|slot| add(format!("local {slot}"), read_local(state, &frame, slot))),
        }
        if let Some((caller, _)) = frames.peek() {
            add("returns to".to_owned(), caller.address.cast_signed() + 2);
        }
        unseen_cells -= frame.locals + LINK_CELLS + frame.operands.len().min(most);
    }
    let omitted = rows.len().saturating_sub(most) + unseen_cells;
    rows.truncate(most);
    Pane { title: "Stack", is_stack: true, rows, omitted }
}

fn globals(program: &Program, state: &State, most: usize) -> Pane {
    if program.debug().procedures.is_empty() {
        let globals = &state.cells[..(program.memory().globals as usize).min(state.cells.len())];
        return cells_in_use("Globals", "global", globals, most);
    }
    let named = program.debug().globals.iter();
    let named = named.filter(|variable| matches!(variable.storage, Storage::Global(_)));
    let rows = named.clone().take(most).filter_map(|variable| {
        Some(row(
            None,
            variable.name.clone(),
            read(state, &state.frames().next()?, variable.storage)?,
        ))
    });
    pane("Globals", rows.collect(), named.count())
}

fn arrays(program: &Program, state: &State, most: usize) -> Pane {
    let debug = program.debug();
    if debug.procedures.is_empty() {
        return cells_in_use("Arrays", "cell", &state.arrays, most);
    }
    let locals = debug.procedures.iter().flat_map(|procedure| &procedure.variables);
    let arrays: Vec<(&str, u32, u32)> = (debug.globals.iter().chain(locals))
        .filter_map(|variable| match variable.storage {
            Storage::Array { address, length } => Some((variable.name.as_str(), address, length)),
            _ => None,
        })
        .collect();
    // A long array must not crowd out the others.
    let share = (most / arrays.len().max(1)).max(1);
    let rows = arrays.iter().flat_map(|&(name, address, length)| {
        (0..length).take(share).filter_map(move |index| {
            let value = read_array(state, address.checked_add(index)?)?;
            Some(row(Some(name), format!("{name}.{index}"), value))
        })
    });
    let total = arrays.iter().map(|&(_, _, length)| length as usize).sum();
    pane("Arrays", rows.take(most).collect(), total)
}

/// For a memory with no names: those of its first cells that are not 0.
fn cells_in_use(title: &'static str, kind: &str, cells: &[i32], most: usize) -> Pane {
    const SEARCHED: usize = 1 << 16;
    let used = cells.iter().take(SEARCHED).enumerate().filter(|&(_, &value)| value != 0);
    let rows = used.clone().take(most).map(|(at, &value)| row(None, format!("{kind} {at}"), value));
    pane(title, rows.collect(), used.count())
}

fn pane(title: &'static str, rows: Vec<Row>, total: usize) -> Pane {
    Pane { title, is_stack: false, omitted: total - rows.len(), rows }
}

fn row(group: Option<&str>, name: String, value: i32) -> Row {
    Row { group: group.map(str::to_owned), name, value: value.to_string() }
}
