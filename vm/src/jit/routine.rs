//! An entry address goes in; out come the basic blocks behind it, if their stack depth is known.

use std::collections::BTreeSet;
use std::collections::btree_map::{BTreeMap, Entry};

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
    pub fn call(address: Address) -> Region {
        Region { entry: address, first: address, last: address }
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

/// Instructions that always run together. Only the last may jump, call or return.
///
/// A block with none stands for the place where the interpreter takes over from a region.
pub(super) struct Block {
    /// The number of values on the stack when it begins.
    pub depth: usize,
    pub code: Vec<(Address, Instruction)>,
}

impl Routine {
    pub fn of_procedure(program: &Program, entry: Address) -> Option<Routine> {
        Routine::trace(program, entry, |_| false)
    }

    pub fn of_region(program: &Program, region: Region) -> Option<Routine> {
        // The frame belongs to the interpreter, which therefore has to close it.
        let returns =
            |address| program.instruction(address).is_none_or(|at| at.opcode == Opcode::Ret);
        Routine::trace(program, region.entry, |address| {
            !region.contains(address) || returns(address)
        })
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

    /// Follows every path from `entry`. Fails if two paths disagree on the depth of the stack, or
    /// if the code could pop what it has not pushed.
    fn trace(
        program: &Program,
        entry: Address,
        leaves: impl Fn(Address) -> bool,
    ) -> Option<Routine> {
        let mut depths: BTreeMap<Address, usize> = BTreeMap::new();
        let mut starts = BTreeSet::from([entry]);
        let mut paths = vec![(entry, 0)];
        while let Some((address, depth)) = paths.pop() {
            match depths.entry(address) {
                Entry::Occupied(known) if *known.get() == depth => continue,
                Entry::Occupied(_) => return None,
                Entry::Vacant(unknown) => unknown.insert(depth),
            };
            if leaves(address) {
                starts.insert(address);
                (depth == 0).then_some(())?;
                continue;
            }
            let instruction =
                program.instruction(address).filter(|_| depths.len() <= MOST_INSTRUCTIONS)?;
            let opcode = instruction.opcode;
            let depth = depth.checked_sub(opcode.pops())? + opcode.pushes();
            let jump = opcode.is_jump().then_some(instruction.operand.cast_unsigned());
            let next = opcode.falls_through().then_some(address + opcode.width());
            for successor in jump.into_iter().chain(next) {
                paths.push((successor, depth));
                if opcode.is_jump() || opcode == Opcode::Call {
                    starts.insert(successor);
                }
            }
        }

        let mut blocks = BTreeMap::new();
        for (&address, &depth) in &depths {
            if starts.contains(&address) {
                blocks.insert(address, Block { depth, code: Vec::new() });
            }
            if !leaves(address) {
                blocks.last_entry()?.get_mut().code.push((address, program.instruction(address)?));
            }
        }
        Some(Routine { entry, blocks, size: depths.len(), deepest: *depths.values().max()? })
    }
}
