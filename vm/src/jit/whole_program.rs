//! Whole-program analysis: the flow graph, its loops, and how arguments are passed.

use enkel_bytecode::flow::{FlowGraph, Graph, Loops};
use enkel_bytecode::{Address, Opcode, Program};

use super::HashMap;
use super::routine::Region;

pub(super) struct WholeProgram {
    pub graph: FlowGraph,
    /// `None` if the jumps are too tangled to tell.
    loops: Option<Loops>,
    /// For each of those, the stretch of code that holds it.
    regions: Vec<Region>,
    /// How many arguments each procedure reads, if they all keep to the calling convention.
    parameters: Option<HashMap<Address, u32>>,
}

impl WholeProgram {
    pub fn of(program: &Program) -> WholeProgram {
        let graph = FlowGraph::of(program);
        let loops = Loops::of(&graph);
        let regions = loops.as_ref().map(|loops| regions(&graph, loops)).unwrap_or_default();
        WholeProgram { parameters: parameters(program, &graph), graph, loops, regions }
    }

    /// The loops that hold fewer than `deepest` levels of others.
    pub fn loops(&self, deepest: usize) -> impl Iterator<Item = Region> + '_ {
        let mut levels = vec![0; self.regions.len()];
        for (inner, found) in self.loops.iter().flat_map(Loops::all).enumerate() {
            if let Some(outer) = found.outer {
                levels[outer] = levels[outer].max(levels[inner] + 1);
            }
        }
        let regions = self.regions.iter().zip(levels);
        regions.filter_map(move |(&region, levels)| (levels < deepest).then_some(region))
    }

    /// The loops that hold `address`, the innermost first.
    pub fn loops_around(&self, address: Address) -> impl Iterator<Item = Region> + '_ {
        let block = self.graph.block_at(address);
        self.loops.iter().flat_map(move |loops| loops.around(block)).map(|it| self.regions[it])
    }

    /// If not, the JIT treats argument memory as it does the globals.
    pub fn arguments_in_registers(&self) -> bool {
        self.parameters.is_some()
    }

    /// How many arguments a call to `entry` passes in registers.
    pub fn parameters(&self, entry: Address) -> u32 {
        self.parameters.as_ref().and_then(|counts| counts.get(&entry).copied()).unwrap_or(0)
    }
}

/// From each loop's first instruction to its last.
fn regions(graph: &FlowGraph, loops: &Loops) -> Vec<Region> {
    let headers = loops.all().iter().map(|found| graph.blocks()[found.header].start);
    let mut regions: Vec<Region> = headers.map(Region::at).collect();
    for (id, block) in graph.blocks().iter().enumerate() {
        if let Some(innermost) = loops.around(id).next() {
            regions[innermost].extend(block.start, block.last);
        }
    }
    for (inner, found) in loops.all().iter().enumerate() {
        if let Some(outer) = found.outer {
            let Region { first, last, .. } = regions[inner];
            regions[outer].extend(first, last);
        }
    }
    regions
}

/// The convention: arguments are read only at the very start of a procedure, and every call
/// stores them just before. Then nothing can tell whether argument memory is really used.
fn parameters(program: &Program, graph: &FlowGraph) -> Option<HashMap<Address, u32>> {
    // Sets of arguments are bit sets.
    let mut read_by: HashMap<Address, u128> = HashMap::default();
    let mut calls = Vec::new();
    let predecessors = graph.predecessors();
    for (id, block) in graph.blocks().iter().enumerate() {
        let mut is_starting = predecessors[id].is_empty() && block.start != program.start();
        let mut stored = 0_u128;
        for (_, instruction) in block.instructions(program) {
            let operand = instruction.operand.cast_unsigned();
            match instruction.opcode {
                Opcode::Ldarg if !is_starting => return None,
                Opcode::Ldarg => {
                    *read_by.entry(block.start).or_default() |= 1_u128.checked_shl(operand)?;
                }
                Opcode::Starg => stored |= 1_u128.checked_shl(operand)?,
                Opcode::Call => {
                    calls.push((operand, std::mem::take(&mut stored)));
                    is_starting = false;
                }
                _ => {}
            }
        }
    }
    let is_complete = |&(callee, stored): &(Address, u128)| {
        read_by.get(&callee).is_none_or(|read| read & !stored == 0)
    };
    let count = |(&entry, read): (&Address, &u128)| (entry, u128::BITS - read.leading_zeros());
    calls.iter().all(is_complete).then(|| read_by.iter().map(count).collect())
}
