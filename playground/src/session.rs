//! One tab's session: its commands, and what its page has to show after each.

use std::time::Instant;

use enkel_debugger::{Debugger, Motion, Options, Status, Stride};
use enkel_source::Source;
use serde::{Deserialize, Serialize};

use crate::build::{Switches, build};
use crate::view::{Moment, Places, Stages};
use crate::{Document, limits};

/// The clock is read between slices of this many steps.
const SLICE_STEPS: u64 = 1000;
/// A new program is run this far in private, so that the timeline of a short one is whole at once.
const SCOUTED_STEPS: u64 = 100_000;

/// What the page can ask for. `page/protocol.js` describes the same.
#[derive(Deserialize)]
#[serde(tag = "do", rename_all = "camelCase")]
pub(crate) enum Command {
    /// Compiles, and starts a new run at step 0.
    Load {
        #[serde(flatten)]
        document: Document,
        #[serde(flatten)]
        switches: Switches,
    },
    Forward {
        #[serde(with = "StrideName")]
        by: Stride,
    },
    Backward {
        #[serde(with = "StrideName")]
        by: Stride,
    },
    ToStep {
        step: u64,
    },
    ToEnd,
    /// Goes to the instruction that writes this byte of the output.
    ToOutput {
        offset: usize,
    },
    /// Goes on with a motion that one request was too short for.
    Resume,
    Stop,
    Input {
        text: String,
    },
    EndInput,
    /// Replaces all breakpoints.
    Break {
        lines: Vec<usize>,
    },
    /// Starts or stops watching.
    Watch {
        name: String,
    },
}

#[derive(Deserialize)]
#[serde(remote = "Stride", rename_all = "camelCase")]
enum StrideName {
    Instruction,
    Line,
    Over,
    Out,
    Continue,
}

#[derive(Default, Serialize)]
pub(crate) struct Reply {
    /// Only after [`Command::Load`].
    stages: Option<Stages>,
    /// Unless there is no program that can run.
    moment: Option<Moment>,
    /// Why the command was not carried out.
    refusal: Option<String>,
}

#[derive(Default)]
pub(crate) struct Session {
    run: Option<Run>,
}

struct Run {
    debugger: Debugger,
    places: Places,
    /// The one that was started last.
    motion: Motion,
}

impl Session {
    pub fn obey(&mut self, command: Command) -> Reply {
        let mut reply = Reply::default();
        match (command, &mut self.run) {
            (Command::Load { document, switches }, _) => {
                reply.stages = Some(self.load(&document, &switches));
            }
            (command, Some(run)) => reply.refusal = run.obey(command).err(),
            (_, None) => {}
        }
        reply.moment = self.run.as_ref().map(|run| Moment::of(&run.debugger, &run.places));
        reply
    }

    fn load(&mut self, document: &Document, switches: &Switches) -> Stages {
        self.run = None;
        let places = match document.source() {
            Ok(source) => Places::new(source),
            Err(error) => {
                let mut stages = Stages::default();
                stages.add_problems(&[*error], &Places::new(Source::new("", "")));
                return stages;
            }
        };
        let (stages, machine) = build(&places, document.kind(), switches);
        let mut options = Options::default();
        options.checkpoint_bytes = limits::CHECKPOINT_BYTES;
        options.output_bytes = limits::OUTPUT_BYTES;
        self.run = machine.map(|machine| Run::new(Debugger::new(machine, options), places));
        stages
    }
}

impl Run {
    fn new(debugger: Debugger, places: Places) -> Run {
        let mut run = Run { debugger, places, motion: Motion::ToStep(0) };
        run.start(Motion::ToStep(SCOUTED_STEPS));
        run.work();
        run.debugger.perform(Motion::ToStep(0));
        run
    }

    fn obey(&mut self, command: Command) -> Result<(), String> {
        match command {
            Command::Forward { by } => self.start(Motion::Forward(by)),
            Command::Backward { by } => self.start(Motion::Backward(by)),
            Command::ToStep { step } => self.start(Motion::ToStep(step)),
            Command::ToEnd => self.start(Motion::ToStep(u64::MAX)),
            Command::ToOutput { offset } => self.start(Motion::ToOutput(offset)),
            Command::Load { .. } | Command::Resume => {}
            Command::Stop => self.debugger.interrupt(),
            Command::Input { text } => self.give_input(&text)?,
            Command::EndInput => self.debugger.end_input(),
            Command::Break { lines } => self.set_breakpoints(&lines),
            Command::Watch { name } => self.toggle_watchpoint(&name)?,
        }
        self.work();
        Ok(())
    }

    fn start(&mut self, motion: Motion) {
        self.motion = motion;
        self.debugger.start(motion);
    }

    /// Goes on with the motion, if there is one, for as long as a request may take.
    fn work(&mut self) {
        let deadline = Instant::now() + limits::TIME_PER_REQUEST;
        for _ in 0..limits::STEPS_PER_REQUEST / SLICE_STEPS {
            if self.debugger.resume(SLICE_STEPS) != &Status::Running || Instant::now() > deadline {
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

    fn set_breakpoints(&mut self, lines: &[usize]) {
        for line in self.debugger.breakpoints().clone() {
            self.debugger.remove_breakpoint(line);
        }
        for &line in lines {
            self.debugger.add_breakpoint(line);
        }
        self.heed_changes();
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
