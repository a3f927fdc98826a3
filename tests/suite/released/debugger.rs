//! What `enkel-debugger` has released.

use std::collections::BTreeSet;
use std::fmt::Debug;
use std::io;
use std::io::{BufRead, Write};
use std::time::Duration;

use enkel_debugger::{Debugger, Motion, Options, Screen, Status, Stride, Writer, run_batch};
use enkel_source::Diagnostic;
use enkel_vm::{Change, Host, Machine};

fn _debugger() {
    let _: fn(Box<dyn Machine>, Options) -> Debugger = Debugger::new;
    let _: fn(&mut Debugger, Motion) -> &Status = Debugger::perform;
    let _: fn(&mut Debugger, Motion) = Debugger::start;
    let _: fn(&mut Debugger, u64) -> &Status = Debugger::resume;
    let _: fn(&mut Debugger) = Debugger::interrupt;
    fn _replay(it: Debugger, run: impl FnOnce(&mut dyn Machine, &mut dyn Host, u64)) {
        Debugger::replay(it, run)
    }
    let _: fn(&Debugger) -> &Status = Debugger::status;
    let _: fn(&Debugger) -> &dyn Machine = Debugger::machine;
    let _: fn(&Debugger) -> u64 = Debugger::step;
    let _: fn(&Debugger) -> u64 = Debugger::furthest_step;
    let _: fn(&Debugger) -> Option<u64> = Debugger::last_step;
    let _: fn(&Debugger) -> Option<usize> = Debugger::line;
    let _: fn(&Debugger) -> usize = Debugger::checkpoint_bytes;
    let _: fn(&mut Debugger, &[u8]) = Debugger::give_input;
    let _: fn(&mut Debugger) = Debugger::end_input;
    let _: fn(&Debugger) -> (&[u8], &[u8]) = Debugger::input;
    let _: fn(&Debugger) -> &[u8] = Debugger::output;
    let _: fn(&Debugger) -> &[u8] = Debugger::furthest_output;
    let _: fn(&mut Debugger, usize) -> Option<Writer> = Debugger::writer_of;
    let _: fn(&Debugger) -> &[Diagnostic] = Debugger::warnings;
    let _: fn(&mut Debugger, usize) -> Option<usize> = Debugger::add_breakpoint;
    let _: fn(&mut Debugger, usize) -> Option<usize> = Debugger::remove_breakpoint;
    let _: fn(&Debugger) -> &BTreeSet<usize> = Debugger::breakpoints;
    let _: fn(&mut Debugger, &str) -> bool = Debugger::add_watchpoint;
    let _: fn(&mut Debugger, &str) -> bool = Debugger::remove_watchpoint;
    fn _watchpoints(it: &Debugger) -> impl Iterator<Item = &str> {
        Debugger::watchpoints(it)
    }
}

fn _motion() {
    implements!(Motion: Copy + Debug + Eq + Send + Sync);
    let _ = |it: Motion| {
        matches!(
            it,
            Motion::Forward(..) | Motion::Backward(..) | Motion::ToStep(..) | Motion::ToOutput(..)
        )
    };
    let _: fn(Stride) -> Motion = Motion::Forward;
    let _: fn(Stride) -> Motion = Motion::Backward;
    let _: fn(u64) -> Motion = Motion::ToStep;
    let _: fn(usize) -> Motion = Motion::ToOutput;
}

fn _options() {
    implements!(Options: Copy + Debug + Default + Send + Sync);
    let _: fn(Options) -> usize = |it| it.checkpoint_bytes;
    let _: fn(Options) -> usize = |it| it.output_bytes;
    let _: fn(Options) -> Option<u64> = |it| it.max_steps;
    let _: fn(Options) -> u64 = |it| it.seed;
    let _: fn(Options) -> fn() -> Duration = |it| it.clock;
}

fn _screen() {
    let _: fn(&mut Screen<'static>, &mut ratatui::Frame<'_>) = Screen::draw;
    let _: fn(&mut Screen<'static>, ratatui::crossterm::event::KeyEvent) = Screen::press;
    let _: fn(&'static mut Debugger, &str, bool) -> Screen<'static> = Screen::new;
    let _: fn(&mut Screen<'static>) -> bool = Screen::work;
    let _: fn(&Screen<'static>) -> bool = Screen::is_closed;
}

fn _status() {
    implements!(Status: Clone + Debug + Eq + Send + Sync);
    let _ = |it: Status| {
        matches!(
            it,
            Status::Running
                | Status::NeedsInput
                | Status::Arrived
                | Status::Interrupted
                | Status::AtStart
                | Status::Breakpoint(..)
                | Status::Watchpoint(..)
                | Status::Finished
                | Status::Fault(..)
                | Status::OutOfSteps
                | Status::OutputFull
        )
    };
    let _: fn(usize) -> Status = Status::Breakpoint;
    let _: fn(Change) -> Status = Status::Watchpoint;
    let _: fn(Box<Diagnostic>) -> Status = Status::Fault;
}

fn _stride() {
    implements!(Stride: Copy + Debug + Eq + Send + Sync);
    let _ = |it: Stride| {
        matches!(
            it,
            Stride::Instruction | Stride::Line | Stride::Over | Stride::Out | Stride::Continue
        )
    };
}

fn _writer() {
    implements!(Writer: Copy + Debug + Eq + Send + Sync);
    let _: fn(Writer) -> u64 = |it| it.step;
    let _: fn(Writer) -> Option<usize> = |it| it.line;
}

fn _top_level() {
    fn _run_batch(
        debugger: &mut Debugger,
        commands: impl BufRead,
        output: impl Write,
        report: impl FnMut(Diagnostic),
    ) -> io::Result<usize> {
        run_batch(debugger, commands, output, report)
    }
}
