//! `enkel course`, in which a student builds a compiler and a teacher marks a class.
//!
//! What to ask and how to judge it is in `enkel-course`. Here are the files, the processes and the
//! threads: a [`project`] is built, and its [`compiler`] is run in [`parallel`].

mod check;
mod compiler;
mod flags;
mod grade;
mod init;
mod parallel;
mod project;
mod saved;
mod scratch;

use std::path::Path;

use clap::{Args, Subcommand};
use enkel_course::chapters::Chapter;
use enkel_course::report;

use self::saved::Saved;
use crate::failure::Result;
use crate::output;
use crate::report::Reporter;

const EXAMPLES: &str = "\
Examples:
  enkel course                              list the chapters, and see how far you are
  enkel course init mine --language python  start a compiler in the folder `mine`
  enkel course check                        in that folder: find the next thing to do
  enkel course grade class/* --chapter 8    mark a class";

const HOW_TO_START: &str = "To start, run `enkel course init mine --language python`, \
                            or choose c, java or rust.";

/// Build a compiler of your own, a chapter at a time, and have it checked
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Course {
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    Init(init::Init),
    Check(check::Check),
    Grade(grade::Grade),
}

impl Course {
    pub(crate) fn execute(self, reporter: Reporter) -> Result {
        match self.command {
            None => output::print(contents().as_bytes()),
            Some(Command::Init(command)) => command.execute(),
            Some(Command::Check(command)) => command.execute(reporter),
            Some(Command::Grade(command)) => command.execute(),
        }
    }
}

fn contents() -> String {
    let passed = Path::new(project::FILE).exists().then(|| Saved::read().passed);
    let advice = match passed.map(|passed| Chapter::numbered(passed.saturating_add(1))) {
        None => HOW_TO_START.to_owned(),
        Some(Some(next)) => format!("Read {}, and run `enkel course check`.", next.path),
        Some(None) => "You have passed the whole course.".to_owned(),
    };
    format!("{}\n{advice}\n", report::check::contents(passed))
}
