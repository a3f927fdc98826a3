//! How native functions begin, call each other and end.
//!
//! A procedure takes its arguments, then `rval` if it may use it, then the base of its frame. It
//! gives `rval` if it may have changed it, then a flag that says whether the run has stopped.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I32;
use cranelift_codegen::ir::{AbiParam, Block, InstBuilder, Signature, Value};
use cranelift_codegen::isa::{CallConv, TargetIsa};
use enkel_bytecode::Address;

use super::Emitter;
use crate::jit::graph::{RVAL, SiteId, Var};
use crate::jit::native;
use crate::jit::summaries::{Effects, Summaries};

pub(in crate::jit) fn region_signature(isa: &dyn TargetIsa) -> Signature {
    let params = vec![AbiParam::new(isa.pointer_type()), AbiParam::new(I32)];
    Signature { params, returns: vec![AbiParam::new(I32)], call_conv: isa.default_call_conv() }
}

pub(in crate::jit) fn procedure_signature(summaries: &Summaries, entry: Address) -> Signature {
    let effects = summaries.effects(entry);
    let passed = parameters(summaries.whole.parameters(entry), effects).count();
    let params = vec![AbiParam::new(I32); passed + 1];
    let returns = vec![AbiParam::new(I32); 1 + usize::from(effects.writes.contains(RVAL))];
    // Of Cranelift's conventions, this one passes the most in registers.
    Signature { params, returns, call_conv: CallConv::Tail }
}

fn parameters(arguments: u32, effects: Effects) -> impl Iterator<Item = Var> {
    (0..arguments).map(Var::Argument).chain(effects.uses.contains(RVAL).then_some(RVAL))
}

impl Emitter<'_> {
    pub(super) fn prologue(&mut self, entry: Block) {
        let function = self.function;
        let incoming = self.builder.block_params(entry).to_vec();
        let (passed, base) = (&incoming[..incoming.len() - 1], incoming[incoming.len() - 1]);
        self.set(Var::Base(0), base);
        if function.graph.is_region {
            self.frame = Some(passed[0]);
            (0..function.arguments).for_each(|index| self.fetch(Var::Argument(index)));
        } else {
            self.interpret_if_full(passed, base);
            let parameters = parameters(function.arguments, function.effects);
            parameters.zip(passed).for_each(|(var, &value)| self.set(var, value));
        }
        self.fetch_start_of_arrays();
        self.fetch_steps_left();
    }

    /// Leaves this call of the procedure to the interpreter, if either stack is nearly full.
    fn interpret_if_full(&mut self, passed: &[Value], base: Value) {
        let (has_room, full) = (self.has_room(base), self.builder.create_block());
        let go_to_full = |emitter: &mut Self| _ = emitter.builder.ins().jump(full, &[]);
        self.unless(has_room, go_to_full);
        if !self.function.callees.is_empty() {
            let top = self.builder.ins().get_stack_pointer(self.pointer);
            let limit = self.address(self.function.environment.stack_limit);
            let is_above = self.builder.ins().icmp(IntCC::UnsignedGreaterThan, top, limit);
            self.unless(is_above, go_to_full);
        }
        let usual = self.builder.create_block();
        self.builder.ins().jump(usual, &[]);
        self.begin(full, true);
        let results = self.interpret(self.function.entry, passed, base);
        self.builder.ins().return_(&results);
        self.begin(usual, false);
    }

    /// Has the interpreter carry out a call. Gives what the native procedure would.
    fn interpret(&mut self, callee: Address, passed: &[Value], base: Value) -> Vec<Value> {
        let summaries = self.function.summaries;
        let effects = summaries.effects(callee);
        for (var, &value) in parameters(summaries.whole.parameters(callee), effects).zip(passed) {
            self.store(var, value);
        }
        let callee = self.constant(callee.cast_signed());
        let has_stopped = self.call_rust(native::interpret as *const (), &[callee, base], 1)[0];
        let rval = effects.writes.contains(RVAL).then(|| self.load(RVAL));
        rval.into_iter().chain([has_stopped]).collect()
    }

    pub(super) fn call(&mut self, callee: Address, site: SiteId) {
        let function = self.function;
        let effects = function.summaries.effects(callee);
        self.write_back_steps_left();

        let arguments = parameters(function.summaries.whole.parameters(callee), effects);
        // Around a call, a region's `rval` is in memory, like every global that the callee uses.
        let is_in_memory = |var| function.graph.has_home_in_memory(var);
        let mut arguments: Vec<Value> = arguments
            .map(|var| if is_in_memory(var) { self.load(var) } else { self.get(var) })
            .collect();
        let base = self.callee_base(site);
        let results = if self.is_cold {
            self.interpret(callee, &arguments, base)
        } else {
            arguments.push(base);
            let call = self.builder.ins().call(function.callees[&callee], &arguments);
            self.builder.inst_results(call).to_vec()
        };
        self.fetch_steps_left();
        let goes_on = self.builder.ins().icmp_imm_u(IntCC::Equal, results[results.len() - 1], 0);
        self.require(goes_on, site, None);

        match effects.writes.contains(RVAL) {
            true if is_in_memory(RVAL) => self.store(RVAL, results[0]),
            true => self.set(RVAL, results[0]),
            false => {}
        }
    }

    pub(super) fn ret(&mut self) {
        self.write_back_steps_left();
        let writes_rval = self.function.effects.writes.contains(RVAL);
        let mut results = Vec::from_iter(writes_rval.then(|| self.get(RVAL)));
        results.push(self.constant(0));
        self.builder.ins().return_(&results);
    }

    /// Ends a region.
    pub(super) fn leave(&mut self, address: Address) {
        self.write_back_steps_left();
        let address = self.constant(address.cast_signed());
        self.builder.ins().return_(&[address]);
    }

    /// Calls one of the Rust functions in [`native`](crate::jit::native), which all take the link.
    pub(super) fn call_rust(
        &mut self,
        function: *const (),
        arguments: &[Value],
        results: usize,
    ) -> Vec<Value> {
        let mut params = vec![AbiParam::new(I32); 1 + arguments.len()];
        params[0] = AbiParam::new(self.pointer);
        let returns = vec![AbiParam::new(I32); results];
        let signature = Signature { params, returns, call_conv: self.c_convention };
        let signature = self.builder.import_signature(signature);
        let callee = self.address(function.expose_provenance());
        let arguments = [&[self.address(self.function.environment.link)], arguments].concat();
        let call = self.builder.ins().call_indirect(signature, callee, &arguments);
        self.builder.inst_results(call).to_vec()
    }
}
