//! Watchpoints: where a name's value is kept, and running until that changes.
//!
//! Only a store can change a variable, and its operands say beforehand whether it will.

use std::borrow::Cow;
use std::ops::Range;

use enkel_bytecode::{Address, Instruction, Opcode, Procedure, Program, Storage, Variable};

use super::effects;
use crate::inspect;
use crate::interpreter::{Failure, Interpreter};
use crate::state::{Cell, Registers, State};
use crate::{Change, Host, Traps, Watch};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Target {
    /// This global, but for the stores at these addresses, which are in order.
    Global(u32, Vec<Address>),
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
            if let Some((array, index)) = inspect::split_cell(name)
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
                Storage::Global(global) => Target::Global(global, Vec::new()),
                Storage::Captured { global, saved_in } => {
                    Target::Global(global, bookkeeping(program, global, saved_in))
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
    Some(Watch { target: Some(target), ..Watch::of_place(&shown) })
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

/// The stores with which a call clears the `global` of its captured variable, and in the end gives it
/// back to the call before. To the user, no variable changes there.
fn bookkeeping(program: &Program, global: u32, saved_in: u32) -> Vec<Address> {
    let is_it = |variable: &Variable| variable.storage == Storage::Captured { global, saved_in };
    let mut procedures = program.debug().procedures.iter();
    let Some(owner) = procedures.find(|it| it.variables.iter().any(is_it)) else {
        return Vec::new();
    };
    let store_after = |address| {
        let Instruction { opcode, operand } = program.instruction(address)?;
        // With a captured variable, the procedure is sure to begin with a prologue.
        let is_clearing =
            opcode == Opcode::Set && inspect::shares_text_with_entry(program, owner, address);
        let is_restoring = opcode == Opcode::Ld && operand.cast_unsigned() == saved_in;
        (is_clearing || is_restoring).then_some(address + opcode.width())
    };
    let addresses = program.instructions().map(|(address, _)| address);
    addresses.filter(|address| owner.code.contains(address)).filter_map(store_after).collect()
}

pub(crate) fn advance_until(
    interpreter: &mut Interpreter,
    host: &mut dyn Host,
    steps: u64,
    traps: Traps,
) -> Result<Option<Change>, Failure> {
    // Running no steps finds out whether the machine could start at all.
    interpreter.run(host, 0)?;
    let end = interpreter.state.steps.saturating_add(steps);
    // Setting the traps in superinstructions takes about a step for each word, so a near one is walked to.
    let worth_fusing = interpreter.state.steps + interpreter.program.code().len() as u64;
    let (mut shallow, mut deep) = (None, None);
    while interpreter.state.steps < end && !interpreter.state.halted {
        let change = next_change(&interpreter.program, &interpreter.state, traps.watches);
        interpreter.step_whole(host)?;
        if change.is_some() {
            return Ok(change);
        }
        let Interpreter { program, state, superinstructions: whole, .. } = interpreter;
        if state.steps >= worth_fusing && !state.halted {
            let depth = state.registers.depth;
            let code = if depth < traps.depth_limit { &mut shallow } else { &mut deep };
            let is_avoided = |address| is_trap(program, address, depth, traps);
            code.get_or_insert_with(|| whole.avoiding(program, is_avoided)).run(state, end);
        }
        if traps.is_at(state.pc as usize, state.registers.depth) || is_to_write(interpreter, traps)
        {
            break;
        }
    }
    Ok(None)
}

fn is_to_write(interpreter: &Interpreter, traps: Traps) -> bool {
    !traps.writes.is_empty()
        && effects::written(interpreter)
            .is_some_and(|written| traps.writes.iter().any(|slot| written.contains(slot)))
}

/// Whether superinstructions that begin with `depth` calls open have to stop ahead of `address`.
fn is_trap(program: &Program, address: Address, depth: usize, traps: Traps) -> bool {
    let Some(instruction) = program.instruction(address) else { return false };
    let is_return = instruction.opcode == Opcode::Ret;
    let may_become_shallow = is_return && (1..=depth).contains(&traps.depth_limit);
    may_become_shallow
        || traps.is_at(address as usize, depth)
        || traps.writes.iter().any(|&slot| effects::may_write(program, instruction, slot))
        || reached(program, address, traps.watches).next().is_some()
}

impl Target {
    /// Whether `instruction`, which stands at `address`, is a store that can reach this.
    fn may_be_set_by(&self, instruction: Instruction, address: Address) -> bool {
        let index = instruction.operand.cast_unsigned();
        match (self, instruction.opcode) {
            (Target::Global(global, ignored), Opcode::Store) => {
                *global == index && ignored.binary_search(&address).is_err()
            }
            (Target::Local(slot, code), Opcode::St) => *slot == index && code.contains(&address),
            (Target::Cell(_) | Target::Array(_), Opcode::Rstore) => true,
            _ => false,
        }
    }
}

/// The watches that the instruction at `address` can reach.
fn reached<'a>(
    program: &Program,
    address: Address,
    watches: &'a [Watch],
) -> impl Iterator<Item = (&'a str, &'a Target)> {
    let instruction = program.instruction(address);
    watches.iter().filter_map(move |Watch { name, target, .. }| {
        let target = target.as_ref()?;
        target.may_be_set_by(instruction?, address).then_some((name.as_str(), target))
    })
}

/// What the next instruction is about to do to the first of `watches` that it will change.
fn next_change(program: &Program, state: &State, watches: &[Watch]) -> Option<Change> {
    let Registers { fp, sp, .. } = state.registers;
    reached(program, state.pc, watches).find_map(|(name, target)| {
        let (name, old, new): (Cow<str>, _, _) = match (target, &state.cells[fp..sp]) {
            (Target::Global(global, _), &[.., new]) => {
                (name.into(), state.cells[*global as usize], new)
            }
            (Target::Local(slot, _), &[.., new]) => {
                (name.into(), state.cells[Cell::local(slot.cast_signed()).index(fp)], new)
            }
            (&Target::Cell(cell), &[.., new, at]) if at.cast_unsigned() == cell => {
                (name.into(), state.arrays.read(cell as usize)?, new)
            }
            (Target::Array(cells), &[.., new, at]) if cells.contains(&at.cast_unsigned()) => {
                let name = format!("{name}.{}", at.cast_unsigned() - cells.start);
                (name.into(), state.arrays.read(at as usize)?, new)
            }
            _ => return None,
        };
        (old != new).then(|| {
            let [old, new] = [old, new].map(|value| Some(value.to_string()));
            Change { address: state.pc as usize, name: name.into_owned(), old, new }
        })
    })
}
