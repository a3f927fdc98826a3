//! The code for an if-converted `if`: both sides are worked out speculatively, changing nothing,
//! and `select` picks the results of the right one.
//!
//! A side that would fault may be the wrong one. The speculation is then abandoned for ordinary
//! branching code, so faults stay exact.

use std::collections::BTreeMap;

use cranelift_codegen::ir::{Block, InstBuilder, Value};

use super::Emitter;
use crate::jit::graph::{Step, Var};

/// What one side would do.
#[derive(Default)]
pub(super) struct Speculation {
    pub assigned: BTreeMap<Var, Value>,
    /// An array address and its new value.
    pub stored: Option<(Value, Value)>,
    /// The ordinary code, once something needs it.
    fallback: Option<Block>,
}

impl Emitter<'_> {
    pub(super) fn select(&mut self, arms: &[Vec<Step>; 2]) {
        let condition = self.pop();
        let checked = self.checked.clone();
        let yes = self.speculate(&arms[0], None);
        let no = self.speculate(&arms[1], yes.fallback);

        let mut chosen = BTreeMap::new();
        for &var in yes.assigned.keys().chain(no.assigned.keys()) {
            let [yes, no] = [&yes, &no]
                .map(|side| side.assigned.get(&var).copied().unwrap_or_else(|| self.get(var)));
            chosen.insert(var, self.builder.ins().select(condition, yes, no));
        }
        chosen.into_iter().for_each(|(var, value)| self.set(var, value));
        if let Some((yes, no)) = yes.stored.zip(no.stored) {
            let address = self.builder.ins().select(condition, yes.0, no.0);
            let value = self.builder.ins().select(condition, yes.1, no.1);
            self.store_element(address, value);
        }
        if let Some(fallback) = no.fallback {
            self.checked = checked;
            self.branch_instead(fallback, condition, arms);
        }
    }

    fn speculate(&mut self, steps: &[Step], fallback: Option<Block>) -> Speculation {
        self.speculation = Some(Speculation { fallback, ..Speculation::default() });
        self.steps(steps);
        self.speculation.take().unwrap_or_default()
    }

    pub(super) fn abandon_speculation(&mut self) {
        if let Some(speculation) = &mut self.speculation {
            let fallback = *speculation.fallback.get_or_insert_with(|| self.builder.create_block());
            self.builder.ins().jump(fallback, &[]);
        }
    }

    fn branch_instead(&mut self, fallback: Block, condition: Value, arms: &[Vec<Step>; 2]) {
        let [yes, no, done] = [(); 3].map(|()| self.builder.create_block());
        self.builder.ins().jump(done, &[]);
        self.begin(fallback, true);
        self.builder.ins().brif(condition, yes, &[], no, &[]);
        for (block, steps) in [yes, no].into_iter().zip(arms) {
            self.begin(block, true);
            let checked = self.checked.clone();
            self.steps(steps);
            self.checked = checked;
            self.builder.ins().jump(done, &[]);
        }
        self.begin(done, false);
    }
}
