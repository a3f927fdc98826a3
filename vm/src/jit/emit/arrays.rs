//! The code that reads and writes array memory, behind a bounds check.
//!
//! An address at a known distance from an earlier one shares its register: `A.(i + 1)` after `A.i`
//! is one instruction, and needs a check at its upper end only. Between two others it needs none.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I32;
use cranelift_codegen::ir::{self, InstBuilder, InstructionData, MemFlagsData, Value};
use enkel_bytecode::Opcode;

use super::Emitter;
use super::variables::Area;
use crate::jit::graph::{NO_SITE, SiteId};
use crate::jit::native::ARRAYS_OFFSET;
use crate::jit::terms::{Term, TermId};

/// How many of the latest addresses are remembered.
const REMEMBERED: usize = 16;
/// How many operations deep two addresses are compared.
const DEEPEST: u32 = 6;
/// Up to this distance, an offset in bytes fits in an instruction.
pub(super) const FARTHEST: u32 = 1 << 28;

/// An address that has been used.
#[derive(Clone, Copy)]
pub(super) struct Accessed {
    address: TermId,
    /// The same at the width of a pointer, if that is still at hand.
    index: Option<Value>,
}

/// Where two paths meet, what both have used remains.
pub(super) fn keep_common(accessed: &mut Vec<Accessed>, other: &[Accessed]) {
    accessed.retain_mut(|one| {
        let same = other.iter().find(|it| it.address == one.address);
        one.index.take_if(|&mut index| same.is_none_or(|same| same.index != Some(index)));
        same.is_some()
    });
}

impl Emitter<'_> {
    /// Were the start of array memory a constant, Cranelift would build it anew for each access.
    pub(super) fn fetch_start_of_arrays(&mut self) {
        let mut steps = self.function.graph.nodes.iter().flat_map(|node| &node.steps);
        if steps.any(|step| step.is_access()) {
            let link = self.address(self.function.environment.link);
            let flags = MemFlagsData::trusted();
            self.arrays = Some(self.builder.ins().load(self.pointer, flags, link, ARRAYS_OFFSET));
        }
    }

    /// Across a call or a vector loop, an index is cheaper to work out again than to keep.
    pub(super) fn forget_indexes(&mut self) {
        self.accessed.iter_mut().for_each(|accessed| accessed.index = None);
    }

    /// Carries out `RLOAD` or `RSTORE`. With a site, it stops there if the address is outside.
    pub(super) fn access(
        &mut self,
        opcode: Opcode,
        address: Value,
        site: Option<SiteId>,
    ) -> Option<Value> {
        let (term, cells) = (self.term(address), self.function.graph.array_cells);
        let near = self
            .accessed
            .iter()
            .find_map(|earlier| earlier.index.zip(self.distance(earlier, term)));
        let near = near.filter(|_| self.known(address).is_none());
        let (index, distance) =
            near.unwrap_or_else(|| (self.builder.ins().uextend(self.pointer, address), 0));

        if let Some(site) = site.filter(|_| !self.is_within_bounds(term)) {
            // Taken as unsigned, a negative address is huge, so one comparison checks both ends.
            let (test, bound) = match i64::from(distance) {
                below @ ..0 => (IntCC::UnsignedGreaterThanOrEqual, -below),
                above => (IntCC::UnsignedLessThan, i64::from(cells) - above),
            };
            let fits = self.builder.ins().icmp_imm_u(test, index, bound);
            self.require(fits, site, Some(address));
        }

        let own_index = Some(index).filter(|_| distance == 0 && self.known(address).is_none());
        self.accessed.retain(|earlier| earlier.address != term);
        self.accessed.insert(0, Accessed { address: term, index: own_index });
        self.accessed.truncate(REMEMBERED);

        let (flags, cell) = (self.flags(Area::Arrays), self.element(index));
        if opcode == Opcode::Rload {
            return Some(self.builder.ins().load(I32, flags, cell, 4 * distance));
        }
        let value = self.pop();
        self.builder.ins().store(flags, value, cell, 4 * distance);
        None
    }

    /// Carries out a [`Clamp`](crate::jit::graph::Step::Clamp).
    pub(super) fn clamp(
        &mut self,
        index: Value,
        length: u32,
        is_meant: Value,
        site: SiteId,
    ) -> Value {
        let term = self.term(index);
        if length == self.function.graph.array_cells && self.is_within_bounds(term) {
            return index;
        }
        let fits = self.builder.ins().icmp_imm_u(IntCC::UnsignedLessThan, index, i64::from(length));
        let clamped = self.or_else(fits, index, |emitter| {
            if site != NO_SITE {
                let is_harmless = emitter.builder.ins().icmp_imm_u(IntCC::Equal, is_meant, 0);
                emitter.require(is_harmless, site, Some(index));
            }
            emitter.constant(0)
        });
        // Both sides of an `if` often use one cell, and it should be seen to be one.
        *self.clamped.entry((term, length)).or_insert(clamped)
    }

    /// Where the cell lies whose address, at the width of a pointer, is `index`.
    pub(super) fn element(&mut self, index: Value) -> Value {
        let offset = self.builder.ins().ishl_imm_u(index, 2);
        let start = self.arrays.expect("a function that uses array memory has fetched its start");
        self.builder.ins().iadd(start, offset)
    }

    fn is_within_bounds(&self, address: TermId) -> bool {
        let distances = self.accessed.iter().filter_map(|earlier| self.distance(earlier, address));
        distances.clone().any(|it| it >= 0) && distances.clone().any(|it| it <= 0)
    }

    fn distance(&self, from: &Accessed, to: TermId) -> Option<i32> {
        let farthest = FARTHEST.min(self.function.graph.array_cells);
        self.terms.distance(from.address, to).filter(|it| it.unsigned_abs() < farthest)
    }

    /// Two values that are worked out in the same way get the same term.
    pub(super) fn term(&mut self, value: Value) -> TermId {
        self.term_within(value, DEEPEST)
    }

    fn term_within(&mut self, value: Value, depth: u32) -> TermId {
        let graph = &self.builder.func.dfg;
        let value = graph.resolve_aliases(value);
        if let Some(number) = self.known(value) {
            return self.terms.constant(number);
        }
        let (opcode, operands) = match graph.value_def(value).inst().map(|at| graph.insts[at]) {
            Some(InstructionData::Binary { opcode, args }) if depth > 0 => (opcode, args),
            _ => (ir::Opcode::Nop, [value; 2]),
        };
        let opcode = match opcode {
            ir::Opcode::Iadd => Opcode::Add,
            ir::Opcode::Isub => Opcode::Sub,
            ir::Opcode::Imul => Opcode::Mul,
            ir::Opcode::Band => Opcode::And,
            _ => return self.terms.add(Term::Unknown(value.as_u32() as usize)),
        };
        let [a, b] = operands.map(|operand| self.term_within(operand, depth - 1));
        self.terms.apply(opcode, a, b)
    }
}
