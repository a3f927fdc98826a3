//! A program's run in the debugger, which moves in slices that fit in a request.

use std::collections::BTreeMap;
use std::time::Duration;

use enkel_debugger::{Debugger, Explanation, Motion, Options, Status, Stride};
use enkel_vm::{Machine, Row};

use crate::command::Command;
use crate::limits;

/// The clock is read between slices of this many steps.
const SLICE_STEPS: u64 = 5000;
/// A new program is run this far in private, so that the timeline of a short one is whole at once.
const SCOUTED_STEPS: u64 = 100_000;

pub(crate) struct Run {
    pub debugger: Debugger,
    /// The one that was started last.
    motion: Motion,
    clock: fn() -> Duration,
}

impl Run {
    pub fn new(machine: Box<dyn Machine>, clock: fn() -> Duration) -> Run {
        let mut options = Options::default();
        options.checkpoint_bytes = limits::CHECKPOINT_BYTES;
        options.output_bytes = limits::OUTPUT_BYTES;
        options.clock = clock;
        let debugger = Debugger::new(machine, options);
        let mut run = Run { debugger, motion: Motion::ToStep(0), clock };
        run.start(Motion::ToStep(SCOUTED_STEPS));
        run.work();
        run.debugger.perform(Motion::ToStep(0));
        run
    }

    /// Gives an explanation if the command asks for one, or else words for its refusal.
    pub fn obey(&mut self, command: Command) -> Result<Option<Explanation>, String> {
        match command {
            Command::Forward { by } => self.start(Motion::Forward(by)),
            Command::Backward { by } => self.start(Motion::Backward(by)),
            Command::ToStep { step } => self.start(Motion::ToStep(step)),
            Command::ToEnd => self.start(Motion::ToStep(u64::MAX)),
            Command::ToOutput { offset } => self.start(Motion::ToOutput(offset)),
            Command::Load { .. } | Command::Show { .. } | Command::Resume => {}
            Command::Stop => self.debugger.interrupt(),
            Command::Input { text } => self.give_input(&text)?,
            Command::EndInput => self.debugger.end_input(),
            Command::Break { lines, conditions } => self.set_breakpoints(&lines, &conditions)?,
            Command::Watch { name } => self.toggle_watchpoint(&name)?,
            Command::Why { group, name, value } => {
                let mut row = Row::new(name, value);
                row.group = group;
                return self.why(&row).map(Some);
            }
        }
        let was_moving = self.debugger.status() == &Status::Running;
        self.work();
        Ok(match (self.motion, self.debugger.status()) {
            (Motion::ToOutput(offset), Status::Arrived) if was_moving => {
                self.debugger.why_output(offset).ok()
            }
            _ => None,
        })
    }

    fn why(&mut self, row: &Row) -> Result<Explanation, String> {
        let was_waiting = self.debugger.status() == &Status::NeedsInput;
        let explanation = self.debugger.why_row(row).map_err(|error| error.message)?;
        // The search has given up the motion that was waiting.
        if was_waiting {
            self.start(self.motion);
            self.work();
        }
        Ok(explanation)
    }

    fn start(&mut self, motion: Motion) {
        self.motion = motion;
        self.debugger.start(motion);
    }

    /// Goes on with the motion, if there is one, for as long as a request may take.
    fn work(&mut self) {
        let deadline = (self.clock)() + limits::TIME_PER_REQUEST;
        for _ in 0..limits::STEPS_PER_REQUEST / SLICE_STEPS {
            if self.debugger.resume(SLICE_STEPS) != &Status::Running || (self.clock)() > deadline {
                break;
            }
        }
    }

    fn give_input(&mut self, text: &str) -> Result<(), String> {
        let (read, unread) = self.debugger.input();
        if read.len() + unread.len() + text.len() > limits::INPUT_BYTES {
            return Err(limits::exceeded("input", limits::INPUT_BYTES).message);
        }
        self.debugger.give_input(text.as_bytes());
        Ok(())
    }

    /// A breakpoint whose condition is refused is set without it.
    fn set_breakpoints(
        &mut self,
        lines: &[usize],
        conditions: &BTreeMap<String, String>,
    ) -> Result<(), String> {
        for line in self.debugger.breakpoints().clone() {
            self.debugger.remove_breakpoint(line);
        }
        let mut outcome = Ok(());
        for &line in lines {
            if self.debugger.add_breakpoint(line).is_some()
                && let Some(condition) = conditions.get(&line.to_string())
                && !condition.trim().is_empty()
                && let Err(error) = self.debugger.add_breakpoint_if(line, condition.trim())
            {
                let help = error.help.map(|help| format!("; {help}")).unwrap_or_default();
                outcome = Err(format!("{}{help}", error.message));
            }
        }
        self.heed_changes();
        outcome
    }

    fn toggle_watchpoint(&mut self, name: &str) -> Result<(), String> {
        if !self.debugger.remove_watchpoint(name) {
            if self.debugger.watchpoints().count() == limits::WATCHPOINTS {
                return Err(format!("at most {} values can be watched", limits::WATCHPOINTS));
            }
            if !self.debugger.add_watchpoint(name) {
                return Err(format!("`{name}` is no variable that can be seen from here"));
            }
        }
        self.heed_changes();
        Ok(())
    }

    /// A motion knows the stops that there were when it began, so an open-ended one begins anew.
    fn heed_changes(&mut self) {
        if self.motion == Motion::Forward(Stride::Continue)
            && matches!(self.debugger.status(), Status::Running | Status::NeedsInput)
        {
            self.debugger.start(self.motion);
        }
    }
}
