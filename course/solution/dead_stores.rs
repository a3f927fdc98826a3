//! Liveness, and the removal of assignments that nothing reads.

use std::collections::BTreeSet;

use crate::effects::{surely_writes, Effects, Variables};
use crate::flat::{Node, Routine};
use crate::flow_graph::{basic_blocks, BasicBlock};

pub fn remove_dead_stores(routine: &mut Routine, effects: &Effects) {
    let blocks = basic_blocks(&routine.nodes);
    let live_before = solve(&blocks, effects);
    let mut kept = Vec::new();
    for block in blocks.iter().rev() {
        let mut live = live_after(block, &live_before);
        for node in block.nodes.iter().rev() {
            if !is_dead(node, &live) {
                kept.push(node.clone());
            }
            step_back(node, &mut live, effects);
        }
    }
    kept.reverse();
    routine.nodes = kept;
}

/// Finds the variables that are live before each block.
fn solve(blocks: &[BasicBlock], effects: &Effects) -> Vec<Variables> {
    let mut live_before = vec![Variables::new(); blocks.len()];
    let mut worklist: BTreeSet<usize> = (0..blocks.len()).collect();
    while let Some(index) = worklist.pop_last() {
        let block = &blocks[index];
        let mut live = live_after(block, &live_before);
        for node in block.nodes.iter().rev() {
            step_back(node, &mut live, effects);
        }
        if live != live_before[index] {
            live_before[index] = live;
            worklist.extend(&block.predecessors);
        }
    }
    live_before
}

fn live_after(block: &BasicBlock, live_before: &[Variables]) -> Variables {
    block.successors.iter().flat_map(|&successor| &live_before[successor]).copied().collect()
}

/// Turns what is live after a node into what is live before it. A dead store will read nothing.
fn step_back(node: &Node, live: &mut Variables, effects: &Effects) {
    if is_dead(node, live) {
        return;
    }
    if let Some(written) = surely_writes(node) {
        live.remove(&written);
    }
    live.extend(effects.may_read(node));
}

fn is_dead(node: &Node, live: &Variables) -> bool {
    matches!(node, Node::Assign(target, value) if !live.contains(target) && !value.can_fail())
}
