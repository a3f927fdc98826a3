//! Basic blocks, and the edges between them.

use std::collections::BTreeSet;

use super::{Graph, NodeId};
use crate::{Address, Instruction, Opcode, OperandKind, Program};

/// Instructions that are entered only at the first and left only at the last.
///
/// A call comes back, so it does not end a block.
#[derive(Clone, Copy, Debug)]
pub struct Block {
    /// The address of its first instruction.
    pub start: Address,
    /// The address of its last instruction.
    pub last: Address,
    /// The address after it.
    pub end: Address,
    edges: [NodeId; 2],
    edge_count: u8,
}

impl Block {
    /// Where control may go on: first by falling through, then by jumping.
    pub fn successors(&self) -> &[NodeId] {
        &self.edges[..usize::from(self.edge_count)]
    }

    /// Its instructions, with their addresses.
    pub fn instructions<'a>(
        &self,
        program: &'a Program,
    ) -> impl Iterator<Item = (Address, Instruction)> + use<'a> {
        let (mut next, end) = (self.start, self.end);
        std::iter::from_fn(move || {
            let (address, instruction) = (next, program.instruction(next).filter(|_| next < end)?);
            next += instruction.opcode.width();
            Some((address, instruction))
        })
    }

    fn empty(start: Address) -> Block {
        Block { start, last: start, end: start, edges: [0; 2], edge_count: 0 }
    }

    fn add_edge(&mut self, to: NodeId) {
        self.edges[usize::from(self.edge_count)] = to;
        self.edge_count += 1;
    }
}

/// The control-flow graph of some code. No edge leads from a call to its procedure.
#[derive(Clone, Debug)]
pub struct FlowGraph {
    /// In order of address.
    blocks: Vec<Block>,
    entries: Vec<NodeId>,
}

impl FlowGraph {
    /// The graph of a whole program. Its entries are the main program and the procedures.
    pub fn of(program: &Program) -> FlowGraph {
        let declared = program.debug().procedures.iter().map(|procedure| procedure.code.start);
        let entries = Vec::from_iter(declared.chain([program.start()]));
        FlowGraph::new(|| program.instructions(), program.code().len(), &entries)
    }

    /// The graph of the instructions that `code` gives, in order, at addresses below `length`.
    /// Whatever is called is an entry too.
    pub fn new<Code: Iterator<Item = (Address, Instruction)>>(
        code: impl Fn() -> Code,
        length: usize,
        entries: &[Address],
    ) -> FlowGraph {
        // A leader begins a block: an entry, a target, or whatever follows a jump.
        let mut is_entry = vec![false; length];
        for &entry in entries.iter().filter(|&&entry| (entry as usize) < length) {
            is_entry[entry as usize] = true;
        }
        let mut is_leader = is_entry.clone();
        for (_, Instruction { opcode, operand }) in code() {
            if opcode.operand() == OperandKind::Address {
                is_leader[operand as usize] = true;
                is_entry[operand as usize] |= opcode == Opcode::Call;
            }
        }

        let mut graph = FlowGraph { blocks: Vec::new(), entries: Vec::new() };
        let mut lasts: Vec<Instruction> = Vec::new();
        for (address, instruction) in code() {
            let goes_on = lasts.last().is_some_and(|last| !ends_block(last.opcode));
            if is_leader[address as usize] || !goes_on {
                if is_entry[address as usize] {
                    graph.entries.push(graph.blocks.len());
                }
                graph.blocks.push(Block::empty(address));
                lasts.push(instruction);
            }
            let id = graph.blocks.len() - 1;
            graph.blocks[id].last = address;
            graph.blocks[id].end = address + instruction.opcode.width();
            lasts[id] = instruction;
        }

        for (id, last) in lasts.into_iter().enumerate() {
            if last.opcode.falls_through() && id + 1 < graph.blocks.len() {
                graph.blocks[id].add_edge(id + 1);
            }
            if last.opcode.is_jump() {
                let target = graph.block_at(last.operand.cast_unsigned());
                graph.blocks[id].add_edge(target);
            }
        }
        graph
    }

    /// Its blocks, in order of address. A block's place here is its [`NodeId`].
    pub fn blocks(&self) -> &[Block] {
        &self.blocks
    }

    /// The block that holds `address`.
    pub fn block_at(&self, address: Address) -> NodeId {
        self.blocks.partition_point(|block| block.start <= address).saturating_sub(1)
    }

    /// What can be reached from `entry`, as a graph of its own. That is a procedure, if `entry` is one.
    pub fn reachable_from(&self, entry: NodeId) -> FlowGraph {
        self.part(entry, |_| true)
    }

    /// The same, as far as the blocks are wanted. One that is not becomes an empty exit.
    pub fn part(&self, entry: NodeId, mut is_wanted: impl FnMut(&Block) -> bool) -> FlowGraph {
        let (mut found, mut exits) = (BTreeSet::from([entry]), BTreeSet::new());
        let mut waiting = vec![entry];
        while let Some(id) = waiting.pop() {
            if is_wanted(&self.blocks[id]) {
                waiting.extend(self.successors(id).iter().filter(|&&next| found.insert(next)));
            } else {
                exits.insert(id);
            }
        }

        let old_ids = Vec::from_iter(found);
        let new_id = |old: NodeId| old_ids.partition_point(|&other| other < old);
        let mut blocks = Vec::new();
        for id in &old_ids {
            let block = self.blocks[*id];
            blocks.push(match exits.contains(id) {
                true => Block::empty(block.start),
                false => Block { edges: block.edges.map(new_id), ..block },
            });
        }
        FlowGraph { blocks, entries: vec![new_id(entry)] }
    }
}

impl Graph for FlowGraph {
    fn node_count(&self) -> usize {
        self.blocks.len()
    }

    fn entries(&self) -> &[NodeId] {
        &self.entries
    }

    fn successors(&self, node: NodeId) -> &[NodeId] {
        self.blocks[node].successors()
    }
}

fn ends_block(opcode: Opcode) -> bool {
    opcode.is_jump() || !opcode.falls_through()
}
