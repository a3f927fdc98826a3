//! The paths on which native code stops. They are cold, so a check costs one branch not taken.

use cranelift_codegen::ir::types::I32;
use cranelift_codegen::ir::{Block, BlockArg, InstBuilder, Value};

use super::Emitter;
use crate::jit::graph::SiteId;
use crate::jit::native::{self, STOPPED};

impl Emitter<'_> {
    /// Goes on if `condition` holds, and otherwise stops at `site` and blames `value`.
    pub(super) fn require(&mut self, condition: Value, site: SiteId, value: Option<Value>) {
        self.unless(condition, |emitter| emitter.stop_at(site, value));
    }

    /// Goes on if `condition` holds. The code of `otherwise` has to end in a jump or a return.
    pub(super) fn unless(&mut self, condition: Value, otherwise: impl FnOnce(&mut Self)) {
        let (usual, cold) = (self.builder.create_block(), self.builder.create_block());
        self.builder.ins().brif(condition, usual, &[], cold, &[]);
        let was_cold = self.is_cold;
        self.begin(cold, true);
        otherwise(self);
        self.begin(usual, was_cold);
    }

    /// Gives `usual` if `condition` holds, and else what the cold code of `otherwise` works out.
    pub(super) fn or_else(
        &mut self,
        condition: Value,
        usual: Value,
        otherwise: impl FnOnce(&mut Self) -> Value,
    ) -> Value {
        let (done, cold) = (self.builder.create_block(), self.builder.create_block());
        let (result, was_cold) = (self.builder.append_block_param(done, I32), self.is_cold);
        self.builder.ins().brif(condition, done, &[usual.into()], cold, &[]);
        self.begin(cold, true);
        let unusual = otherwise(self);
        self.builder.ins().jump(done, &[unusual.into()]);
        self.begin(done, was_cold);
        result
    }

    /// Goes on in a block to which no further jump will lead.
    pub(super) fn begin(&mut self, block: Block, is_cold: bool) {
        if is_cold {
            self.builder.set_cold_block(block);
        }
        self.is_cold = is_cold;
        self.builder.seal_block(block);
        self.builder.switch_to_block(block);
    }

    pub(super) fn stop_at(&mut self, site: SiteId, value: Option<Value>) {
        self.note_tail_calls(site, None);
        self.write_back_steps_left();
        // With nothing to blame, any value will do. One that all stops share would be kept at hand.
        let site = self.constant(site.cast_signed());
        let arguments = [site, value.unwrap_or(site)].map(BlockArg::from);
        let stop = *self.stop.get_or_insert_with(|| self.builder.create_block());
        self.builder.ins().jump(stop, &arguments);
    }

    /// Emits the block that all stops share.
    pub(super) fn finish_stopping(&mut self) {
        let Some(stop) = self.stop else { return };
        let arguments = [I32; 2].map(|kind| self.builder.append_block_param(stop, kind));
        self.begin(stop, true);
        self.call_rust(native::leave_trail as *const (), &arguments, 0);
        self.return_stopped();
    }

    pub(super) fn return_stopped(&mut self) {
        let results = vec![self.constant(STOPPED); self.builder.func.signature.returns.len()];
        self.builder.ins().return_(&results);
    }
}
