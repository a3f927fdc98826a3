//! One tab's session: its program and its run, and what its page has to show after each command.

use std::time::Duration;

use enkel_source::Source;

use crate::Document;
use crate::build::{Build, Switches};
use crate::command::{Command, Reply};
use crate::run::Run;
use crate::view::{Detail, Moment, Places, Stages, Why};

pub(crate) struct Session {
    clock: fn() -> Duration,
    build: Option<Build>,
    run: Option<Run>,
}

impl Session {
    pub fn new(clock: fn() -> Duration) -> Session {
        Session { clock, build: None, run: None }
    }

    pub fn obey(&mut self, command: Command) -> Reply {
        let mut reply = Reply::default();
        match (command, &self.build, &mut self.run) {
            (Command::Load { document, switches }, ..) => {
                reply.stages = Some(self.load(&document, switches));
            }
            (Command::Show { view, analysis }, Some(build), _) => {
                reply.detail = Some(Detail::new(view, &analysis, build));
            }
            (command, Some(build), Some(run)) => match run.obey(command) {
                Ok(explanation) => reply.why = explanation.map(|it| Why::new(it, &build.places)),
                Err(refusal) => reply.refusal = Some(refusal),
            },
            _ => {}
        }
        let present = self.run.as_ref().zip(self.build.as_ref());
        reply.moment = present.map(|(run, build)| Moment::of(&run.debugger, &build.places));
        reply
    }

    fn load(&mut self, document: &Document, switches: Switches) -> Stages {
        (self.build, self.run) = (None, None);
        let places = match document.source() {
            Ok(source) => Places::new(source),
            Err(error) => {
                let mut stages = Stages::default();
                stages.add_problems(&[*error], &Places::new(Source::new("", "")));
                return stages;
            }
        };
        let build = self.build.insert(Build { places, kind: document.kind(), switches });
        let (stages, machine) = build.machine();
        self.run = machine.map(|machine| Run::new(machine, self.clock));
        stages
    }
}
