//! The code for quotients and remainders. Dividing is slow, so it multiplies or shifts if it can.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I32, I64};
use cranelift_codegen::ir::{BlockArg, InstBuilder, Value};
use enkel_bytecode::Opcode;

use super::Emitter;
use crate::jit::graph::{SiteId, Step};

/// The reciprocal of a divisor that is no power of two, and how many binary places it has.
///
/// With that many, its error never reaches a quotient, and it still fits in 32 bits.
pub(super) fn reciprocal(divisor: u32) -> (i64, i64) {
    let places = 31 + i64::from(divisor.next_power_of_two().ilog2());
    ((1_i64 << places) / i64::from(divisor) + 1, places)
}

impl Emitter<'_> {
    /// At the start of a node with these steps.
    pub(super) fn forget_division(&mut self, steps: &[Step]) {
        let has = |opcode| steps.iter().any(|step| step.opcode() == Some(opcode));
        (self.division, self.divides_twice) = (None, has(Opcode::Div) && has(Opcode::Mod));
    }

    pub(super) fn divide(&mut self, opcode: Opcode, a: Value, b: Value, site: SiteId) -> Value {
        let divisor = match self.known(b) {
            Some(1) if opcode == Opcode::Div => return a,
            Some(1) => return self.constant(0),
            Some(divisor @ 2..) => divisor,
            _ => {
                let divide = |it: &mut Self, opcode| it.divide_by_variable(opcode, a, b, site);
                return self.divide_once(opcode, a, b, divide);
            }
        };
        let signed = |emitter: &mut Self| {
            let quotient = emitter.divide_by_constant(a, divisor.cast_unsigned());
            if opcode == Opcode::Div { quotient } else { emitter.remainder(a, b, quotient) }
        };
        // A branch that is foreseen makes no result wait, as the correction for a sign does.
        let is_test_of_bits = opcode == Opcode::Mod && divisor.count_ones() == 1;
        let site = self.function.sites.get(site as usize);
        let result = if site.is_some_and(|site| site.expects_no_sign) && !is_test_of_bits {
            let usual = self.divide_without_signs(opcode, a, b);
            let has_no_sign = self.builder.ins().icmp_imm_s(IntCC::SignedGreaterThanOrEqual, a, 0);
            self.or_else(has_no_sign, usual, signed)
        } else {
            signed(self)
        };
        if is_test_of_bits {
            self.remainders.insert(result, (a, divisor - 1));
        }
        result
    }

    /// For a dividend that is not negative and a divisor that is positive.
    pub(super) fn divide_without_signs(&mut self, opcode: Opcode, a: Value, b: Value) -> Value {
        // In code that never runs, folding can find a constant that the ranges rule out.
        let divisor = self.known(b).filter(|&divisor| divisor > 0).map(i32::cast_unsigned);
        let quotient = match divisor.filter(|divisor| !divisor.is_power_of_two()) {
            Some(divisor) => {
                let wide = self.builder.ins().uextend(I64, a);
                self.multiply_by_reciprocal(wide, divisor)
            }
            // Cranelift knows how to deal with powers of two.
            None => {
                return self.divide_once(opcode, a, b, |emitter, opcode| match opcode {
                    Opcode::Div => emitter.builder.ins().udiv(a, b),
                    _ => emitter.builder.ins().urem(a, b),
                });
            }
        };
        if opcode == Opcode::Div { quotient } else { self.remainder(a, b, quotient) }
    }

    /// Has the processor `divide` only once for a quotient and its remainder.
    fn divide_once(
        &mut self,
        opcode: Opcode,
        a: Value,
        b: Value,
        divide: impl FnOnce(&mut Self, Opcode) -> Value,
    ) -> Value {
        if !self.divides_twice || self.known(b).is_some() {
            return divide(self, opcode);
        }
        let operands = [a, b].map(|value| self.term(value));
        let earlier = self.division.filter(|&(divided, _)| divided == operands);
        let quotient = earlier.map_or_else(|| divide(self, Opcode::Div), |(_, quotient)| quotient);
        self.division = Some((operands, quotient));
        if opcode == Opcode::Div { quotient } else { self.remainder(a, b, quotient) }
    }

    /// All but the last steps depend on the divisor alone, and cannot trap. Cranelift therefore
    /// moves them out of a loop, and shares them between a quotient and a remainder.
    pub(super) fn divide_by_reciprocal(
        &mut self,
        opcode: Opcode,
        a: Value,
        b: Value,
        site: SiteId,
    ) -> Value {
        // The reciprocal has 62 binary places, and is rounded up, past the error of the float.
        // Its excess, times any dividend, is less than 1 / b as long as b is at most `LARGEST`.
        const ONE: f64 = ((1_u64 << 62) + (1 << 22)) as f64;
        const LARGEST: i64 = (1 << 31) - (1 << 23);
        let (one, divisor) =
            (self.builder.ins().f64const(ONE), self.builder.ins().fcvt_from_sint(F64, b));
        let reciprocal = self.builder.ins().fdiv(one, divisor);
        let reciprocal = self.builder.ins().fcvt_to_sint_sat(I64, reciprocal);
        let reciprocal = self.builder.ins().iadd_imm_u(reciprocal, 1);
        let wide = self.builder.ins().sextend(I64, a);
        let wide = self.builder.ins().ishl_imm_u(wide, 2);
        let floor = self.builder.ins().smulhi(wide, reciprocal);
        let (floor, sign) =
            (self.builder.ins().ireduce(I32, floor), self.builder.ins().sshr_imm_u(a, 31));
        let quotient = self.builder.ins().isub(floor, sign);
        let usual = if opcode == Opcode::Div { quotient } else { self.remainder(a, b, quotient) };

        let shifted = self.builder.ins().iadd_imm_s(b, -1);
        let is_usual = self.builder.ins().icmp_imm_u(IntCC::UnsignedLessThan, shifted, LARGEST);
        self.or_else(is_usual, usual, |emitter| emitter.divide_by_variable(opcode, a, b, site))
    }

    fn remainder(&mut self, a: Value, b: Value, quotient: Value) -> Value {
        let multiple = self.builder.ins().imul(quotient, b);
        self.builder.ins().isub(a, multiple)
    }

    fn divide_by_variable(&mut self, opcode: Opcode, a: Value, b: Value, site: SiteId) -> Value {
        let done = self.builder.create_block();
        let result = self.builder.append_block_param(done, I32);
        // The processor would trap on 0, and on the lowest number and -1. One test finds both.
        let shifted = self.builder.ins().iadd_imm_u(b, 1);
        let is_ordinary = self.builder.ins().icmp_imm_u(IntCC::UnsignedGreaterThan, shifted, 1);
        self.unless(is_ordinary, |emitter| {
            emitter.require(b, site, Some(a));
            let by_minus_one = match opcode {
                Opcode::Div => emitter.builder.ins().ineg(a),
                _ => emitter.constant(0),
            };
            emitter.builder.ins().jump(done, &[BlockArg::from(by_minus_one)]);
        });
        let ordinary = match opcode {
            Opcode::Div => self.builder.ins().sdiv(a, b),
            _ => self.builder.ins().srem(a, b),
        };
        self.builder.ins().jump(done, &[BlockArg::from(ordinary)]);
        self.begin(done, self.is_cold);
        result
    }

    /// A shift and a reciprocal both round down, so a negative dividend needs a correction to
    /// round toward zero instead.
    fn divide_by_constant(&mut self, a: Value, divisor: u32) -> Value {
        if divisor.is_power_of_two() {
            let is_negative = self.builder.ins().icmp_imm_s(IntCC::SignedLessThan, a, 0);
            let raised = self.builder.ins().iadd_imm_u(a, i64::from(divisor - 1));
            let a = self.builder.ins().select(is_negative, raised, a);
            return self.builder.ins().sshr_imm_u(a, i64::from(divisor.ilog2()));
        }
        let sign = self.builder.ins().sshr_imm_u(a, 31);
        let wide = self.builder.ins().sextend(I64, a);
        let floor = self.multiply_by_reciprocal(wide, divisor);
        self.builder.ins().isub(floor, sign)
    }

    fn multiply_by_reciprocal(&mut self, wide: Value, divisor: u32) -> Value {
        let (reciprocal, places) = reciprocal(divisor);
        let product = self.builder.ins().imul_imm_s(wide, reciprocal);
        let floor = self.builder.ins().sshr_imm_u(product, places);
        self.builder.ins().ireduce(I32, floor)
    }
}
