//! The code for the instructions that combine two values.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I32;
use cranelift_codegen::ir::{InstBuilder, InstructionData, Value};
use enkel_bytecode::Opcode;

use super::Emitter;
use crate::jit::graph::SiteId;

/// For a comparison.
pub(super) fn condition_code(comparison: Opcode) -> IntCC {
    match comparison {
        Opcode::Eq => IntCC::Equal,
        Opcode::Neq => IntCC::NotEqual,
        Opcode::Lt => IntCC::SignedLessThan,
        Opcode::Lq => IntCC::SignedLessThanOrEqual,
        Opcode::Gt => IntCC::SignedGreaterThan,
        _ => IntCC::SignedGreaterThanOrEqual,
    }
}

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
            // An addition can leave its operand as it is, which on x86-64 a subtraction cannot.
            Opcode::Sub if let Some(b) = self.known(b) => {
                let negated = self.constant(b.wrapping_neg());
                return self.builder.ins().iadd(a, negated);
            }
            Opcode::Sub => return self.builder.ins().isub(a, b),
            Opcode::Mul => return self.builder.ins().imul(a, b),
            Opcode::And => return self.builder.ins().band(a, b),
            Opcode::Or => return self.builder.ins().bor(a, b),
            Opcode::Xor => return self.builder.ins().bxor(a, b),
            Opcode::Div | Opcode::Mod => return self.divide(opcode, a, b, site),
            _ => condition_code(opcode),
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
}
