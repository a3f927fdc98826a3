//! The passes that follow jumps: jump threading, and the removal of unreachable code.

use enkel_bytecode::Opcode::{Halt, Jmp, Ret};
use enkel_bytecode::flow::Graph;

use super::edits::Edits;
use super::expressions::{is_harmless, runs};
use super::flow::{extent, flow_graph, label_count};
use crate::code::{Item, Label, Op};

/// Jump threading: a jump to a `JMP` goes straight to where that one goes, and a `JMP` to a `RET`
/// or a `HALT` becomes one.
///
/// Only forward jumps take part, so every loop keeps its shape.
pub fn thread_jumps(code: &[Item]) -> Vec<Item> {
    let mut code = code.to_vec();
    // Going backwards, a label that has been met is one that lies ahead.
    let mut is_ahead = vec![false; label_count(&code)];
    let mut short_cuts: Vec<Option<Op>> = vec![None; is_ahead.len()];
    let mut short_cut = None;
    for item in code.iter_mut().rev() {
        if let Op::Label(label) = item.op {
            (is_ahead[label.index()], short_cuts[label.index()]) = (true, short_cut);
            continue;
        }
        if let Op::Jump(opcode, target) = item.op {
            match short_cuts[target.index()] {
                Some(Op::Jump(_, further)) => item.op = Op::Jump(opcode, further),
                Some(ending) if opcode == Jmp => item.op = ending,
                _ => {}
            }
        }
        short_cut = Some(item.op).filter(|&op| match op {
            Op::Jump(opcode, target) => opcode == Jmp && is_ahead[target.index()],
            _ => op == Op::plain(Ret) || op == Op::plain(Halt),
        });
    }
    code
}

/// Removes the basic blocks that no path from the first instruction leads to.
pub fn remove_dead_code(code: &[Item]) -> Vec<Item> {
    let graph = flow_graph(code);
    let mut reached = graph.reverse_postorder();
    reached.sort_unstable();
    reached.into_iter().flat_map(|block| &code[extent(&graph, block)]).copied().collect()
}

/// Removes a jump to the instruction that comes next anyway, with its condition if that is
/// harmless. A label that no jump names goes too, so that it keeps no instructions apart.
pub fn remove_idle_jumps(code: &[Item]) -> Vec<Item> {
    let (runs, mut edits) = (runs(code), Edits::default());
    // Instructions are counted from the end. For each label ahead: the count at which it stands.
    let mut count = 0;
    let mut stands_at = vec![None; label_count(code)];
    let mut end = code.len();
    while let Some(run) = runs[..end].last() {
        match code[end - 1].op {
            Op::Jump(_, target)
                if stands_at[target.index()] == Some(count) && is_harmless(&code[run.clone()]) =>
            {
                edits.remove(run.clone());
            }
            Op::Label(label) => stands_at[label.index()] = Some(count),
            _ => count += 1,
        }
        end = run.start;
    }
    without_idle_labels(edits.apply(code))
}

fn without_idle_labels(mut code: Vec<Item>) -> Vec<Item> {
    let mut is_named = vec![false; label_count(&code)];
    for item in &code {
        if let Op::Jump(_, Label(target)) = item.op {
            is_named[target as usize] = true;
        }
    }
    code.retain(|item| !matches!(item.op, Op::Label(label) if !is_named[label.index()]));
    code
}
