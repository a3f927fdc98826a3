//! A unit of compilation: a procedure, a loop or a call, if its stack depth is known throughout.

use std::collections::BTreeMap;

use enkel_bytecode::flow::{Depth, FlowGraph, stack_depths};
use enkel_bytecode::{Address, Instruction, Opcode, Program};

use super::inline;

/// Cranelift's time grows faster than a function does, so a longer routine stays interpreted.
/// The loops within it can still be compiled.
const MOST_INSTRUCTIONS: usize = 20_000;

/// A stretch of code for the interpreter to hand over: a loop, or a single call. The interpreter
/// gets it back when control leaves the stretch.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Region {
    pub entry: Address,
    pub first: Address,
    pub last: Address,
}

impl Region {
    /// Just one instruction. That is a call, unless it is extended.
    pub fn at(address: Address) -> Region {
        Region { entry: address, first: address, last: address }
    }

    pub fn extend(&mut self, first: Address, last: Address) {
        (self.first, self.last) = (self.first.min(first), self.last.max(last));
    }

    pub fn contains(self, address: Address) -> bool {
        (self.first..=self.last).contains(&address)
    }
}

/// The code of a procedure or of a [`Region`].
pub(super) struct Routine {
    pub entry: Address,
    pub blocks: BTreeMap<Address, Block>,
    /// The number of instructions.
    pub size: usize,
    /// The most values that it has on the stack.
    pub deepest: usize,
}

/// A basic block, or a piece of one: here, only the last instruction may be a call.
///
/// A block with none stands for the place where the interpreter takes over from a region.
pub(super) struct Block {
    /// The number of values on the stack when it begins.
    pub depth: usize,
    pub code: Vec<(Address, Instruction)>,
}

impl Routine {
    pub fn of_procedure(program: &Program, graph: &FlowGraph, entry: Address) -> Option<Routine> {
        Routine::new(program, graph, entry, None)
    }

    pub fn of_region(program: &Program, graph: &FlowGraph, region: Region) -> Option<Routine> {
        let first = program.instruction(region.entry)?;
        if region.first != region.last || first.opcode != Opcode::Call {
            return Routine::new(program, graph, region.entry, Some(region));
        }
        let call = Block { depth: 0, code: vec![(region.entry, first)] };
        let exit = Block { depth: 0, code: Vec::new() };
        let blocks = [(region.entry, call), (region.entry + first.opcode.width(), exit)].into();
        Some(Routine { entry: region.entry, blocks, size: 2, deepest: 0 })
    }

    pub fn instructions(&self) -> impl Iterator<Item = Instruction> + '_ {
        self.blocks.values().flat_map(|block| &block.code).map(|&(_, instruction)| instruction)
    }

    /// A guess at the work of compiling it, in instructions of a small routine. A large one is
    /// dearer by the instruction, and each call may bring a copy of its callee.
    pub fn effort(&self) -> usize {
        let inlined = (50 * self.callees().count()).min(inline::BUDGET);
        self.size + self.size * self.size / 4_000 + inlined
    }

    pub fn callees(&self) -> impl Iterator<Item = Address> + '_ {
        let calls = self.instructions().filter(|instruction| instruction.opcode == Opcode::Call);
        calls.map(|call| call.operand.cast_unsigned())
    }

    /// Whether the jump that closes the loop `found` is part of the routine.
    pub fn holds(&self, found: Region) -> bool {
        let block = self.blocks.range(..=found.last).next_back();
        block.and_then(|(_, block)| block.code.last()).is_some_and(|&(last, _)| last == found.last)
    }

    /// Fails if two paths disagree on the depth of the stack, or if the code could pop what it has
    /// not pushed.
    fn new(
        program: &Program,
        graph: &FlowGraph,
        entry: Address,
        region: Option<Region>,
    ) -> Option<Routine> {
        let mut size = 0;
        let part = graph.part(graph.block_at(entry), |block| {
            let is_within = region.is_none_or(|region| region.contains(block.start));
            size += if is_within {
                block.instructions(program).take(MOST_INSTRUCTIONS).count()
            } else {
                1
            };
            is_within && size < MOST_INSTRUCTIONS
        });
        if size >= MOST_INSTRUCTIONS {
            return None;
        }

        let mut routine = Routine { entry, blocks: BTreeMap::new(), size, deepest: 0 };
        for (block, depth) in part.blocks().iter().zip(stack_depths(program, &part)) {
            routine.begin(block.start, depth)?;
            let mut depth = depth;
            for (address, instruction) in block.instructions(program) {
                let (opcode, next) = (instruction.opcode, address + instruction.opcode.width());
                // A region's frame belongs to the interpreter, which therefore has to close it.
                if opcode == Opcode::Ret && region.is_some() {
                    routine.begin(address, depth)?;
                    break;
                }
                routine.blocks.last_entry()?.get_mut().code.push((address, instruction));
                depth = depth.after(opcode);
                let Depth::Known(values) = depth else { return None };
                routine.deepest = routine.deepest.max(values);
                let runs_off_the_end =
                    opcode.falls_through() && program.instruction(next).is_none();
                if opcode == Opcode::Call || runs_off_the_end {
                    routine.begin(next, depth)?;
                }
            }
        }
        // The interpreter takes over with nothing on the stack, and never from a procedure.
        let mut exits = routine.blocks.values().filter(|block| block.code.is_empty());
        exits.all(|exit| exit.depth == 0 && region.is_some()).then_some(routine)
    }

    fn begin(&mut self, address: Address, depth: Depth) -> Option<()> {
        let Depth::Known(depth) = depth else { return None };
        self.blocks.insert(address, Block { depth, code: Vec::new() });
        Some(())
    }
}
