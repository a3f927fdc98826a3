//! The passes that follow jumps: jump threading, and the removal of unreachable code.
//!
//! Labels take no room, so none is ever removed.

use std::collections::{HashMap, HashSet};

use enkel_bytecode::Opcode::Jmp;

use crate::code::{Item, Label, Op};

/// A `JMP` to a `JMP` goes straight to where that one goes.
///
/// Only forward jumps take part, so every loop keeps its shape.
pub fn thread_jumps(code: &[Item]) -> Vec<Item> {
    let mut code = code.to_vec();
    // Going backwards, a label that has been met is one that lies ahead.
    let mut ends_up_at: HashMap<Label, Label> = HashMap::new();
    let mut next_jumps_to = None;
    for item in code.iter_mut().rev() {
        match &mut item.op {
            Op::Label(label) => {
                ends_up_at.insert(*label, next_jumps_to.unwrap_or(*label));
            }
            Op::Jump(Jmp, target) => {
                next_jumps_to = ends_up_at.get(target).copied();
                *target = next_jumps_to.unwrap_or(*target);
            }
            _ => next_jumps_to = None,
        }
    }
    code
}

/// Removes what no path from the first instruction leads to.
pub fn remove_dead_code(code: &[Item]) -> Vec<Item> {
    let places: HashMap<Label, usize> =
        code.iter().enumerate().filter_map(|(place, item)| Some((label(item)?, place))).collect();
    let mut is_reached = vec![false; code.len()];
    let mut to_visit = vec![0];
    while let Some(place) = to_visit.pop() {
        if std::mem::replace(&mut is_reached[place], true) {
            continue;
        }
        if let Op::Jump(_, target) = code[place].op {
            to_visit.push(places[&target]);
        }
        if falls_through(code[place].op) {
            to_visit.push(place + 1);
        }
    }
    let kept = code.iter().zip(is_reached).filter(|&(item, live)| live || label(item).is_some());
    kept.map(|(item, _)| *item).collect()
}

/// Removes a `JMP` to the instruction that comes next anyway.
pub fn remove_idle_jumps(code: &[Item]) -> Vec<Item> {
    let mut kept = Vec::with_capacity(code.len());
    let mut labels_of_next = HashSet::new();
    for &item in code.iter().rev() {
        match item.op {
            Op::Jump(Jmp, target) if labels_of_next.contains(&target) => continue,
            Op::Label(label) => {
                labels_of_next.insert(label);
            }
            // Not `clear`, which takes as long as the set has ever been large.
            _ if !labels_of_next.is_empty() => labels_of_next = HashSet::new(),
            _ => {}
        }
        kept.push(item);
    }
    kept.reverse();
    kept
}

fn label(item: &Item) -> Option<Label> {
    if let Op::Label(label) = item.op { Some(label) } else { None }
}

fn falls_through(op: Op) -> bool {
    match op {
        Op::Plain(instruction) | Op::Access(instruction, _) => instruction.opcode.falls_through(),
        Op::Jump(opcode, _) => opcode.falls_through(),
        Op::Call(_) | Op::Label(_) => true,
    }
}
