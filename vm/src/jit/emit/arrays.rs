//! The code that reads and writes array memory, behind a bounds check.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I32;
use cranelift_codegen::ir::{InstBuilder, InstructionData, MemFlagsData, Value};
use enkel_bytecode::Opcode;

use super::Emitter;
use super::variables::Area;
use crate::jit::graph::{Node, SiteId, Step};
use crate::jit::native::ARRAYS_OFFSET;

/// How many of the latest checks are remembered.
const REMEMBERED: usize = 16;

impl Emitter<'_> {
    /// Were the start of array memory a constant, Cranelift would build it anew for each access.
    pub(super) fn fetch_start_of_arrays(&mut self) {
        let mut opcodes =
            self.function.graph.nodes.iter().flat_map(Node::all_steps).map(Step::opcode);
        if opcodes.any(|opcode| matches!(opcode, Some(Opcode::Rload | Opcode::Rstore))) {
            let link = self.address(self.function.environment.link);
            let start =
                self.builder.ins().load(self.pointer, MemFlagsData::trusted(), link, ARRAYS_OFFSET);
            self.builder.def_var(self.arrays, start);
        }
    }

    /// Stops unless `address` is within array memory, and gives it at the width of a pointer.
    pub(super) fn checked_index(&mut self, address: Value, site: SiteId) -> Value {
        let cells = self.function.environment.array_cells;
        let index = self.builder.ins().uextend(self.pointer, address);
        if !self.checked.iter().any(|&earlier| self.are_equal(earlier, address, 4)) {
            // Taken as unsigned, a negative address is huge, so one comparison checks both ends.
            let fits =
                self.builder.ins().icmp_imm_u(IntCC::UnsignedLessThan, index, i64::from(cells));
            self.require(fits, site, Some(address));
            self.checked.insert(0, address);
            self.checked.truncate(REMEMBERED);
        }
        index
    }

    /// Carries out `RLOAD` or `RSTORE` at an index that is within bounds.
    pub(super) fn access(&mut self, opcode: Opcode, index: Value) -> Option<Value> {
        if opcode == Opcode::Rstore {
            let value = self.pop();
            self.store_element(index, value);
            return None;
        }
        let (flags, cell) = (self.flags(Area::Arrays), self.element(index));
        Some(self.builder.ins().load(I32, flags, cell, 0))
    }

    pub(super) fn store_element(&mut self, index: Value, value: Value) {
        if let Some(speculation) = &mut self.speculation {
            speculation.stored = Some((index, value));
            return;
        }
        let (flags, cell) = (self.flags(Area::Arrays), self.element(index));
        self.builder.ins().store(flags, value, cell, 0);
    }

    fn element(&mut self, index: Value) -> Value {
        let offset = self.builder.ins().ishl_imm_u(index, 2);
        let start = self.builder.use_var(self.arrays);
        self.builder.ins().iadd(start, offset)
    }

    /// Whether two values are worked out in the same way, looking `depth` operations deep.
    fn are_equal(&self, a: Value, b: Value, depth: u32) -> bool {
        let graph = &self.builder.func.dfg;
        let (a, b) = (graph.resolve_aliases(a), graph.resolve_aliases(b));
        let [how_a, how_b] = [a, b].map(|it| graph.value_def(it).inst().map(|at| graph.insts[at]));
        match (how_a, how_b) {
            _ if a == b => true,
            (
                Some(InstructionData::Binary { opcode, args: [a1, a2] }),
                Some(InstructionData::Binary { opcode: other, args: [b1, b2] }),
            ) if opcode == other && depth > 0 => {
                self.are_equal(a1, b1, depth - 1) && self.are_equal(a2, b2, depth - 1)
            }
            _ => self.known(a).is_some_and(|known| self.known(b) == Some(known)),
        }
    }
}
