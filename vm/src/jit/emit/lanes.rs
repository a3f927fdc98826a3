//! The code for one turn of a vector loop, which works out each term for four rounds at once.
//!
//! The lanes of a vector are in the order of array memory. In a loop that goes down, the first
//! round is therefore in the last lane.

use cranelift_codegen::ir::types::{I8X16, I32, I32X4, I64};
use cranelift_codegen::ir::{ConstantData, Endianness, InstBuilder, MemFlagsData, Value};
use cranelift_frontend::{FunctionBuilder, Variable};
use enkel_bytecode::Opcode;

use super::Emitter;
use super::arithmetic::condition_code;
use super::arrays::FARTHEST;
use super::division::reciprocal;
use super::variables::Area;
use super::vector_loop::Scalars;
use crate::jit::graph::opposite;
use crate::jit::terms::{Term, TermId};
use crate::jit::vector_loop::{LANES, Role, VectorLoop};

pub(super) struct Lanes<'a, 'b> {
    emitter: &'a mut Emitter<'b>,
    plan: &'a VectorLoop,
    scalars: &'a Scalars,
    /// One for each of the plan's outputs.
    carried: &'a [Variable],
    /// How far the loop has come, in bytes.
    offset: Value,
    vectors: Vec<Option<Value>>,
    /// The addresses that have a register. Those near them share it.
    pointers: Vec<TermId>,
}

/// What a turn has worked out, before it changes anything.
pub(super) struct Work {
    /// Whether one of its rounds meets an exit.
    pub leaves: Option<Value>,
    stores: Vec<(TermId, Value)>,
    updates: Vec<(Variable, Value)>,
}

impl<'a, 'b> Lanes<'a, 'b> {
    pub fn new(
        emitter: &'a mut Emitter<'b>,
        plan: &'a VectorLoop,
        scalars: &'a Scalars,
        carried: &'a [Variable],
        offset: Value,
    ) -> Lanes<'a, 'b> {
        let vectors = vec![None; plan.terms.len()];
        Lanes { emitter, plan, scalars, carried, offset, vectors, pointers: Vec::new() }
    }

    pub fn builder(&mut self) -> &mut FunctionBuilder<'b> {
        &mut self.emitter.builder
    }

    pub fn work_out(&mut self) -> Work {
        let plan = self.plan;
        let exits = Vec::from_iter(plan.exits.iter().filter_map(|path| {
            let masks = Vec::from_iter(path.iter().map(|&(term, truth)| self.mask(term, truth)));
            masks.into_iter().reduce(|a, b| self.builder().ins().band(a, b))
        }));
        let leaves = exits.into_iter().reduce(|a, b| self.builder().ins().bor(a, b));
        let leaves = leaves.map(|mask| self.builder().ins().vany_true(mask));
        let stores = plan.stores.iter().map(|&(address, value)| (address, self.vector(value)));
        let (stores, mut updates) = (stores.collect(), Vec::new());
        for (output, &variable) in plan.outputs.iter().zip(self.carried) {
            if matches!(output.role, Role::Reduction(_) | Role::Last | Role::Previous) {
                updates.push((variable, self.vector(output.end)));
            }
        }
        // A counter is needed as a vector only if it is used as a value.
        for (output, &variable) in plan.outputs.iter().zip(self.carried) {
            if let (Role::Induction, Some(now)) = (output.role, self.vectors[output.start]) {
                let stride = self.scalars.stride(plan, output.start);
                let growth = self.builder().ins().imul_imm_s(stride, i64::from(LANES));
                let growth = self.builder().ins().splat(I32X4, growth);
                updates.push((variable, self.builder().ins().iadd(now, growth)));
            }
        }
        Work { leaves, stores, updates }
    }

    pub fn commit(mut self, work: Work) {
        for (address, value) in work.stores {
            let (flags, (base, displacement)) = (self.flags(), self.cells(address));
            self.builder().ins().store(flags, value, base, displacement);
        }
        work.updates
            .into_iter()
            .for_each(|(variable, value)| self.builder().def_var(variable, value));
    }

    fn vector(&mut self, term: TermId) -> Value {
        let value = self.vectors[term].unwrap_or_else(|| self.new_vector(term));
        *self.vectors[term].insert(value)
    }

    fn new_vector(&mut self, term: TermId) -> Value {
        let plan = self.plan;
        if plan.stride(term) == Some(0) {
            let scalar = self.scalars.of(term);
            return self.builder().ins().splat(I32X4, scalar);
        }
        if let Some(index) = plan.outputs.iter().position(|output| output.start == term) {
            return self.carried_in(index);
        }
        match plan.terms[term] {
            Term::Start(_) | Term::Unknown(_) => unreachable!("what changes is an output"),
            Term::Load(address) if plan.stride(address) == Some(plan.direction) => {
                let (flags, (base, displacement)) = (self.flags(), self.cells(address));
                self.builder().ins().load(I32X4, flags, base, displacement)
            }
            Term::Load(address) => self.gather(address),
            Term::Sum(number, ref summands) => {
                // The invariants first, so that Cranelift can add those up ahead of the loop.
                let mut summands = summands.clone();
                summands.sort_by_key(|&(term, factor)| (plan.stride(term) != Some(0), factor != 1));
                let mut values =
                    Vec::from_iter(summands.iter().map(|&(term, _)| self.vector(term)));
                let first = match summands.first() {
                    Some((_, 1)) if number == 0 => (summands.remove(0), values.remove(0)).1,
                    _ => self.emitter.splat(number),
                };
                self.emitter.sum(first, &summands, &values, Emitter::splat)
            }
            Term::Apply(opcode, a, b) => self.apply(term, opcode, a, b),
            Term::Min(a, b) => {
                let (a, b) = (self.vector(a), self.vector(b));
                self.builder().ins().smin(a, b)
            }
            Term::Max(a, b) => {
                let (a, b) = (self.vector(a), self.vector(b));
                self.builder().ins().smax(a, b)
            }
            Term::Select(condition, yes, no) => {
                let (mask, yes, no) =
                    (self.mask(condition, true), self.vector(yes), self.vector(no));
                self.builder().ins().bitselect(mask, yes, no)
            }
        }
    }

    /// What an output holds as the four rounds begin.
    fn carried_in(&mut self, index: usize) -> Value {
        let (output, variable) = (self.plan.outputs[index], self.carried[index]);
        let before = self.builder().use_var(variable);
        if output.role != Role::Previous {
            return before;
        }
        match self.vector(output.end) {
            now if self.plan.direction > 0 => self.shuffle([before, now], [3, 4, 5, 6]),
            now => self.shuffle([now, before], [1, 2, 3, 4]),
        }
    }

    fn apply(&mut self, term: TermId, opcode: Opcode, a: TermId, divisor_or_b: TermId) -> Value {
        let (a, b) = (self.vector(a), self.vector(divisor_or_b));
        match opcode {
            Opcode::Add => self.builder().ins().iadd(a, b),
            Opcode::Sub => self.builder().ins().isub(a, b),
            Opcode::Mul => self.builder().ins().imul(a, b),
            Opcode::And => self.builder().ins().band(a, b),
            Opcode::Or => self.builder().ins().bor(a, b),
            Opcode::Xor => self.builder().ins().bxor(a, b),
            Opcode::Div | Opcode::Mod => {
                let divisor = self.plan.terms.as_constant(divisor_or_b);
                let divisor = divisor.expect("the plan has only constant divisors");
                let quotient = self.divide(a, divisor.cast_unsigned());
                if opcode == Opcode::Div {
                    return quotient;
                }
                self.emitter.sum(a, &[(term, -divisor)], &[quotient], Emitter::splat)
            }
            _ => {
                let mask = self.mask(term, true);
                self.builder().ins().ineg(mask)
            }
        }
    }

    /// All ones in the lanes where a condition has this truth, and zeros in the others.
    fn mask(&mut self, condition: TermId, truth: bool) -> Value {
        let (comparison, a, b) = match self.plan.terms[condition] {
            Term::Apply(opcode, a, b) if opposite(opcode).is_some() => {
                (opcode, self.vector(a), self.vector(b))
            }
            _ => (Opcode::Neq, self.vector(condition), self.emitter.splat(0)),
        };
        let comparison = opposite(comparison).filter(|_| !truth).unwrap_or(comparison);
        self.builder().ins().icmp(condition_code(comparison), a, b)
    }

    /// Divides the magnitudes, and gives the quotients their signs back.
    fn divide(&mut self, dividends: Value, divisor: u32) -> Value {
        let magnitudes = self.builder().ins().iabs(dividends);
        let quotients = if divisor.is_power_of_two() {
            let places = self.emitter.constant(divisor.ilog2().cast_signed());
            self.builder().ins().ushr(magnitudes, places)
        } else {
            let (reciprocal, places) = reciprocal(divisor);
            let upper_halves = self.multiply_high(magnitudes, reciprocal as i32);
            let places = self.emitter.constant(places as i32 - 32);
            self.builder().ins().ushr(upper_halves, places)
        };
        let last_bit = self.emitter.constant(31);
        let signs = self.builder().ins().sshr(dividends, last_bit);
        let flipped = self.builder().ins().bxor(quotients, signs);
        self.builder().ins().isub(flipped, signs)
    }

    /// The upper 32 bits of each unsigned product.
    fn multiply_high(&mut self, values: Value, factor: i32) -> Value {
        let (factors, builder) = (self.emitter.splat(factor), self.builder());
        let first = [values, factors].map(|it| builder.ins().uwiden_low(it));
        let second = [values, factors].map(|it| builder.ins().uwiden_high(it));
        let products = [first, second].map(|[a, b]| builder.ins().imul(a, b));
        self.shuffle(products, [1, 3, 5, 7])
    }

    /// Picks four of the eight lanes of two vectors.
    fn shuffle(&mut self, vectors: [Value; 2], lanes: [u8; 4]) -> Value {
        let (builder, in_order) =
            (self.builder(), MemFlagsData::new().with_endianness(Endianness::Little));
        let [first, second] = vectors.map(|it| builder.ins().bitcast(I8X16, in_order, it));
        let bytes =
            ConstantData::from_iter(lanes.into_iter().flat_map(|lane| 4 * lane..4 * lane + 4));
        let bytes = builder.func.dfg.immediates.push(bytes);
        let picked = builder.ins().shuffle(first, second, bytes);
        builder.ins().bitcast(I32X4, in_order, picked)
    }

    /// Loads four cells that are not next to each other.
    fn gather(&mut self, address: TermId) -> Value {
        let (plan, flags, offset) = (self.plan, self.flags(), self.offset);
        let (first, stride) = (self.first_cell(address), self.scalars.stride(plan, address));
        let builder = self.builder();
        let stride = builder.ins().sextend(I64, stride);
        let scale = builder.ins().imul_imm_s(stride, i64::from(plan.direction));
        let offset = builder.ins().imul(offset, scale);
        let now = builder.ins().iadd(first, offset);
        let [first, rest @ ..] = [0, 1, 2, 3].map(|lane| {
            let ahead = builder.ins().imul_imm_s(stride, i64::from(4 * plan.round_in(lane)));
            let cell = builder.ins().iadd(now, ahead);
            builder.ins().load(I32, flags, cell, 0)
        });
        let vector = builder.ins().scalar_to_vector(I32X4, first);
        rest.into_iter()
            .zip(1_u8..)
            .fold(vector, |to, (value, lane)| builder.ins().insertlane(to, value, lane))
    }

    /// Where the lowest of this turn's four cells lies, as a base and a displacement.
    fn cells(&mut self, address: TermId) -> (Value, i32) {
        self.pointers.push(address);
        let distance = |&from: &TermId| Some((from, self.plan.terms.distance(from, address)?));
        let mut near = self.pointers.iter().filter_map(distance);
        let (from, distance) =
            near.find(|(_, it)| it.unsigned_abs() < FARTHEST).unwrap_or((address, 0));
        let (first, offset) = (self.first_cell(from), self.offset);
        (self.builder().ins().iadd(first, offset), 4 * (distance - self.plan.round_in(0)))
    }

    fn first_cell(&mut self, address: TermId) -> Value {
        let address = self.scalars.of(address);
        let index = self.builder().ins().uextend(I64, address);
        self.emitter.element(index)
    }

    /// Four cells need not lie at a multiple of 16 bytes.
    fn flags(&mut self) -> MemFlagsData {
        let region = self.emitter.flags(Area::Arrays).alias_region();
        MemFlagsData::new().with_notrap().with_alias_region(region)
    }
}

impl Emitter<'_> {
    pub(super) fn splat(&mut self, number: i32) -> Value {
        self.vector([number; LANES as usize])
    }

    pub(super) fn vector(&mut self, lanes: [i32; LANES as usize]) -> Value {
        let bytes = ConstantData::from_iter(lanes.into_iter().flat_map(i32::to_le_bytes));
        let constant = self.builder.func.dfg.constants.insert(bytes);
        self.builder.ins().vconst(I32X4, constant)
    }
}
