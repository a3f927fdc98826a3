//! The enkel0 machine as the world sees it: a [`Program`] goes in, a [`Machine`] comes out.

use std::sync::OnceLock;

use enkel_bytecode::{Address, Declarations, Program};
use enkel_source::{Source, Span};

use crate::debugging::{self, Saver};
use crate::interpreter::{Failure, Interpreter};
use crate::{Budget, Change, Checkpoint, Traps, Watch};
use crate::{Host, InstructionInfo, Limits, Machine, Pane, Stop, inspect};

/// What runs the program. Every choice gives the same output, ending and faulting line.
///
/// Without the cargo feature `jit`, every choice is the interpreter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Interprets, and compiles the loops and procedures that turn out to be worth it.
    #[default]
    Auto,
    /// Only interprets.
    Interpreter,
    /// Compiles all that it can, however little it runs.
    Jit,
}

/// The enkel0 virtual machine.
pub struct Vm {
    interpreter: Interpreter,
    limits: Limits,
    #[cfg_attr(not(feature = "jit"), expect(dead_code))]
    engine: Engine,
    native: NativeCalls,
    saver: Saver,
    /// Made when first asked for, since a plain run needs no names.
    declarations: OnceLock<Declarations>,
}

/// The calls that were open in native code when the run ended there.
#[derive(Default)]
pub(crate) struct NativeCalls {
    /// The address of each `CALL`, innermost first.
    pub callers: Vec<Address>,
    /// The tail calls that had become jumps, and so are not among `callers`.
    pub folded: u64,
}

impl Vm {
    /// A machine that stands before the first instruction of `program`.
    pub fn new(program: Program, limits: Limits) -> Vm {
        let interpreter = Interpreter::new(program, limits);
        Vm {
            interpreter,
            limits,
            engine: Engine::Auto,
            native: NativeCalls::default(),
            saver: Saver::default(),
            declarations: OnceLock::new(),
        }
    }

    /// Chooses the engine for [`run`](crate::run). Stepping always interprets.
    #[must_use]
    pub fn with_engine(self, engine: Engine) -> Vm {
        Vm { engine, ..self }
    }

    fn declarations(&self) -> &Declarations {
        self.declarations.get_or_init(|| Declarations::new(self.interpreter.program.debug()))
    }

    fn stop(&self, result: Result<(), Failure>) -> Stop {
        let Interpreter { program, state, .. } = &self.interpreter;
        match result {
            Ok(()) if state.halted => Stop::Finished,
            Ok(()) => Stop::Paused,
            Err(Failure::Fault(fault)) => {
                let report = fault.describe(program, state.pc, self.limits);
                Stop::from(match self.native.folded {
                    0 => report,
                    folded => report.with_note(format!(
                        "tail calls ran as jumps, so {folded} of them are folded out of the chain of \
                         calls; `--engine interpreter` shows them"
                    )),
                })
            }
            Err(Failure::Io(error)) => Stop::Io(error),
        }
    }
}

impl Machine for Vm {
    fn advance(&mut self, host: &mut dyn Host, steps: u64) -> Stop {
        let result = self.interpreter.run(host, steps);
        self.stop(result)
    }

    #[cfg(feature = "jit")]
    fn finish(&mut self, host: &mut dyn Host, max_steps: Option<u64>) -> Stop {
        use crate::jit::{Policy, finish};
        let policy = match self.engine {
            Engine::Auto => Policy::WHEN_HOT,
            Engine::Jit => Policy::AT_ONCE,
            Engine::Interpreter => return self.advance(host, max_steps.unwrap_or(u64::MAX)),
        };
        let result = finish(&mut self.interpreter, host, policy, max_steps, &mut self.native);
        self.stop(result)
    }

    fn steps(&self) -> u64 {
        self.interpreter.state.steps
    }

    fn address(&self) -> usize {
        self.interpreter.state.pc as usize
    }

    fn call_depth(&self) -> usize {
        self.native.callers.len() + self.interpreter.state.registers.depth
    }

    fn callers(&self) -> Box<dyn Iterator<Item = usize> + '_> {
        let interpreted = self.interpreter.state.frames().skip(1).map(|frame| frame.address);
        Box::new(self.native.callers.iter().copied().chain(interpreted).map(|call| call as usize))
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

    fn is_prologue(&self, address: usize) -> bool {
        Address::try_from(address).is_ok_and(|at| {
            inspect::is_prologue(&self.interpreter.program, self.declarations(), at)
        })
    }
}
