//! The peephole optimiser: rewrites of a few instructions, repeated until nothing changes.

use std::collections::{HashMap, HashSet};

use crate::assembly::Instruction::{self, Binary, Branch, Halt, Jump, Return, Set};
use crate::flat::Label;
use crate::operator::Operator::{Equal, NotEqual};

pub fn improve(mut code: Vec<Instruction>) -> Vec<Instruction> {
    loop {
        let mut improved = replace_patterns(&code);
        thread_jumps(&mut improved);
        remove_unused_labels(&mut improved);
        remove_unreachable_code(&mut improved);
        if improved == code {
            return code;
        }
        code = improved;
    }
}

fn replace_patterns(mut code: &[Instruction]) -> Vec<Instruction> {
    let mut improved = Vec::new();
    loop {
        let (replacement, rest) = match code {
            [] => return improved,
            [Set(0), Binary(NotEqual), Branch(when, target), rest @ ..] => {
                (Some(Branch(*when, *target)), rest)
            }
            [Set(0), Binary(Equal), Branch(when, target), rest @ ..] => {
                (Some(Branch(when.opposite(), *target)), rest)
            }
            [Set(number), Branch(when, target), rest @ ..] => {
                (when.holds_for(*number).then_some(Jump(*target)), rest)
            }
            [Jump(target), rest @ ..] if starts_at(rest, *target) => (None, rest),
            [other, rest @ ..] => (Some(other.clone()), rest),
        };
        improved.extend(replacement);
        code = rest;
    }
}

/// Whether the label marks the first instruction of this code.
fn starts_at(code: &[Instruction], label: Label) -> bool {
    code.iter().map_while(as_label).any(|leading| leading == label)
}

fn thread_jumps(code: &mut [Instruction]) {
    let marked = marked_instructions(code);
    for instruction in code {
        if let Jump(target) | Branch(_, target) = instruction {
            *target = final_target(*target, &marked);
        }
        if let Jump(target) = instruction {
            if let exit @ (Return | Halt) = &marked[target] {
                *instruction = exit.clone();
            }
        }
    }
}

/// The instruction that each label marks.
fn marked_instructions(code: &[Instruction]) -> HashMap<Label, Instruction> {
    let mut marked = HashMap::new();
    let mut waiting = Vec::new();
    for instruction in code {
        match as_label(instruction) {
            Some(label) => waiting.push(label),
            None => marked.extend(waiting.drain(..).map(|label| (label, instruction.clone()))),
        }
    }
    marked
}

/// Follows a chain of jumps to its end, or until it has gone round in a circle.
fn final_target(mut label: Label, marked: &HashMap<Label, Instruction>) -> Label {
    let mut seen = HashSet::new();
    while let (Jump(next), true) = (&marked[&label], seen.insert(label)) {
        label = *next;
    }
    label
}

fn remove_unused_labels(code: &mut Vec<Instruction>) {
    let used: HashSet<Label> = code.iter().filter_map(jump_target).collect();
    code.retain(|instruction| as_label(instruction).is_none_or(|label| used.contains(&label)));
}

fn remove_unreachable_code(code: &mut Vec<Instruction>) {
    let mut previous_runs_on = true;
    code.retain(|instruction| {
        let is_reachable = previous_runs_on || as_label(instruction).is_some();
        previous_runs_on = is_reachable && !matches!(instruction, Jump(_) | Return | Halt);
        is_reachable
    });
}

fn as_label(instruction: &Instruction) -> Option<Label> {
    match instruction {
        Instruction::Label(label) => Some(*label),
        _ => None,
    }
}

fn jump_target(instruction: &Instruction) -> Option<Label> {
    match instruction {
        Jump(target) | Branch(_, target) => Some(*target),
        _ => None,
    }
}
