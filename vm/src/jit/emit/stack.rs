//! Stack accounting: native code counts the cells that the interpreter would be using.
//!
//! One test at a function's entry covers all that is inlined in it. Close to the end of the stack
//! the interpreter takes over, so it alone decides where the stack overflows.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value};

use super::Emitter;
use super::variables::Area;
use crate::jit::graph::{FrameId, NO_TAIL_CALL, SiteId, Var};

impl Emitter<'_> {
    /// The base of the frame that the call at a site opens.
    pub(super) fn callee_base(&mut self, id: SiteId) -> Value {
        let sites = self.function.sites;
        let (mut site, mut distance) = (sites[id as usize], sites[id as usize].cells());
        while let Some(caller) = site.caller.filter(|_| !site.frame_repeats) {
            site = sites[caller as usize];
            distance = distance.wrapping_add(site.cells());
        }
        let base = self.get(Var::Base(site.frame));
        self.builder.ins().iadd_imm_u(base, i64::from(distance))
    }

    /// Whether the stack holds this function and all that is inlined in it, from `base` up.
    pub(super) fn has_room(&mut self, base: Value) -> Value {
        let function = self.function;
        let limit = function.environment.cell_count.saturating_sub(function.graph.stack_cells);
        self.builder.ins().icmp_imm_u(IntCC::UnsignedLessThan, base, limit as i64)
    }

    /// Leaves the notes that [unwinding](crate::jit::unwind) needs, in the frames around a site
    /// that repeat. If the site is a tail call, those end with the frame that it `restarts`.
    pub(super) fn note_tail_calls(&mut self, id: SiteId, restarts: Option<FrameId>) {
        let sites = self.function.sites;
        let around = std::iter::successors(Some(id), |&id| sites[id as usize].caller);
        for site in around.map(|id| sites[id as usize]).filter(|site| site.frame_repeats) {
            if Some(site.frame) == restarts {
                return self.note(site.frame, id);
            }
            self.note(site.frame, NO_TAIL_CALL);
        }
    }

    fn note(&mut self, frame: FrameId, site: SiteId) {
        let base = self.get(Var::Base(frame));
        let index = self.builder.ins().uextend(self.pointer, base);
        let offset = self.builder.ins().ishl_imm_u(index, 2);
        let cells = self.address(self.function.environment.cells);
        let cell = self.builder.ins().iadd(cells, offset);
        let (flags, site) = (self.flags(Area::TailCalls), self.constant(site.cast_signed()));
        self.builder.ins().store(flags, site, cell, 0);
    }
}
