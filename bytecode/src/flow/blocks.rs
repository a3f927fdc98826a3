//! Basic blocks, and the edges between them.

use std::collections::BTreeSet;

use super::{Graph, NodeId};
use crate::{Address, Instruction, Opcode, Program};

/// What an instruction of any machine does to the flow of control.
#[derive(Clone, Copy, Debug)]
pub struct Control {
    /// Whether the instruction after it can be the next to run in the same call.
    pub falls_through: bool,
    /// Where it may jump to.
    pub jump: Option<Address>,
    /// The procedure that it calls.
    pub call: Option<Address>,
}

impl From<Instruction> for Control {
    #[inline]
    fn from(Instruction { opcode, operand }: Instruction) -> Control {
        Control {
            falls_through: opcode.falls_through(),
            jump: opcode.is_jump().then_some(operand.cast_unsigned()),
            call: (opcode == Opcode::Call).then_some(operand.cast_unsigned()),
        }
    }
}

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
        FlowGraph::new(program.instructions(), program.code().len(), &entries)
    }

    /// The graph of the instructions in `code`, in order, at addresses below `length`. Whatever is
    /// called is an entry too.
    pub fn new(
        code: impl Iterator<Item = (Address, impl Into<Control>)>,
        length: usize,
        entries: &[Address],
    ) -> FlowGraph {
        // A leader begins a block: an entry, a target, or whatever follows a jump.
        let mut entries = entries.to_vec();
        let (mut leaders, mut follows_exit) = (Vec::new(), true);
        let mut is_instruction = vec![false; length];
        let mut exits: Vec<(Address, Control)> = Vec::new();
        for (address, instruction) in code {
            let control: Control = instruction.into();
            is_instruction[address as usize] = true;
            entries.extend(control.call);
            if follows_exit {
                leaders.push(address);
            }
            follows_exit = control.jump.is_some() || !control.falls_through;
            if follows_exit {
                leaders.extend(control.jump);
                exits.push((address, control));
            }
        }
        let leaders = in_order([leaders, entries.clone()].concat(), &is_instruction);

        let mut graph =
            FlowGraph { blocks: Vec::with_capacity(leaders.len()), entries: Vec::new() };
        let id_of = |leader: Address| leaders.partition_point(|&other| other < leader);
        let mut exits = exits.into_iter().peekable();
        for (id, &start) in leaders.iter().enumerate() {
            let end = leaders.get(id + 1).copied().unwrap_or(length as Address);
            let last = (start..end).rfind(|&at| is_instruction[at as usize]).unwrap_or(start);
            let mut block = Block { last, end, ..Block::empty(start) };
            let exit = exits.next_if(|&(address, _)| address == last).map(|(_, control)| control);
            if exit.is_none_or(|exit| exit.falls_through) && id + 1 < leaders.len() {
                block.add_edge(id + 1);
            }
            if let Some(target) = exit.and_then(|exit| exit.jump) {
                block.add_edge(id_of(target));
            }
            graph.blocks.push(block);
        }
        graph.entries = in_order(entries, &is_instruction).into_iter().map(id_of).collect();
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

/// Those of `addresses` at which an instruction begins, in order, and each once.
fn in_order(mut addresses: Vec<Address>, is_instruction: &[bool]) -> Vec<Address> {
    addresses.retain(|&address| is_instruction.get(address as usize) == Some(&true));
    // They are nearly in order already, which this sort makes use of.
    addresses.sort();
    addresses.dedup();
    addresses
}
