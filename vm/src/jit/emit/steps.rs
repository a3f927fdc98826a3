//! The code for each [`Step`].

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{InstBuilder, SourceLoc, Value};
use enkel_bytecode::{Instruction, Opcode};

use super::Emitter;
use crate::jit::graph::{SiteId, Step, Var};
use crate::jit::native::{self, READ_FAILED};

impl Emitter<'_> {
    pub(super) fn steps(&mut self, steps: &[Step]) {
        for &step in steps {
            let result = self.step(step);
            self.stack.extend(result);
        }
    }

    /// Gives the value that the step pushes, if any.
    fn step(&mut self, step: Step) -> Option<Value> {
        match step {
            Step::Push(number) => return Some(self.constant(number)),
            Step::Get(var) => return Some(self.get(var)),
            Step::Do(instruction, site) => return self.instruction(instruction, site),
            Step::Unchecked(opcode @ (Opcode::Rload | Opcode::Rstore), _) => {
                let address = self.pop();
                return self.access(opcode, address, None);
            }
            Step::Unchecked(opcode, _) => {
                let (divisor, dividend) = (self.pop(), self.pop());
                return Some(self.divide_without_signs(opcode, dividend, divisor));
            }
            Step::ByReciprocal(opcode, site) => {
                let (divisor, dividend) = (self.pop(), self.pop());
                return Some(self.divide_by_reciprocal(opcode, dividend, divisor, site));
            }
            Step::Select => {
                let (no, yes, condition) = (self.pop(), self.pop(), self.pop());
                return Some(self.builder.ins().select(condition, yes, no));
            }
            Step::Clamp(length, site) => {
                let (is_meant, index) = (self.pop(), self.pop());
                return Some(self.clamp(index, length, is_meant, site));
            }
            Step::Vector { index, .. } => {
                self.vector_loop(&self.function.graph.vector_loops[index as usize]);
            }
            Step::Set(var) => {
                let value = self.pop();
                self.set(var, value);
            }
            Step::Drop => _ = self.pop(),
            Step::Fetch(var) => self.fetch(var),
            Step::WriteBack(var) => {
                let value = self.get(var);
                self.store(var, value);
            }
            Step::HasRoom(site) => {
                let base = self.callee_base(site);
                return Some(self.has_room(base));
            }
            Step::Open(frame, site) => {
                let base = self.callee_base(site);
                self.set(Var::Base(frame), base);
            }
            Step::Repeat(frame, site) => self.note_tail_calls(site, Some(frame)),
            Step::Pay(steps, site) => self.pay(steps, site),
            Step::Line(address) => self.builder.set_srcloc(SourceLoc::new(address)),
        }
        None
    }

    fn instruction(
        &mut self,
        Instruction { opcode, operand }: Instruction,
        site: SiteId,
    ) -> Option<Value> {
        if opcode == Opcode::Getc {
            let byte = self.call_rust(native::read_byte as *const (), &[], 1)[0];
            let has_read =
                self.builder.ins().icmp_imm_s(IntCC::NotEqual, byte, i64::from(READ_FAILED));
            self.require(has_read, site, None);
            return Some(byte);
        }
        let top = self.pop();
        match opcode {
            Opcode::Rload | Opcode::Rstore => self.access(opcode, top, Some(site)),
            Opcode::Check => {
                self.require_below(top, operand.max(0).cast_unsigned(), site, Some(top));
                Some(top)
            }
            Opcode::Emit | Opcode::Print | Opcode::Prnt => {
                let failed = self.call_rust(native::writer(opcode) as *const (), &[top], 1)[0];
                self.require_below(failed, 1, site, None);
                None
            }
            Opcode::Umin => {
                let zero = self.constant(0);
                Some(self.combine(Opcode::Sub, zero, top, site))
            }
            _ => {
                let under = self.pop();
                Some(self.combine(opcode, under, top, site))
            }
        }
    }

    /// Taken as unsigned, a negative value is huge, so one comparison checks both ends.
    fn require_below(&mut self, value: Value, limit: u32, site: SiteId, blamed: Option<Value>) {
        if self.known(value).is_none_or(|known| known.cast_unsigned() >= limit) {
            let fits =
                self.builder.ins().icmp_imm_u(IntCC::UnsignedLessThan, value, i64::from(limit));
            self.require(fits, site, blamed);
        }
    }

    fn pay(&mut self, steps: u32, site: SiteId) {
        let before = self.builder.use_var(self.steps_left);
        let price = self.builder.ins().iconst(I64, i64::from(steps));
        let after = self.builder.ins().isub(before, price);
        self.builder.def_var(self.steps_left, after);
        let is_paid = self.builder.ins().icmp_imm_s(IntCC::SignedGreaterThanOrEqual, after, 0);
        let left = self.builder.ins().ireduce(I32, before);
        self.require(is_paid, site, Some(left));
    }
}
