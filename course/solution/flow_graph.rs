//! The control-flow graph of a routine, whose nodes are basic blocks.

use std::collections::HashMap;

use crate::flat::{Label, Node};

pub struct BasicBlock<'a> {
    pub nodes: &'a [Node],
    pub successors: Vec<usize>,
    pub predecessors: Vec<usize>,
}

/// Gives the blocks in the order of their nodes, so the entry is block 0.
pub fn basic_blocks(nodes: &[Node]) -> Vec<BasicBlock<'_>> {
    let mut blocks: Vec<BasicBlock> = nodes
        .chunk_by(share_a_block)
        .map(|nodes| BasicBlock { nodes, successors: Vec::new(), predecessors: Vec::new() })
        .collect();

    let mut block_of: HashMap<Label, usize> = HashMap::new();
    for (index, block) in blocks.iter().enumerate() {
        if let Node::Label(label) = block.nodes[0] {
            block_of.insert(label, index);
        }
    }

    for from in 0..blocks.len() {
        let last = blocks[from].nodes.last().expect("no block is empty");
        let next = last.falls_through().then_some(from + 1);
        let target = last.target().map(|label| block_of[&label]);
        for to in next.into_iter().chain(target) {
            blocks[from].successors.push(to);
            blocks[to].predecessors.push(from);
        }
    }
    blocks
}

fn share_a_block(first: &Node, second: &Node) -> bool {
    first.falls_through() && first.target().is_none() && !matches!(second, Node::Label(_))
}
