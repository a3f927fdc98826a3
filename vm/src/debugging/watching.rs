//! A name goes in and the place of its value comes out; then the machine runs until that changes.
//!
//! Only a store can change a variable, and its operands say beforehand whether it will.

use std::ops::Range;

use enkel_bytecode::{Address, Instruction, Opcode, Procedure, Program, Storage};

use crate::inspect;
use crate::interpreter::{Failure, Interpreter};
use crate::state::{Cell, State};
use crate::{Change, Host, Traps, Watch};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Target {
    Global(u32),
    /// This local, in every call of the code at these addresses.
    Local(u32, Range<Address>),
    Cell(u32),
    Array(Range<u32>),
}

/// A name that is not in scope is looked for in every procedure of the program, so that a local
/// can be watched before its procedure is called.
pub(crate) fn watch(program: &Program, state: &State, name: &str) -> Option<Watch> {
    let mut shown = name.to_owned();
    let target = match inspect::array_cell(program, state, name) {
        Some(cell) => {
            // `A.i` goes on meaning this cell when `i` changes.
            if let Some((array, index)) = name.split_once('.')
                && let Some(index) = inspect::value(program, state, index)
            {
                shown = format!("{array}.{index}");
            }
            Target::Cell(cell)
        }
        None => {
            let in_scope = inspect::find(program, state, name)
                .map(|(storage, frame)| (storage, program.debug().procedure_at(frame.address)));
            let (storage, owner) = in_scope.or_else(|| declared_anywhere(program, name))?;
            match storage {
                Storage::Constant(_) => return None,
                Storage::Global(global) | Storage::Captured { global, .. } => {
                    Target::Global(global)
                }
                Storage::Local(slot) => {
                    Target::Local(slot, owner.map_or(0..Address::MAX, |owner| owner.code.clone()))
                }
                Storage::Array { address, length } => {
                    Target::Array(address..address.saturating_add(length))
                }
            }
        }
    };
    Some(Watch { name: shown, target: Some(target) })
}

fn declared_anywhere<'a>(
    program: &'a Program,
    name: &str,
) -> Option<(Storage, Option<&'a Procedure>)> {
    let mut own = program.debug().procedures.iter().filter(|procedure| procedure.source == 0);
    own.find_map(|procedure| {
        let variable = procedure.variables.iter().find(|variable| variable.name == name)?;
        Some((variable.storage, Some(procedure)))
    })
}

pub(crate) fn advance_until(
    interpreter: &mut Interpreter,
    host: &mut dyn Host,
    steps: u64,
    traps: Traps,
) -> Result<Option<Change>, Failure> {
    // Running no steps finds out whether the machine could start at all.
    interpreter.run(host, 0)?;
    for _ in 0..steps {
        let Interpreter { program, state, .. } = &*interpreter;
        if state.halted {
            break;
        }
        let store = if traps.watches.is_empty() { None } else { next_store(program, state) };
        let change = store.and_then(|store| change_by(store, program, state, traps.watches));
        interpreter.step_whole(host)?;
        if change.is_some() || traps.is_at(interpreter.state.pc as usize) {
            return Ok(change);
        }
    }
    Ok(None)
}

#[inline]
fn next_store(program: &Program, state: &State) -> Option<Instruction> {
    let next = program.instruction(state.pc)?;
    matches!(next.opcode, Opcode::St | Opcode::Store | Opcode::Rstore).then_some(next)
}

/// What `store` is about to do to the first of `watches` that it will change.
fn change_by(
    store: Instruction,
    program: &Program,
    state: &State,
    watches: &[Watch],
) -> Option<Change> {
    let fp = state.registers.fp;
    let (place, old, new) = match (store.opcode, &state.cells[fp..state.registers.sp]) {
        (Opcode::Rstore, &[.., new, cell]) => {
            let cell = cell.cast_unsigned();
            (cell, *state.arrays.get(cell as usize)?, new)
        }
        (_, &[.., new]) => {
            let cell = Cell::of(store, program.memory())?.index(fp);
            (store.operand.cast_unsigned(), state.cells[cell], new)
        }
        _ => return None,
    };
    let name_if_hit = |Watch { name, target }: &Watch| match (store.opcode, target.as_ref()?) {
        (Opcode::Store, &Target::Global(at)) | (Opcode::Rstore, &Target::Cell(at)) => {
            (at == place).then(|| name.clone())
        }
        (Opcode::St, Target::Local(slot, code)) => {
            (*slot == place && code.contains(&state.pc)).then(|| name.clone())
        }
        (Opcode::Rstore, Target::Array(cells)) => {
            cells.contains(&place).then(|| format!("{name}.{}", place - cells.start))
        }
        _ => None,
    };
    let name = watches.iter().filter(|_| old != new).find_map(name_if_hit)?;
    let [old, new] = [old, new].map(|value| Some(value.to_string()));
    Some(Change { address: state.pc as usize, name, old, new })
}
