//! `enkel test`, which runs programs and compares them with their expected output.

use std::io;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::thread;

use clap::Args;

use crate::failure::{Failure, Result, Status};
use crate::grader::{self, Format, Rules, Scoreboard};
use crate::report::Reporter;

const EXAMPLES: &str = "\
Beside a program NAME.e0 (or .asm, .vm, ...) stand NAME.out, what it must print; NAME.in, its
input, if it has any; and NAME.exit, the status that it must end with, if that is not 0.

Examples:
  enkel test examples                              run every case in a folder
  enkel test cases --bless                         write the expected files
  enkel test cases --compiler 'python3 mine.py {}' grade a compiler that prints assembly
  enkel test cases --compiler ./mine --ext pas     the same, for a language of your own
  enkel test cases --format junit > report.xml     report to a course platform";

/// Run programs, and compare what they print with the expected files beside them
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Test {
    /// Programs, and folders to search for them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// How the results are written
    #[arg(long, default_value = "text")]
    format: Format,

    /// How many cases run at a time [default: one for each processor]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,

    #[command(flatten)]
    rules: Rules,
}

impl Test {
    pub(crate) fn execute(self, reporter: Reporter) -> Result {
        self.rules.check()?;
        if grader::is_worker() {
            grader::work(&self.rules);
            return Ok(());
        }
        let found = grader::find(&self.paths, &self.rules)?;
        reporter.report(&found.complaints);
        if found.programs.is_empty() {
            return Err(grader::no_tests(&self.rules));
        }
        let jobs = self.jobs.or(thread::available_parallelism().ok()).map_or(1, usize::from);
        let colour = reporter.colours(&io::stdout());
        let mut board = Scoreboard::new(&found.programs, self.format, colour);
        grader::grade_all(&found.programs, &self.rules, jobs, |case| board.add(case))?;
        let status = match board.finish()? {
            _ if found.complaints.iter().any(|complaint| complaint.is_error()) => Status::Usage,
            0 => return Ok(()),
            _ => Status::Refused,
        };
        Err(Failure { status, diagnostics: Vec::new() })
    }
}
