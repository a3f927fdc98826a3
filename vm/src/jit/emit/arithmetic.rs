//! The code for the instructions that combine two values.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{BlockArg, InstBuilder, InstructionData, Value};
use enkel_bytecode::Opcode;

use super::Emitter;
use crate::jit::graph::SiteId;

impl Emitter<'_> {
    pub(super) fn combine(&mut self, opcode: Opcode, a: Value, b: Value, site: SiteId) -> Value {
        if let Some(result) = self.known(a).zip(self.known(b)).and_then(|(a, b)| opcode.apply(a, b))
        {
            return self.constant(result);
        }
        let a = match (opcode, self.known(b), self.remainders.get(&a)) {
            // The sign of a remainder takes work, and is of no account in `n % 2 = 0`.
            (Opcode::Eq | Opcode::Neq, Some(0), Some(&(dividend, bits))) => {
                let bits = self.constant(bits);
                self.builder.ins().band(dividend, bits)
            }
            _ => a,
        };
        let comparison = match opcode {
            Opcode::Add => return self.builder.ins().iadd(a, b),
            Opcode::Sub => return self.builder.ins().isub(a, b),
            Opcode::Mul => return self.builder.ins().imul(a, b),
            Opcode::And => return self.builder.ins().band(a, b),
            Opcode::Or => return self.builder.ins().bor(a, b),
            Opcode::Xor => return self.builder.ins().bxor(a, b),
            Opcode::Div | Opcode::Mod => return self.divide(opcode, a, b, site),
            Opcode::Eq => IntCC::Equal,
            Opcode::Neq => IntCC::NotEqual,
            Opcode::Lt => IntCC::SignedLessThan,
            Opcode::Lq => IntCC::SignedLessThanOrEqual,
            Opcode::Gt => IntCC::SignedGreaterThan,
            _ => IntCC::SignedGreaterThanOrEqual,
        };
        let truth = self.builder.ins().icmp(comparison, a, b);
        self.builder.ins().uextend(I32, truth)
    }

    /// The number that `value` is, if it is a constant.
    pub(super) fn known(&self, value: Value) -> Option<i32> {
        let graph = &self.builder.func.dfg;
        match graph.insts[graph.value_def(value).inst()?] {
            InstructionData::UnaryImm { imm, .. } => Some(imm.bits() as i32),
            _ => None,
        }
    }

    fn divide(&mut self, opcode: Opcode, a: Value, b: Value, site: SiteId) -> Value {
        let Some(divisor @ 2..) = self.known(b) else {
            return self.divide_by_variable(opcode, a, b, site);
        };
        let quotient = self.divide_by_constant(a, divisor.cast_unsigned());
        if opcode == Opcode::Div {
            return quotient;
        }
        let remainder = self.remainder(a, b, quotient);
        if divisor.count_ones() == 1 {
            self.remainders.insert(remainder, (a, divisor - 1));
        }
        remainder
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
            None if opcode == Opcode::Div => self.builder.ins().udiv(a, b),
            None => return self.builder.ins().urem(a, b),
        };
        if opcode == Opcode::Div { quotient } else { self.remainder(a, b, quotient) }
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

    /// Dividing is slow, so this shifts, or multiplies by the reciprocal. Both round down, and a
    /// negative dividend needs a correction to round toward zero instead.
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
        // With this many binary places, the reciprocal's error never reaches the quotient, and
        // the product still fits in 64 bits.
        let places = 31 + i64::from(divisor.next_power_of_two().ilog2());
        let reciprocal = (1_i64 << places) / i64::from(divisor) + 1;
        let product = self.builder.ins().imul_imm_s(wide, reciprocal);
        let floor = self.builder.ins().sshr_imm_u(product, places);
        self.builder.ins().ireduce(I32, floor)
    }
}
