//! The enkel0 machine's state, as the panes of a debugger.

use std::collections::HashMap;

use enkel_bytecode::{Procedure, Program, Storage, Variable};

use super::names::{read, read_array, read_local};
use crate::state::{LINK_CELLS, State};
use crate::{Pane, Row, Slot};

/// The stack, the globals and the arrays.
pub(crate) fn panes(program: &Program, state: &State, most: usize) -> Vec<Pane> {
    vec![stack(program, state, most), globals(program, state, most), arrays(program, state, most)]
}

/// The slot behind a global's row, or an operand's or a local's in any frame.
pub(crate) fn slot_of_row(program: &Program, state: &State, row: &Row) -> Option<Slot> {
    let storage_in = |variables: &[Variable]| {
        variables.iter().find(|variable| variable.name == row.name).map(|it| it.storage)
    };
    let depth = match row.group.as_deref() {
        Some(Procedure::MAIN) => 0,
        Some(group) => group.rsplit_once(" #")?.1.parse().ok()?,
        None => {
            let Storage::Global(global) = storage_in(&program.debug().globals)? else {
                return None;
            };
            return Some(Slot::Global(global.into()));
        }
    };
    let frame = state.frames().nth(state.registers.depth.checked_sub(depth)?)?;
    let number = match row.name.split_once(' ') {
        Some(("operand", position)) => {
            return Some(Slot::Stack(frame.operands.clone().nth(position.parse().ok()?)? as i64));
        }
        Some(("local", number)) => number.parse().ok()?,
        _ => match storage_in(&program.debug().procedure_at(frame.address)?.variables)? {
            Storage::Local(number) => number,
            _ => return None,
        },
    };
    Some(Slot::Local { frame: frame.operands.start, number })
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
        let mut add = |name: String, value: i32| rows.push(Row::new(name, value).in_group(&group));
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
    let named = program.debug().globals.iter().filter_map(|variable| match variable.storage {
        Storage::Global(_) => {
            Some((&variable.name, read(state, &state.frames().next()?, variable.storage)?))
        }
        _ => None,
    });
    Pane::list("Globals", most, named, |(name, value)| Row::new(name, value))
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
            Some(Row::new(format!("{name}.{index}"), value).in_group(name))
        })
    });
    let total = arrays.iter().map(|&(_, _, length)| length as usize).sum();
    Pane::list("Arrays", most, rows.take(most), |row| row).out_of(total)
}

/// For a memory with no names: those of its first cells that are not 0.
fn cells_in_use(title: &'static str, kind: &str, cells: &[i32], most: usize) -> Pane {
    const SEARCHED: usize = 1 << 16;
    let used = cells.iter().take(SEARCHED).enumerate().filter(|&(_, &value)| value != 0);
    Pane::list(title, most, used, |(at, value)| Row::new(format!("{kind} {at}"), value))
}
