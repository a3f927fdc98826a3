//! What `enkel-vm` has released.

use std::any::Any;
use std::fmt::Debug;
use std::io;
use std::io::{Read, Write};
use std::time::Duration;

use enkel_bytecode::Program;
use enkel_source::{Diagnostic, Source, Span};
use enkel_vm::{
    Budget, Change, Checkpoint, Console, Engine, Host, InstructionInfo, Limits, Machine, Outcome,
    Pane, Profile, Row, Stop, Translated, Traps, Vm, Watch, chain_of_calls, locate,
    nearest_own_span, own_span, run, run_observed,
};

fn _budget() {
    implements!(Budget: Debug + Send + Sync);
    let _: fn(usize) -> Budget = Budget::new;
    let _: fn(&Budget) -> usize = Budget::left;
}

fn _change() {
    implements!(Change: Clone + Debug + Eq + Send + Sync);
    let _: fn(Change) -> usize = |it| it.address;
    let _: fn(Change) -> String = |it| it.name;
    let _: fn(Change) -> Option<String> = |it| it.old;
    let _: fn(Change) -> Option<String> = |it| it.new;
}

fn _checkpoint() {
    fn _new<T: Any>(budget: &Budget, bytes: usize, copy: impl FnOnce() -> T) -> Option<Checkpoint> {
        Checkpoint::new(budget, bytes, copy)
    }
    fn _state<T: Any>(it: &Checkpoint) -> &T {
        Checkpoint::state(it)
    }
    let _: fn(&Checkpoint) -> usize = Checkpoint::effort;
}

fn _console() {
    implements!(Console<'static>: Host);
    fn _new<'a>(input: impl Read + 'a, output: impl Write + 'a) -> Console<'a> {
        Console::new(input, output)
    }
    let _: fn(Console<'static>, bool) -> Console<'static> = Console::flushing_lines;
    fn _on_warning<'a>(it: Console<'a>, handle: impl FnMut(Diagnostic) + 'a) -> Console<'a> {
        Console::on_warning(it, handle)
    }
    fn _listing_native_code<'a>(it: Console<'a>, listing: impl Write + 'a) -> Console<'a> {
        Console::listing_native_code(it, listing)
    }
}

fn _engine() {
    implements!(Engine: Copy + Debug + Default + Eq + Send + Sync);
    let _ = |it: Engine| matches!(it, Engine::Auto | Engine::Interpreter | Engine::Jit);
}

fn _host() {
    struct Own;
    impl Host for Own {
        fn write(&mut self, _: &[u8]) -> io::Result<()> {
            unreachable!()
        }
        fn flush(&mut self) -> io::Result<()> {
            unreachable!()
        }
        fn read_byte(&mut self) -> io::Result<Option<u8>> {
            unreachable!()
        }
        fn read_line(&mut self, _: usize) -> io::Result<Vec<u8>> {
            unreachable!()
        }
        fn now(&mut self) -> Duration {
            unreachable!()
        }
        fn random(&mut self) -> f64 {
            unreachable!()
        }
        fn sleep(&mut self, _: Duration) -> io::Result<()> {
            unreachable!()
        }
        fn warn(&mut self, _: Diagnostic) {
            unreachable!()
        }
    }
    let _: &dyn Host = &Own;
    let _: fn(&mut Own) -> Option<&mut dyn Write> = Own::native_listing;
}

fn _instruction_info() {
    implements!(InstructionInfo: Clone + Debug + Eq + Send + Sync);
    let _ = |mnemonic: &'static str,
             text: String,
             description: String,
             place: Option<(Source, Span)>,
             procedure: Option<String>| InstructionInfo {
        mnemonic,
        text,
        description,
        place,
        procedure,
    };
}

fn _limits() {
    implements!(Limits: Copy + Debug + Default + Eq + Send + Sync);
    let _: fn(Limits) -> usize = |it| it.stack_cells;
    let _: fn(Limits) -> usize = |it| it.memory_bytes;
}

fn _machine() {
    struct Own;
    impl Machine for Own {
        fn advance(&mut self, _: &mut dyn Host, _: u64) -> Stop {
            unreachable!()
        }
        fn steps(&self) -> u64 {
            unreachable!()
        }
        fn address(&self) -> usize {
            unreachable!()
        }
        fn call_depth(&self) -> usize {
            unreachable!()
        }
        fn callers(&self) -> Box<dyn Iterator<Item = usize> + '_> {
            unreachable!()
        }
        fn source(&self) -> Option<&Source> {
            unreachable!()
        }
        fn addresses(&self) -> Vec<usize> {
            unreachable!()
        }
        fn instruction(&self, _: usize) -> Option<InstructionInfo> {
            unreachable!()
        }
        fn stack(&self, _: usize) -> Vec<String> {
            unreachable!()
        }
        fn panes(&self, _: usize) -> Vec<Pane> {
            unreachable!()
        }
        fn value(&self, _: &str) -> Option<String> {
            unreachable!()
        }
        fn checkpoint(&mut self, _: &Budget) -> Option<Checkpoint> {
            unreachable!()
        }
        fn restore(&mut self, _: &Checkpoint) {
            unreachable!()
        }
    }
    let _: &dyn Machine = &Own;
    let _: fn(&mut Own, &mut dyn Host, Option<u64>) -> Stop = Own::finish;
    let _: fn(&Own, &str) -> Option<Watch> = Own::watch;
    let _: fn(&mut Own, &mut dyn Host, u64, Traps<'_>) -> (Stop, Option<Change>) =
        Own::advance_until;
    let _: fn(&Own, usize) -> Option<(Source, Span)> = Own::place;
    let _: fn(&Own, usize) -> Option<usize> = Own::jump_target;
    let _: fn(&Own, usize) -> Option<&str> = Own::operand_name;
    let _: fn(&Own, usize) -> bool = Own::is_prologue;
}

fn _outcome() {
    implements!(Outcome: Debug + Send + Sync);
    let _ = |(Outcome::Finished
             | Outcome::Fault(..)
             | Outcome::OutOfSteps(..)
             | Outcome::Io(..)): Outcome| ();
    let _: fn(Box<Diagnostic>) -> Outcome = Outcome::Fault;
    let _: fn(Box<Diagnostic>) -> Outcome = Outcome::OutOfSteps;
    let _: fn(io::Error) -> Outcome = Outcome::Io;
}

fn _pane() {
    implements!(Pane: Clone + Debug + Eq + Send + Sync);
    let _ = |title: &'static str, is_stack: bool, rows: Vec<Row>, omitted: usize| Pane {
        title,
        is_stack,
        rows,
        omitted,
    };
}

fn _profile() {
    implements!(Profile: Clone + Debug + Send + Sync);
    let _: fn(&dyn Machine) -> Profile = Profile::new;
    let _: fn(&Profile, &dyn Machine) -> String = Profile::report;
}

fn _row() {
    implements!(Row: Clone + Debug + Eq + Send + Sync);
    let _ = |group: Option<String>, name: String, value: String| Row { group, name, value };
}

fn _stop() {
    implements!(Stop: Debug + From<Diagnostic> + From<io::Error> + Send + Sync);
    let _ = |(Stop::Paused | Stop::Finished | Stop::Fault(..) | Stop::Io(..)): Stop| ();
    let _: fn(Box<Diagnostic>) -> Stop = Stop::Fault;
    let _: fn(io::Error) -> Stop = Stop::Io;
}

fn _translated() {
    implements!(Translated: Machine);
    fn _new(
        guest: Box<dyn Machine>,
        source: Source,
        origins: impl IntoIterator<Item = (usize, Option<Span>)>,
    ) -> Translated {
        Translated::new(guest, source, origins)
    }
}

fn _traps() {
    implements!(Traps<'static>: Copy + Debug + Default + Send + Sync);
    let _: fn(Traps<'static>) -> &'static [bool] = |it| it.always;
    let _: fn(Traps<'static>) -> &'static [bool] = |it| it.if_shallow;
    let _: fn(Traps<'static>) -> usize = |it| it.depth_limit;
    let _: fn(Traps<'static>) -> &'static [Watch] = |it| it.watches;
}

fn _vm() {
    implements!(Vm: Machine + Send + Sync);
    let _: fn(Program, Limits) -> Vm = Vm::new;
    let _: fn(Vm, Engine) -> Vm = Vm::with_engine;
}

fn _watch() {
    implements!(Watch: Clone + Debug + Eq + Send + Sync);
    let _: fn(&Watch) -> &str = Watch::name;
}

fn _top_level() {
    let _: fn(&dyn Machine) -> String = chain_of_calls;
    let _: fn(&dyn Machine, Diagnostic) -> Diagnostic = locate;
    let _: fn(&dyn Machine, usize) -> Option<Span> = nearest_own_span;
    let _: fn(&dyn Machine, usize) -> Option<Span> = own_span;
    let _: fn(&mut dyn Machine, &mut dyn Host, Option<u64>) -> Outcome = run;
    let _: fn(
        &mut dyn Machine,
        &mut dyn Host,
        Option<u64>,
        Option<&mut dyn Write>,
        Option<&mut Profile>,
    ) -> Outcome = run_observed;
}

fn _plain_engine() {
    let _ = |it: Engine| matches!(it, Engine::Plain);
}
