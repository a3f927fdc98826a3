//! The enkel0 machine as the world sees it: a [`Machine`] that runs a [`Program`].

use std::sync::OnceLock;

use enkel_bytecode::{Address, Declarations, Program};
use enkel_source::{Source, Span};

use crate::debugging::{self, Saver};
use crate::interpreter::{Failure, Interpreter};
use crate::{Budget, Change, Checkpoint, DataFlow, Traps, Watch};
use crate::{Host, InstructionInfo, Limits, Machine, Pane, Stop, inspect};

/// What runs the program. Every choice gives the same output, ending and report.
///
/// Without the cargo feature `jit`, nothing is compiled.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Interprets, and compiles the loops and procedures that turn out to be worth it.
    #[default]
    Auto,
    /// Only interprets, with superinstructions.
    Interpreter,
    /// Compiles all that it can, however little it runs.
    Jit,
    /// Interprets one instruction at a time. This is the definition, and the slowest.
    Plain,
}

/// The enkel0 virtual machine.
pub struct Vm {
    interpreter: Interpreter,
    limits: Limits,
    engine: Engine,
    /// Whether a failure of the JIT itself is a panic.
    #[cfg_attr(not(feature = "jit"), expect(dead_code))]
    is_loud: bool,
    saver: Saver,
    /// Made when first asked for, since a plain run needs no names.
    declarations: OnceLock<Declarations>,
}

impl Vm {
    /// A machine that stands before the first instruction of `program`.
    pub fn new(program: Program, limits: Limits) -> Vm {
        let interpreter = Interpreter::new(program, limits);
        Vm {
            interpreter,
            limits,
            engine: Engine::Auto,
            is_loud: cfg!(debug_assertions),
            saver: Saver::default(),
            declarations: OnceLock::new(),
        }
    }

    /// Chooses the engine for [`run`](crate::run). Stepping always interprets.
    #[must_use]
    pub fn with_engine(self, engine: Engine) -> Vm {
        Vm { engine, ..self }
    }

    /// Makes a failure of the JIT itself a panic, as it is in a debug build. For tests.
    #[doc(hidden)]
    #[must_use]
    pub fn failing_loudly(self) -> Vm {
        Vm { is_loud: true, ..self }
    }

    /// Whether this build has the JIT.
    #[doc(hidden)]
    pub const HAS_JIT: bool = cfg!(feature = "jit");

    /// What the JIT makes of the whole program, as SSA or as native code: each line, with the
    /// address that it stands for where that is known. `None` if it would be interpreted.
    #[doc(hidden)]
    #[cfg_attr(not(feature = "jit"), expect(unused_variables))]
    pub fn compiled(&self, is_ssa: bool) -> Option<Vec<(Option<Address>, String)>> {
        #[cfg(feature = "jit")]
        return crate::jit::list(&self.interpreter, is_ssa, self.on_failure());
        #[cfg(not(feature = "jit"))]
        None
    }

    #[cfg(feature = "jit")]
    fn finish_with_jit(&mut self, host: &mut dyn Host, steps: Option<u64>) -> Result<(), Failure> {
        use crate::jit::{Policy, finish};
        let policy = if self.engine == Engine::Jit { Policy::AT_ONCE } else { Policy::WHEN_HOT };
        let on_failure = self.on_failure();
        finish(&mut self.interpreter, host, policy, on_failure, steps)
    }

    #[cfg(feature = "jit")]
    fn on_failure(&self) -> crate::jit::OnFailure {
        use crate::jit::OnFailure;
        if self.is_loud { OnFailure::Panic } else { OnFailure::Interpret }
    }

    fn declarations(&self) -> &Declarations {
        self.declarations.get_or_init(|| Declarations::new(self.interpreter.program.debug()))
    }

    fn stop(&self, result: Result<(), Failure>) -> Stop {
        let Interpreter { program, state, .. } = &self.interpreter;
        match result {
            Ok(()) if state.halted => Stop::Finished,
            Ok(()) => Stop::Paused,
            Err(Failure::Fault(fault)) => fault.describe(program, state, self.limits).into(),
            Err(Failure::Io(error)) => Stop::Io(error),
        }
    }
}

impl Machine for Vm {
    fn advance(&mut self, host: &mut dyn Host, steps: u64) -> Stop {
        let result = self.interpreter.run(host, steps);
        self.stop(result)
    }

    fn finish(&mut self, host: &mut dyn Host, max_steps: Option<u64>) -> Stop {
        let steps = max_steps.unwrap_or(u64::MAX);
        let result = match self.engine {
            Engine::Plain => self.interpreter.run_plain(host, steps),
            #[cfg(feature = "jit")]
            Engine::Auto | Engine::Jit => self.finish_with_jit(host, max_steps),
            _ => self.interpreter.run(host, steps),
        };
        self.stop(result)
    }

    fn steps(&self) -> u64 {
        self.interpreter.state.steps
    }

    fn address(&self) -> usize {
        self.interpreter.state.pc as usize
    }

    fn call_depth(&self) -> usize {
        self.interpreter.state.registers.depth
    }

    fn callers(&self) -> Box<dyn Iterator<Item = usize> + '_> {
        Box::new(self.interpreter.state.frames().skip(1).map(|frame| frame.address as usize))
    }

    fn source(&self) -> Option<&Source> {
        self.interpreter.program.debug().sources.first()
    }

    fn addresses(&self) -> Vec<usize> {
        self.interpreter.program.instructions().map(|(address, _)| address as usize).collect()
    }

    fn instruction(&self, address: usize) -> Option<InstructionInfo> {
        inspect::instruction(
            &self.interpreter.program,
            self.declarations(),
            Address::try_from(address).ok()?,
        )
    }

    fn stack(&self, most: usize) -> Vec<String> {
        let state = &self.interpreter.state;
        let operands = &state.cells[state.registers.fp..state.registers.sp];
        operands[operands.len().saturating_sub(most)..].iter().map(i32::to_string).collect()
    }

    fn panes(&self, most: usize) -> Vec<Pane> {
        inspect::panes(&self.interpreter.program, &self.interpreter.state, most)
    }

    fn value(&self, name: &str) -> Option<String> {
        inspect::value(&self.interpreter.program, &self.interpreter.state, name)
    }

    fn checkpoint(&mut self, budget: &Budget) -> Option<Checkpoint> {
        let Interpreter { program, state, .. } = &mut self.interpreter;
        self.saver.save(state, program.memory(), budget)
    }

    fn restore(&mut self, checkpoint: &Checkpoint) {
        self.saver.restore(&mut self.interpreter.state, checkpoint);
    }

    fn watch(&self, name: &str) -> Option<Watch> {
        debugging::watch(&self.interpreter.program, &self.interpreter.state, name)
    }

    fn advance_until(
        &mut self,
        host: &mut dyn Host,
        steps: u64,
        traps: Traps,
    ) -> (Stop, Option<Change>) {
        match debugging::advance_until(&mut self.interpreter, host, steps, traps) {
            Ok(change) => (self.stop(Ok(())), change),
            Err(failure) => (self.stop(Err(failure)), None),
        }
    }

    fn place(&self, address: usize) -> Option<(Source, Span)> {
        let debug = self.interpreter.program.debug();
        debug
            .place_of(Address::try_from(address).ok()?)
            .map(|(source, span)| (source.clone(), span))
    }

    fn jump_target(&self, address: usize) -> Option<usize> {
        let instruction = self.interpreter.program.instruction(Address::try_from(address).ok()?)?;
        instruction.opcode.is_jump().then_some(instruction.operand as usize)
    }

    fn operand_name(&self, address: usize) -> Option<&str> {
        inspect::operand_name(
            &self.interpreter.program,
            self.declarations(),
            Address::try_from(address).ok()?,
        )
    }

    fn address_of(&self, name: &str) -> Option<usize> {
        inspect::entry(&self.interpreter.program, self.declarations(), name).map(|at| at as usize)
    }

    fn data_flow(&self) -> Option<&dyn DataFlow> {
        Some(&self.interpreter)
    }

    fn is_prologue(&self, address: usize) -> bool {
        Address::try_from(address).is_ok_and(|at| {
            inspect::is_prologue(&self.interpreter.program, self.declarations(), at)
        })
    }
}
