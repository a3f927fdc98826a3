//! The debugger as a front end sees it: a machine at some step, and the motions that move it.

use std::collections::BTreeSet;

use enkel_source::Diagnostic;
use enkel_vm::{Host, Machine, Slot, Watch};

use crate::breakpoint::{Breakpoint, Condition, Site};
use crate::goal::Goal;
use crate::lines::{self, Lines};
use crate::search::Search;
use crate::timeline::{Blocked, Timeline};
use crate::{Motion, Options, Status, Stride, Writer};

/// A run that can be moved through in both directions.
pub struct Debugger {
    timeline: Timeline,
    lines: Lines,
    breakpoints: Vec<Breakpoint>,
    /// The lines that they are on.
    marked_lines: BTreeSet<usize>,
    watches: Vec<Watch>,
    search: Option<Search>,
    status: Status,
}

/// Moving.
impl Debugger {
    /// A debugger at step 0. `machine` must not have run yet.
    pub fn new(machine: Box<dyn Machine>, options: Options) -> Debugger {
        Debugger {
            lines: Lines::of(machine.as_ref()),
            timeline: Timeline::new(machine, options),
            breakpoints: Vec::new(),
            marked_lines: BTreeSet::new(),
            watches: Vec::new(),
            search: None,
            status: Status::AtStart,
        }
    }

    /// Carries out `motion`, however long that takes, unless it has to wait for input.
    pub fn perform(&mut self, motion: Motion) -> &Status {
        self.start(motion);
        self.resume(u64::MAX)
    }

    /// Begins `motion`, in place of any that is under way. [`resume`](Self::resume) does the work.
    pub fn start(&mut self, motion: Motion) {
        let Debugger { timeline, lines, breakpoints, watches, status, .. } = self;
        let depth = timeline.machine.call_depth();
        let goal = |stride| Goal::new(stride, depth, lines, breakpoints, watches);
        self.search = Some(match motion {
            Motion::ToStep(0) => Search::step(timeline, 0, Status::AtStart),
            Motion::ToStep(step) => Search::step(timeline, step, Status::Arrived),
            Motion::ToOutput(offset) => Search::output(timeline, offset),
            Motion::Forward(Stride::Continue) if *status == Status::AtStart => {
                Search::from_the_start(timeline, goal(Stride::Continue))
            }
            Motion::Forward(stride) => Search::Forward(goal(stride)),
            Motion::Backward(stride) => {
                Search::backward_from(timeline.step(), timeline, goal(stride))
            }
        });
        self.status = Status::Running;
    }

    /// Goes on with the motion that is under way, if any, for about `steps` instructions at most.
    ///
    /// While it is [`Status::Running`], the machine stands at some step of the run and may be shown.
    pub fn resume(&mut self, mut steps: u64) -> &Status {
        let Some(search) = &mut self.search else { return &self.status };
        self.status = loop {
            let from = self.timeline.step();
            match search.pursue(&mut self.timeline, steps) {
                Ok(Some(status)) => break status,
                Ok(None) if steps == 0 => break Status::Running,
                Ok(None) => steps -= self.timeline.step().saturating_sub(from).min(steps),
                Err(Blocked::ByInput) => break Status::NeedsInput,
                Err(Blocked::ByFence) => break Status::Arrived,
            }
        };
        if !matches!(self.status, Status::Running | Status::NeedsInput) {
            self.search = None;
        }
        &self.status
    }

    /// Gives up the motion that is under way, if any, and stays where that has got to.
    pub fn interrupt(&mut self) {
        if self.search.take().is_some() {
            self.status = Status::Interrupted;
        }
    }

    /// Lets `look` move through the run, and then comes back. A motion under way is given up.
    pub(crate) fn visit<T>(&mut self, look: impl FnOnce(&mut Debugger) -> T) -> T {
        self.interrupt();
        let (step, status) = (self.step(), self.status.clone());
        let seen = look(self);
        self.perform(Motion::ToStep(step));
        self.status = status;
        seen
    }

    /// Goes to the last instruction before step `end` that writes one of `slots`, and gives its step.
    pub(crate) fn last_write_before(&mut self, end: u64, slots: Vec<Slot>) -> Option<u64> {
        if slots.is_empty() {
            return None;
        }
        self.search = Some(Search::backward_from(end, &mut self.timeline, Goal::writing(slots)));
        (*self.resume(u64::MAX) == Status::Arrived).then(|| self.step())
    }

    /// Ends the session, and gives `run` what it takes to repeat the run up to the present step: the
    /// machine at step 0, a host that answers as before, and the number of steps.
    pub fn replay(mut self, run: impl FnOnce(&mut dyn Machine, &mut dyn Host, u64)) {
        let steps = self.step();
        self.timeline.approach(0);
        run(self.timeline.machine.as_mut(), &mut self.timeline.tape, steps);
    }
}

/// Where the run stands.
impl Debugger {
    /// Why the debugger stands here.
    pub fn status(&self) -> &Status {
        &self.status
    }

    /// The machine at the present step, with its code, panes and values.
    pub fn machine(&self) -> &dyn Machine {
        self.timeline.machine.as_ref()
    }

    /// How many instructions have been carried out.
    pub fn step(&self) -> u64 {
        self.timeline.step()
    }

    /// The latest step that has been reached so far.
    pub fn furthest_step(&self) -> u64 {
        self.timeline.furthest
    }

    /// The step at which the run ends or cannot go on, once it has been reached.
    pub fn last_step(&self) -> Option<u64> {
        let last = self.timeline.end.as_ref().map(|&(last, _)| last);
        last.filter(|&last| last == self.furthest_step())
    }

    /// The line of the next instruction. In the library, that of the program's call into it.
    pub fn line(&self) -> Option<usize> {
        self.line_of(self.machine().address())
    }

    /// Like [`line`](Self::line), for another instruction of the present call.
    pub(crate) fn line_of(&self, address: usize) -> Option<usize> {
        lines::own_place(self.machine(), address).map(|(line, _)| line)
    }

    /// The memory that checkpoints take now, in bytes.
    pub fn checkpoint_bytes(&self) -> usize {
        self.timeline.checkpoint_bytes()
    }
}

/// Input and output.
impl Debugger {
    /// Adds to the program's input, unless that has ended.
    pub fn give_input(&mut self, bytes: &[u8]) {
        if !self.timeline.tape.input_has_ended {
            self.timeline.tape.input.extend_from_slice(bytes);
        }
    }

    /// Says that no more input will come.
    pub fn end_input(&mut self) {
        self.timeline.tape.input_has_ended = true;
    }

    /// Whether [`end_input`](Self::end_input) has been called.
    #[doc(hidden)]
    pub fn has_input_ended(&self) -> bool {
        self.timeline.tape.input_has_ended
    }

    /// The input given so far: what the program has read by the present step, and the rest.
    pub fn input(&self) -> (&[u8], &[u8]) {
        self.timeline.tape.input.split_at(self.timeline.tape.cursor.input)
    }

    /// The output up to the present step.
    pub fn output(&self) -> &[u8] {
        &self.furthest_output()[..self.timeline.tape.cursor.output]
    }

    /// The output up to the [furthest step](Self::furthest_step).
    pub fn furthest_output(&self) -> &[u8] {
        &self.timeline.tape.output
    }

    /// The instruction that wrote the byte at `offset` of the furthest output.
    ///
    /// This goes there and comes back, which gives up any motion that is under way.
    pub fn writer_of(&mut self, offset: usize) -> Option<Writer> {
        self.furthest_output().get(offset)?;
        Some(self.visit(|debugger| {
            debugger.perform(Motion::ToOutput(offset));
            Writer { step: debugger.step(), line: debugger.line() }
        }))
    }

    /// The machine's warnings up to the furthest step, each once.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.timeline.tape.warnings
    }
}

/// Breakpoints and watchpoints. A change to them holds from the next motion on.
impl Debugger {
    /// Sets a breakpoint on the first line with code from `line` on, and gives that line.
    pub fn add_breakpoint(&mut self, line: usize) -> Option<usize> {
        self.set_breakpoint(Site::Line(line), None)
    }

    /// Removes the breakpoint that [`add_breakpoint`](Self::add_breakpoint) would set, if it is set,
    /// and gives its line.
    pub fn remove_breakpoint(&mut self, line: usize) -> Option<usize> {
        self.clear_breakpoint(&Site::Line(line)).and(self.lines.with_code(line))
    }

    /// The lines that have a breakpoint.
    pub fn breakpoints(&self) -> &BTreeSet<usize> {
        &self.marked_lines
    }

    /// The line and the condition of each breakpoint that has one.
    #[doc(hidden)]
    pub fn conditions(&self) -> impl Iterator<Item = (usize, String)> {
        self.breakpoints.iter().filter_map(|it| Some((it.line, it.condition.as_ref()?.to_string())))
    }

    /// Sets a breakpoint, in place of any other at `site`, and gives its line.
    pub(crate) fn set_breakpoint(
        &mut self,
        site: Site,
        condition: Option<Condition>,
    ) -> Option<usize> {
        let machine = self.machine();
        let at = |address: usize| {
            machine.addresses().binary_search(&address).ok()?;
            Some((lines::place(machine, address).map_or(0, |(line, _)| line), vec![address]))
        };
        let (line, addresses) = match &site {
            Site::Line(line) => {
                self.lines.with_code(*line).map(|it| (it, self.lines.starts(it).collect()))?
            }
            Site::Name(name) => at(machine.address_of(name)?)?,
            Site::Address(address) => at(*address)?,
        };
        let site = if let Site::Line(_) = site { Site::Line(line) } else { site };
        self.breakpoints.retain(|other| other.site != site);
        self.breakpoints.push(Breakpoint { site, line, addresses, condition });
        self.marked_lines.extend(Some(line).filter(|&line| line > 0));
        Some(line)
    }

    /// Removes the breakpoint at `site`, or all on its line. Gives the site that was meant.
    pub(crate) fn clear_breakpoint(&mut self, site: &Site) -> Option<Site> {
        let site = match site {
            Site::Line(line) => Site::Line(self.lines.with_code(*line)?),
            other => other.clone(),
        };
        let is_meant = |it: &mut Breakpoint| it.site == site || Site::Line(it.line) == site;
        let removed = self.breakpoints.extract_if(.., is_meant).count();
        self.marked_lines =
            self.breakpoints.iter().map(|it| it.line).filter(|&it| it > 0).collect();
        (removed > 0).then_some(site)
    }

    /// Watches the variable, array or cell that `name` means now. Says whether there is one.
    pub fn add_watchpoint(&mut self, name: &str) -> bool {
        let Some(watch) = self.machine().watch(name) else { return false };
        self.remove_watchpoint(watch.name());
        self.watches.push(watch);
        true
    }

    /// Stops watching `name`. Says whether it was watched.
    pub fn remove_watchpoint(&mut self, name: &str) -> bool {
        let meant = self.machine().watch(name);
        let names = [Some(name), meant.as_ref().map(Watch::name)];
        self.watches.extract_if(.., |watch| names.contains(&Some(watch.name()))).count() > 0
    }

    /// The names that are watched.
    pub fn watchpoints(&self) -> impl Iterator<Item = &str> {
        self.watches.iter().map(Watch::name)
    }
}
