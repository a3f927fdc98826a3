//! The cells that each of EWVM's instructions reads and writes.

use enkel_vm::{DataFlow, Effect, Slot, Write};

use super::instruction::{Instruction, Op};
use super::memory::Memory;
use super::value::{HeapAddress, Value};
use super::{Ewvm, Program};
use crate::shared::index_in;

/// Of a longer `copy`, the other cells get no source.
const MOST_COPIES: i64 = 64;

impl DataFlow for Ewvm {
    fn slot(&self, name: &str) -> Option<Slot> {
        let memory = &self.state.memory;
        if let Some(index) = index_in(name, "stack").or_else(|| numbered(name, "global")) {
            return Some(Slot::Stack(index));
        }
        if let Some(index) = numbered(name, "local") {
            return Some(Slot::Stack(index.checked_add(memory.fp as i64)?));
        }
        let (block, offset) = name.split_at(name.rfind('[')?);
        let (block, offset) = (index_in::<usize>(block, "heap")?, index_in::<usize>(offset, "")?);
        memory.blocks.get(block)?.as_ref()?.get(offset)?;
        Some(HeapAddress::start_of(block).slot(offset as i64))
    }

    fn value_in(&self, slot: Slot) -> String {
        let memory = &self.state.memory;
        let in_heap = |address: HeapAddress| {
            memory.blocks.get(address.block())?.as_ref()?.get(address.offset() as usize).copied()
        };
        let value = match slot {
            Slot::Stack(index) => Some(memory.read(index, 0)),
            Slot::Heap(bits) => in_heap(HeapAddress::start_of(0).moved(bits)),
            Slot::Global(_) | Slot::Local { .. } => None,
        };
        self.show(value.unwrap_or(Value::Unset))
    }

    fn effect(&self) -> Effect {
        let memory = &self.state.memory;
        let Some(&instruction) = self.program.code.get(self.state.pc) else {
            return Effect::default();
        };
        let (top, pops) = (memory.stack.len() as i64, instruction.stack_effect().0);
        let first = (top - pops.min(MOST_COPIES)).max(memory.fp as i64);
        let operands = Vec::from_iter((first..top).map(Slot::Stack));
        Effect { writes: writes(instruction, memory, &operands).unwrap_or_default(), operands }
    }
}

/// The 3 of `global 3`.
fn numbered(name: &str, kind: &str) -> Option<i64> {
    name.strip_prefix(kind)?.strip_prefix(' ')?.parse().ok()
}

fn writes(instruction: Instruction, memory: &Memory, operands: &[Slot]) -> Option<Vec<Write>> {
    let Instruction { op, operand } = instruction;
    let (pops, pushes) = instruction.stack_effect();
    let top = memory.stack.len() as i64;
    let (under, result) = (top - 1, top - pops);
    let one = |slot: Slot, sources: Vec<Slot>| Write { slots: slot..=slot, sources };
    let run = |first: i64, count: i64, sources: Vec<Slot>| Write {
        slots: Slot::Stack(first)..=Slot::Stack(first.saturating_add(count) - 1),
        sources,
    };
    // `dupn` is `pop n` and then `dup n`, and so on.
    let (end, count) = match op {
        Op::Dupn | Op::Copyn | Op::Allocn => (under, memory.top_integer().ok()?.max(0)),
        _ => (top, operand.max(0)),
    };
    Some(match op {
        Op::Pushg | Op::Pushl | Op::Load | Op::Loadn => {
            let sources = [&[addressed(instruction, memory)?], operands].concat();
            vec![one(Slot::Stack(result), sources)]
        }
        Op::Storeg | Op::Storel | Op::Store | Op::Storen => {
            let target = addressed(instruction, memory)?;
            let stored = one(target, operands.iter().rev().copied().collect());
            match target {
                // The stack grows, and the gap is unset.
                Slot::Stack(index) if index > result => {
                    vec![stored, run(result, index - result, vec![])]
                }
                _ => vec![stored],
            }
        }
        Op::Pushn => vec![run(top, count, vec![])],
        Op::Dup | Op::Dupn => vec![run(end, count, vec![Slot::Stack(end - 1)])],
        Op::Copy | Op::Copyn => {
            let copy = |at: i64| run(end + at, 1, vec![Slot::Stack(end - count + at)]);
            (0..count.min(MOST_COPIES)).map(copy).chain([run(end, count, vec![])]).collect()
        }
        Op::Swap => {
            vec![run(under, 1, vec![Slot::Stack(result)]), run(result, 1, vec![Slot::Stack(under)])]
        }
        Op::Alloc | Op::Allocn => {
            let block = HeapAddress::start_of(memory.blocks.len());
            let cells = Write { slots: block.slot(0)..=block.slot(count - 1), sources: vec![] };
            vec![run(result, 1, operands.to_vec()), cells]
        }
        Op::Check => vec![],
        _ => vec![run(result, pushes, operands.to_vec())],
    })
}

/// The cell that a load or a store works on.
fn addressed(Instruction { op, operand }: Instruction, memory: &Memory) -> Option<Slot> {
    let (address, distance) = match (op, &memory.stack[memory.fp..]) {
        (Op::Pushg | Op::Storeg, _) => (Value::StackAddress(0), operand),
        (Op::Pushl | Op::Storel, _) => (Value::StackAddress(memory.fp as i64), operand),
        (Op::Load, &[.., address]) | (Op::Store, &[.., address, _]) => (address, operand),
        (Op::Loadn, &[.., address, distance]) | (Op::Storen, &[.., address, distance, _]) => {
            (address, distance.as_integer()? as i64)
        }
        _ => return None,
    };
    match address {
        Value::StackAddress(index) => Some(Slot::Stack(index.saturating_add(distance))),
        Value::HeapAddress(address) => Some(address.slot(distance)),
        _ => None,
    }
}

/// The instruction that loaded the unset operand of the one at `pc`, if the code leaves no doubt.
pub(super) fn loader_of_unset(program: &Program, memory: &Memory, pc: usize) -> Option<usize> {
    let frame = &memory.stack[memory.fp..];
    let mut operands = frame.iter().rev().take(program.code.get(pc)?.stack_effect().0 as usize);
    // How many values lie above it, going back through the straight code before `pc`.
    let mut above = operands.rposition(|value| matches!(value, Value::Unset))? as i64;
    let has_label = program.labelled();
    for at in (0..pc).rev().take_while(|&at| !has_label[at + 1]) {
        let (pops, pushes) = program.code[at].stack_effect();
        match program.code[at].op {
            Op::Pushg | Op::Pushl | Op::Load | Op::Loadn if above == 0 => return Some(at),
            Op::Call | Op::Dupn | Op::Copyn | Op::Popn => return None,
            _ if above < pushes => return None,
            _ => above = (above - pushes).saturating_add(pops),
        }
    }
    None
}
