//! The code for a [`VectorLoop`]: how many rounds are safe, the loop, and its results.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I32X4, I64};
use cranelift_codegen::ir::{BlockArg, InstBuilder, Value};
use cranelift_frontend::Variable;
use enkel_bytecode::Opcode;

use super::Emitter;
use super::lanes::Lanes;
use super::variables::Area;
use crate::jit::graph::NO_SITE;
use crate::jit::terms::{Term, TermId};
use crate::jit::vector_loop::{LANES, Limit, Output, Reduction, Role, VectorLoop};

/// So that the rounds of one visit fit in a cell.
const MOST_ROUNDS: i64 = 1 << 30;
/// A counter that is nearer to its end gets there before the limits would have been worked out.
const SHORTEST: i32 = 2 * LANES;

/// For each term, its value in the first round, if that can be had beforehand.
pub(super) struct Scalars(Vec<Option<Value>>);

impl Scalars {
    pub fn of(&self, term: TermId) -> Value {
        self.0[term].expect("what has a stride is known beforehand")
    }

    pub fn stride(&self, plan: &VectorLoop, term: TermId) -> Value {
        self.of(plan.strides[term].expect("the plan has made sure of a stride"))
    }
}

impl Emitter<'_> {
    pub(super) fn vector_loop(&mut self, plan: &VectorLoop) {
        let inputs = self.stack.split_off(self.stack.len() - plan.inputs.len());
        let scalars = self.scalars(plan, inputs);
        let variables =
            plan.outputs.iter().filter(|it| matches!(plan.terms[it.start], Term::Start(_)));
        let mut unchanged = vec![BlockArg::from(self.constant(0))];
        unchanged.extend(variables.map(|output| BlockArg::from(scalars.of(output.start))));
        let done = self.builder.create_block();
        let results =
            Vec::from_iter(unchanged.iter().map(|_| self.builder.append_block_param(done, I32)));
        let give_up_below = |emitter: &mut Self, value, least: i32| {
            let next = emitter.builder.create_block();
            let is_below =
                emitter.builder.ins().icmp_imm_s(IntCC::SignedLessThan, value, i64::from(least));
            emitter.builder.ins().brif(is_below, done, &unchanged, next, &[]);
            emitter.begin(next, emitter.is_cold);
        };

        if let Some(count) = plan.count {
            let room = self.room(&scalars, count);
            give_up_below(self, room, SHORTEST - 1);
        }
        let rounds = self.safe_rounds(plan, &scalars);
        give_up_below(self, rounds, LANES);
        let carried =
            Vec::from_iter(plan.outputs.iter().map(|it| self.first_lanes(plan, &scalars, it)));
        let rounds = self.turns(plan, &scalars, &carried, rounds);

        let mut changed = vec![BlockArg::from(rounds)];
        for (index, output) in plan.outputs.iter().enumerate() {
            let result = self.result(plan, &scalars, &carried, index, rounds);
            if let Term::Load(address) = plan.terms[output.start] {
                let (flags, cell) =
                    (self.flags(Area::Arrays), self.fixed_cell(scalars.of(address)));
                self.builder.ins().store(flags, result, cell, 0);
            } else {
                changed.push(result.into());
            }
        }
        self.builder.ins().jump(done, &changed);
        self.begin(done, self.is_cold);
        self.stack.extend(results);
        self.forget_indexes();
    }

    /// The loop itself. It does `rounds` unless it meets an exit, and gives how many it has done.
    fn turns(
        &mut self,
        plan: &VectorLoop,
        scalars: &Scalars,
        carried: &[Variable],
        rounds: Value,
    ) -> Value {
        // How far it has come through array memory, in bytes. It stops at `end`.
        let bytes_per_round = i64::from(4 * plan.direction);
        let (offset, end) =
            (self.builder.declare_var(I64), self.builder.ins().imul_imm_s(rounds, bytes_per_round));
        let zero = self.builder.ins().iconst(I64, 0);
        self.builder.def_var(offset, zero);
        let [top, commit, after] = [(); 3].map(|()| self.builder.create_block());
        self.builder.ins().jump(top, &[]);

        self.builder.switch_to_block(top);
        let here = self.builder.use_var(offset);
        let mut lanes = Lanes::new(self, plan, scalars, carried, here);
        let work = lanes.work_out();
        match work.leaves {
            Some(leaves) => lanes.builder().ins().brif(leaves, after, &[], commit, &[]),
            None => lanes.builder().ins().jump(commit, &[]),
        };
        lanes.builder().seal_block(commit);
        lanes.builder().switch_to_block(commit);
        lanes.commit(work);
        let next = self.builder.ins().iadd_imm_s(here, bytes_per_round * i64::from(LANES));
        self.builder.def_var(offset, next);
        let goes_on = self.builder.ins().icmp(IntCC::NotEqual, next, end);
        // It matters more than the loop that it stands in front of.
        self.marking(true, self.loops + 1, |builder| {
            _ = builder.ins().brif(goes_on, top, &[], after, &[])
        });
        self.builder.seal_block(top);

        self.begin(after, self.is_cold);
        let offset = self.builder.use_var(offset);
        let cells = self.builder.ins().sshr_imm_u(offset, 2);
        let cells = self.builder.ins().ireduce(I32, cells);
        self.builder.ins().imul_imm_s(cells, i64::from(plan.direction))
    }

    /// If the address is outside memory, a limit allows no rounds, and any other cell will do.
    fn fixed_cell(&mut self, address: Value) -> Value {
        let last = self.constant((self.function.graph.array_cells - 1).cast_signed());
        let within = self.builder.ins().umin(address, last);
        let index = self.builder.ins().uextend(I64, within);
        self.element(index)
    }

    /// Cranelift drops the values that nothing needs.
    fn scalars(&mut self, plan: &VectorLoop, inputs: Vec<Value>) -> Scalars {
        let mut values = vec![None; plan.terms.len()];
        plan.inputs.iter().zip(inputs).for_each(|(&term, value)| values[term] = Some(value));
        for id in 0..plan.terms.len() {
            let operands = plan.terms[id].operands().into_iter().map(|operand| values[operand]);
            let Some(operands) = operands.collect::<Option<Vec<Value>>>() else { continue };
            values[id] = Some(match (&plan.terms[id], &operands[..]) {
                (&Term::Load(address), &[value]) if plan.stride(address) == Some(0) => {
                    let (flags, cell) = (self.flags(Area::Arrays), self.fixed_cell(value));
                    self.builder.ins().load(I32, flags, cell, 0)
                }
                (Term::Sum(number, summands), _) => {
                    let number = self.constant(*number);
                    self.sum(number, summands, &operands, Emitter::constant)
                }
                (&Term::Apply(opcode, ..), &[a, b]) => self.combine(opcode, a, b, NO_SITE),
                (Term::Min(..), &[a, b]) => self.builder.ins().smin(a, b),
                (Term::Max(..), &[a, b]) => self.builder.ins().smax(a, b),
                (Term::Select(..), &[is, yes, no]) => self.builder.ins().select(is, yes, no),
                _ => continue,
            });
        }
        Scalars(values)
    }

    /// Adds each value to `first`, times the factor of its summand. Those may be vectors.
    pub(super) fn sum(
        &mut self,
        first: Value,
        summands: &[(TermId, i32)],
        values: &[Value],
        constant: fn(&mut Self, i32) -> Value,
    ) -> Value {
        summands.iter().zip(values).fold(first, |sum, (&(_, factor), &value)| {
            let size = factor.unsigned_abs();
            let product = if size == 1 {
                value
            } else if size.is_power_of_two() {
                let places = self.constant(size.ilog2().cast_signed());
                self.builder.ins().ishl(value, places)
            } else {
                let size = constant(self, size.cast_signed());
                self.builder.ins().imul(value, size)
            };
            if factor < 0 {
                self.builder.ins().isub(sum, product)
            } else {
                self.builder.ins().iadd(sum, product)
            }
        })
    }

    /// The most rounds that keep every limit, rounded down to a multiple of [`LANES`].
    fn safe_rounds(&mut self, plan: &VectorLoop, scalars: &Scalars) -> Value {
        // The last safe round, counted from 0. It means nothing if a limit is broken from the start,
        // or there is an obstacle: either leaves a sign bit in `signs`, and that makes it -1.
        let mut last = self.builder.ins().iconst(I64, MOST_ROUNDS - 1);
        let mut signs = self.builder.ins().iconst(I64, 0);
        for &limit in &plan.limits {
            let room = self.room(scalars, limit);
            signs = self.builder.ins().bor(signs, room);
            if let Some(within) = self.rounds_in(plan, scalars, limit, room) {
                last = self.builder.ins().umin(last, within);
            }
        }
        for &obstacle in &plan.obstacles {
            let wide = self.builder.ins().uextend(I64, scalars.of(obstacle));
            let negative = self.builder.ins().ineg(wide);
            signs = self.builder.ins().bor(signs, negative);
        }
        let none = self.builder.ins().sshr_imm_u(signs, 63);
        let last = self.builder.ins().bor(last, none);
        let rounds = self.builder.ins().iadd_imm_u(last, 1);
        self.builder.ins().band_imm_s(rounds, -i64::from(LANES))
    }

    /// How far a value may yet move toward its limit. That is negative if it is past it already.
    fn room(&mut self, scalars: &Scalars, limit: Limit) -> Value {
        let [value, bound] =
            [limit.value, limit.limit].map(|it| self.builder.ins().sextend(I64, scalars.of(it)));
        let (low, high) = if limit.is_upper() { (value, bound) } else { (bound, value) };
        let room = self.builder.ins().isub(high, low);
        let is_strict = matches!(limit.comparison, Opcode::Lt | Opcode::Gt);
        self.builder.ins().iadd_imm_s(room, -i64::from(is_strict))
    }

    /// How many strides of a value fit in `room`; `None` if it never comes nearer to its limit.
    fn rounds_in(
        &mut self,
        plan: &VectorLoop,
        scalars: &Scalars,
        limit: Limit,
        room: Value,
    ) -> Option<Value> {
        let sign = if limit.is_upper() { 1 } else { -1 };
        match plan.stride(limit.value).map(|stride| i64::from(stride) * sign) {
            Some(..=0) => None,
            Some(1) => Some(room),
            Some(approach) => Some(self.builder.ins().udiv_imm_u(room, approach)),
            None => {
                let stride = self.builder.ins().sextend(I64, scalars.stride(plan, limit.value));
                let approach = self.builder.ins().imul_imm_s(stride, sign);
                let [one, endless] = [1, MOST_ROUNDS].map(|it| self.builder.ins().iconst(I64, it));
                let divisor = self.builder.ins().smax(approach, one);
                let strides = self.builder.ins().udiv(room, divisor);
                let approaches =
                    self.builder.ins().icmp_imm_s(IntCC::SignedGreaterThan, approach, 0);
                Some(self.builder.ins().select(approaches, strides, endless))
            }
        }
    }

    /// The vector that stands for an output from one turn of the loop to the next.
    fn first_lanes(&mut self, plan: &VectorLoop, scalars: &Scalars, output: &Output) -> Variable {
        let lanes = match output.role {
            Role::Induction => {
                let [start, stride] =
                    [scalars.of(output.start), scalars.stride(plan, output.start)]
                        .map(|value| self.builder.ins().splat(I32X4, value));
                let rounds = self.vector(std::array::from_fn(|lane| plan.round_in(lane)));
                let growth = self.builder.ins().imul(stride, rounds);
                self.builder.ins().iadd(start, growth)
            }
            Role::Reduction(reduction) => self.splat(reduction.identity()),
            Role::CopyOf(_) | Role::Last | Role::Previous => {
                self.builder.ins().splat(I32X4, scalars.of(output.start))
            }
        };
        let variable = self.builder.declare_var(I32X4);
        self.builder.def_var(variable, lanes);
        variable
    }

    /// What the variable of an output holds after so many `rounds`.
    fn result(
        &mut self,
        plan: &VectorLoop,
        scalars: &Scalars,
        carried: &[Variable],
        index: usize,
        rounds: Value,
    ) -> Value {
        let Output { start, role, .. } = plan.outputs[index];
        let (before, mut lane) = (scalars.of(start), |lane: usize| {
            let lanes = self.builder.use_var(carried[index]);
            self.builder.ins().extractlane(lanes, lane as u8)
        });
        match role {
            Role::Induction => {
                let growth = self.builder.ins().imul(scalars.stride(plan, start), rounds);
                self.builder.ins().iadd(before, growth)
            }
            Role::Reduction(reduction) => {
                [0, 1, 2, 3].map(lane).into_iter().fold(before, |a, b| match reduction {
                    Reduction::Apply(opcode) => self.combine(opcode, a, b, NO_SITE),
                    Reduction::Min => self.builder.ins().smin(a, b),
                    Reduction::Max => self.builder.ins().smax(a, b),
                })
            }
            Role::CopyOf(other) => {
                let after = self.result(plan, scalars, carried, other, rounds);
                self.builder.ins().select(rounds, after, before)
            }
            Role::Last | Role::Previous => lane(if plan.direction > 0 { 3 } else { 0 }),
        }
    }
}
