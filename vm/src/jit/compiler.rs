//! The JIT's pipeline, which makes machine code of a region and the procedures that it calls.

use cranelift_codegen::Context;
use cranelift_codegen::ir::Signature;
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::FunctionBuilderContext;
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{FuncId, Module, ModuleReloc, default_libcall_names};
use enkel_bytecode::Address;

use super::HashMap;
use super::alignment::{self, CACHE_LINE};
use super::branch_profile::BranchProfile;
use super::containment::OnFailure;
use super::emit::{self, Environment, Function};
use super::graph::{Exit, Site, Var};
use super::inline::Inliner;
use super::listing::Listing;
use super::native::{Entry, Native, NativeStack, Trail};
use super::passes::optimise;
use super::routine::{Region, Routine};
use super::summaries::{Reach, Summaries};
use super::whole_program::WholeProgram;
use crate::Host;
use crate::interpreter::Interpreter;
use crate::state::{Cell, State};

/// When compiled code may be entered.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Entries {
    /// Once, before the interpreter takes another step. The code can so rely on the present values
    /// of variables.
    OnlyNow,
    Any,
}

/// Machine code that is not yet in executable memory.
struct Compiled {
    id: FuncId,
    bytes: Vec<u8>,
    alignment: u32,
    /// Where in a cache line it should begin.
    offset: u32,
    calls: Vec<ModuleReloc>,
    stack_cells: usize,
}

pub(super) struct Compiler<'a> {
    pub summaries: Summaries<'a>,
    pub profile: BranchProfile,
    /// If this is `Some`, each new function is added to it as text.
    pub listing: Option<Listing>,
    native: Native,
    environment: Environment,
    sites: Vec<Site>,
    /// The procedures that some native code calls.
    functions: HashMap<Address, FuncId>,
    /// Those of them that the latest region has added.
    declared: Vec<Address>,
    /// Set if code could not be installed. Later code could call it, so there is no more.
    is_broken: bool,
    /// Kept for their allocations.
    context: Context,
    builder_context: FunctionBuilderContext,
}

impl<'a> Compiler<'a> {
    /// `None` on a computer that Cranelift has no code generator for.
    pub fn new(
        interpreter: &Interpreter,
        whole: &'a WholeProgram,
        stack: NativeStack,
        counting: bool,
    ) -> Option<Compiler<'a>> {
        // `JITBuilder` would panic.
        cranelift_native::builder().ok()?;
        let flags = [
            ("opt_level", "speed"),
            ("enable_verifier", if cfg!(debug_assertions) { "true" } else { "false" }),
            ("machine_code_cfg_info", "true"),
            ("unwind_info", "false"),
        ];
        let builder = JITBuilder::with_flags(&flags, default_libcall_names()).ok()?;
        let native = Native::new(JITModule::new(builder));
        let environment = Environment::new(interpreter, &native.link, stack, counting);
        Some(Compiler {
            summaries: Summaries::new(whole),
            profile: BranchProfile::default(),
            listing: None,
            native,
            environment,
            sites: Vec::new(),
            functions: HashMap::default(),
            declared: Vec::new(),
            is_broken: false,
            context: Context::new(),
            builder_context: FunctionBuilderContext::new(),
        })
    }

    pub fn sites(&self) -> &[Site] {
        &self.sites
    }

    /// Runs a region. Gives a trail if the run has stopped within it.
    pub fn enter(
        &self,
        entry: Entry,
        interpreter: &mut Interpreter,
        host: &mut dyn Host,
        end: u64,
    ) -> Option<Trail> {
        self.native.enter(entry, interpreter, host, end)
    }

    /// `None` if the region, or something that it may call, has to stay with the interpreter.
    pub fn compile(
        &mut self,
        interpreter: &Interpreter,
        region: Region,
        entries: Entries,
        on_failure: OnFailure,
    ) -> Option<Entry> {
        if self.is_broken {
            return None;
        }
        // Nothing is installed until all is compiled, so a failure spoils no other region.
        self.declared.clear();
        let Some(compiled) = on_failure.contain(|| self.define_all(interpreter, region, entries))
        else {
            self.declared.iter().for_each(|procedure| _ = self.functions.remove(procedure));
            self.summaries = Summaries::new(self.summaries.whole);
            (self.context, self.builder_context) = (Context::new(), FunctionBuilderContext::new());
            return None;
        };
        let compiled = compiled?;
        // A system may refuse executable memory, so this can fail without a bug.
        let entry = on_failure.contain(|| self.install(&compiled)).flatten();
        self.is_broken = entry.is_none();
        entry
    }

    /// The region, and then the procedures that are new.
    fn define_all(
        &mut self,
        interpreter: &Interpreter,
        region: Region,
        entries: Entries,
    ) -> Option<Vec<Compiled>> {
        let program = &interpreter.program;
        let routine = Routine::of_region(program, &self.summaries.whole.graph, region)?;
        let Reach::Procedures(new) = self.summaries.reach(program, &routine, usize::MAX) else {
            return None;
        };
        self.summaries.admit(program, &new);

        let signature = emit::region_signature(self.native.module().isa());
        let id = self.new_function(&signature);
        let mut compiled = vec![self.define(interpreter, id, &routine, None, entries)];
        while let Some(&entry) = self.declared.get(compiled.len() - 1) {
            let (id, routine) = (self.functions[&entry], self.summaries.routine(entry).clone());
            compiled.push(self.define(interpreter, id, &routine, Some(entry), Entries::Any));
        }
        Some(compiled)
    }

    fn define(
        &mut self,
        interpreter: &Interpreter,
        id: FuncId,
        routine: &Routine,
        procedure: Option<Address>,
        entries: Entries,
    ) -> Compiled {
        #[cfg(test)]
        super::tests::fail_if_sabotaged(routine.entry);
        let counting = self.environment.counting;
        let shows_ssa = self.listing.as_ref().is_some_and(|listing| listing.is_ssa);
        let mut graph =
            Inliner::new(interpreter, &self.summaries, &self.profile, &mut self.sites, counting)
                .marking_lines(shows_ssa)
                .build(routine, procedure);
        let state = &interpreter.state;
        let on_entry = |var| value(state, var).filter(|_| entries == Entries::OnlyNow);
        let promoted = optimise(&mut graph, &self.summaries, on_entry);

        self.context.clear();
        self.context.func.signature =
            self.native.module().declarations().get_function_decl(id).signature.clone();
        let mut callees = HashMap::default();
        for node in graph.order() {
            if let Exit::Call { callee, .. } = graph.nodes[node].exit
                && !graph.nodes[node].is_cold
                && !callees.contains_key(&callee)
            {
                let id = self.declare(callee);
                callees.insert(
                    callee,
                    self.native.module().declare_func_in_func(id, &mut self.context.func),
                );
            }
        }
        let function = Function {
            graph: &graph,
            entry: routine.entry,
            arguments: self.arguments(interpreter, routine, procedure),
            effects: self.summaries.effects_of(&interpreter.program, routine),
            promoted: &promoted,
            callees: &callees,
            sites: &self.sites,
            summaries: &self.summaries,
            environment: self.environment,
            marks_lines: shows_ssa,
        };
        let variables = function.emit(
            &mut self.context.func,
            &mut self.builder_context,
            self.native.module().isa(),
        );
        if let Some(listing) = self.listing.as_mut().filter(|_| shows_ssa) {
            listing.add_ssa(&interpreter.program, &graph, &self.context.func, &variables);
        }
        self.context.set_disasm(self.listing.is_some() && !shows_ssa);
        let module = self.native.module();
        self.context
            .compile(module.isa(), &mut Default::default())
            .expect("Cranelift takes our code");
        let code = self.context.compiled_code().expect("it has just been compiled");
        if let Some(listing) = self.listing.as_mut().filter(|_| !shows_ssa) {
            listing.add_native(&interpreter.program, routine.entry, code);
        }
        let call = |call| ModuleReloc::from_mach_reloc(call, &self.context.func, id);
        Compiled {
            id,
            bytes: code.code_buffer().to_vec(),
            alignment: code.buffer.alignment,
            offset: alignment::best_offset(code),
            stack_cells: graph.stack_cells,
            calls: code.buffer.relocs().iter().map(call).collect(),
        }
    }

    /// Puts the functions in executable memory, and gives the first.
    fn install(&mut self, functions: &[Compiled]) -> Option<Entry> {
        for Compiled { id, bytes, alignment, offset, calls, .. } in functions {
            // Each function is laid right behind the last, so one that never runs makes a gap.
            let filler = self.new_function(&Signature::new(CallConv::Tail));
            let gap = vec![0; (CACHE_LINE + offset) as usize];
            let module = self.native.module();
            module.define_function_bytes(filler, CACHE_LINE.into(), &gap, &[]).ok()?;
            module.define_function_bytes(*id, (*alignment).into(), bytes, calls).ok()?;
        }
        self.native.module().finalize_definitions().ok()?;
        let &Compiled { id, stack_cells, .. } = functions.first()?;
        Some(Entry { code: self.native.module().get_finalized_function(id), stack_cells })
    }

    /// How many arguments are under way when `routine` is entered.
    fn arguments(
        &self,
        interpreter: &Interpreter,
        routine: &Routine,
        procedure: Option<Address>,
    ) -> u32 {
        let first = interpreter.program.instruction(routine.entry);
        let call = first.filter(|first| first.opcode == enkel_bytecode::Opcode::Call);
        let callee = procedure.or(call.map(|call| call.operand.cast_unsigned()));
        callee.map_or(0, |callee| self.summaries.whole.parameters(callee))
    }

    fn declare(&mut self, procedure: Address) -> FuncId {
        if !self.functions.contains_key(&procedure) {
            let id = self.new_function(&emit::procedure_signature(&self.summaries, procedure));
            self.functions.insert(procedure, id);
            self.declared.push(procedure);
        }
        self.functions[&procedure]
    }

    fn new_function(&mut self, signature: &Signature) -> FuncId {
        let module = self.native.module();
        module.declare_anonymous_function(signature).expect("it has no name that could clash")
    }
}

/// The present value of a region's variable, if the interpreter has it.
fn value(state: &State, var: Var) -> Option<i32> {
    let cell = match var {
        Var::Local(0, slot) => Cell::local(slot.cast_signed()),
        Var::Global(global) => Cell(global.cast_signed()),
        _ => return None,
    };
    state.cells.get(cell.index(state.registers.fp)).copied()
}
