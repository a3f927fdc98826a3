//! The passes that follow jumps: jump threading, and the removal of unreachable code.
//!
//! Labels take no room, so none is ever removed, and their numbers have no gaps.

use enkel_bytecode::Opcode::{Jmp, Nop};
use enkel_bytecode::flow::{FlowGraph, Graph};
use enkel_bytecode::{Address, Instruction};

use crate::code::{Item, Label, Op};

/// Jump threading: a `JMP` to a `JMP` goes straight to where that one goes.
///
/// Only forward jumps take part, so every loop keeps its shape.
pub fn thread_jumps(code: &[Item]) -> Vec<Item> {
    let mut code = code.to_vec();
    // Going backwards, a label that has been met is one that lies ahead.
    let mut ends_up_at: Vec<Option<Label>> = vec![None; label_count(&code)];
    let mut next_jumps_to = None;
    for item in code.iter_mut().rev() {
        match &mut item.op {
            Op::Label(label) => {
                ends_up_at[label.index()] = Some(next_jumps_to.unwrap_or(*label));
            }
            Op::Jump(Jmp, target) => {
                next_jumps_to = ends_up_at[target.index()];
                *target = next_jumps_to.unwrap_or(*target);
            }
            _ => next_jumps_to = None,
        }
    }
    code
}

/// Removes the basic blocks that no path from the first instruction leads to.
pub fn remove_dead_code(code: &[Item]) -> Vec<Item> {
    let graph = flow_graph(code);
    let mut is_reached = vec![false; code.len()];
    for node in graph.reverse_postorder() {
        let block = graph.blocks()[node];
        is_reached[block.start as usize..=block.last as usize].fill(true);
    }
    let mut kept = Vec::with_capacity(code.len());
    for (place, &item) in code.iter().enumerate() {
        if is_reached[place] || matches!(item.op, Op::Label(_)) {
            kept.push(item);
        }
    }
    kept
}

/// The control-flow graph of a routine, in which each item's index serves as its address.
fn flow_graph(code: &[Item]) -> FlowGraph {
    let mut places = vec![0; label_count(code)];
    for (place, item) in code.iter().enumerate() {
        if let Op::Label(label) = item.op {
            places[label.index()] = place as i32;
        }
    }
    let mut instructions = Vec::with_capacity(code.len());
    for (place, item) in code.iter().enumerate() {
        let instruction = match item.op {
            Op::Plain(instruction) | Op::Access(instruction, _) => instruction,
            Op::Jump(opcode, label) => Instruction { opcode, operand: places[label.index()] },
            // After either of these, control just goes on.
            Op::Call(_) | Op::Label(_) => Instruction { opcode: Nop, operand: 0 },
        };
        instructions.push((place as Address, instruction));
    }
    FlowGraph::new(instructions.into_iter(), code.len(), &[0])
}

/// Removes a `JMP` to the instruction that comes next anyway.
pub fn remove_idle_jumps(code: &[Item]) -> Vec<Item> {
    let mut kept = Vec::with_capacity(code.len());
    // Instructions are counted from the end. For each label ahead: the count at which it stands.
    let mut count = 0;
    let mut stands_at = vec![None; label_count(code)];
    for &item in code.iter().rev() {
        match item.op {
            Op::Jump(Jmp, target) if stands_at[target.index()] == Some(count) => continue,
            Op::Label(label) => stands_at[label.index()] = Some(count),
            _ => count += 1,
        }
        kept.push(item);
    }
    kept.reverse();
    kept
}

fn label_count(code: &[Item]) -> usize {
    code.iter().filter(|item| matches!(item.op, Op::Label(_))).count()
}
