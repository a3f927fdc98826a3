//! `enkel course grade`, which marks one folder for each student.

use std::collections::HashSet;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::Instant;

use clap::{Args, ValueEnum};
use enkel_course::marks::Exam;
use enkel_course::report::class::{self, Submission};
use enkel_course::report::gradescope;
use enkel_course::stages::Stage;
use enkel_course::weights::{self, Weights};
use enkel_source::Diagnostic;

use super::compiler::Compiler;
use super::flags::{self, Asking};
use super::parallel;
use super::project::{Command, Project};
use super::scratch::Scratch;
use crate::failure::{Failure, Result, Status};
use crate::progress::ProgressBar;
use crate::{input, output};

/// A student's chapter may take as long as this many compilations that each use all their time.
const PATIENCE: u32 = 20;

const EXAMPLES: &str = "\
Examples:
  enkel course grade class/* --chapter 8 --seed 48151
  enkel course grade class/* --chapter 8 --weights weights.toml --format csv > marks.csv
  enkel course grade /autograder/submission --chapter 4 --format gradescope

Each folder's enkel.toml names commands, and they run with your rights. Use a container.";

/// Mark a class, one folder for each student
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Grade {
    /// The students' folders
    #[arg(required = true, value_name = "DIR")]
    folders: Vec<PathBuf>,

    /// The last chapter to mark
    #[arg(long, value_name = "N", value_parser = flags::chapter())]
    chapter: u8,

    /// Chooses the random programs; keep it from the students [default: a new one]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,

    /// A file with lines of `CHAPTER = POINTS` [default: 10 points a chapter]
    #[arg(long, value_name = "FILE")]
    weights: Option<PathBuf>,

    /// How the marks are written
    #[arg(long, default_value = "text")]
    format: Format,

    /// Run this command in each folder, in place of the one in its enkel.toml
    #[arg(long, value_name = "COMMAND", value_parser = Command::parse)]
    compiler: Option<Command>,

    /// Let an enkel.toml ask for enkel's own results, up to this placeholder
    #[arg(long, value_name = "NAME", value_parser = flags::stage(["tokens", "tree", "asm"]))]
    give: Option<Stage>,

    #[command(flatten)]
    asking: Asking,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// A table
    Text,
    /// The same for a spreadsheet
    Csv,
    /// One JSON object, with each first failure in full
    Json,
    /// The results.json of one student
    Gradescope,
}

impl Grade {
    pub(super) fn execute(self) -> Result {
        self.check_arguments()?;
        let start = Instant::now();
        let seed = self.seed.unwrap_or_else(|| fastrand::u32(..).into());
        let patience = self.asking.limits.timeout.saturating_mul(PATIENCE);
        let exam = Exam::new(self.asking.setting(seed, self.given()), &self.weights()?, patience);

        let class = self.mark_all(&exam)?;
        let text = match self.format {
            Format::Text => class::text(&class, seed),
            Format::Csv => class::csv(&class, seed),
            Format::Json => class::json(&class, seed),
            Format::Gradescope => gradescope::json(&class[0].marks, start.elapsed()),
        };
        output::print(text.as_bytes())
    }

    /// The teacher's own slips must not turn into a class of zeros.
    fn check_arguments(&self) -> Result {
        if self.format == Format::Gradescope && self.folders.len() > 1 {
            return Err(Failure::usage("Gradescope takes one student's marks", "name one folder"));
        }
        if self.asking.programs == 0 {
            let help = "the written cases are public, and can be learnt by heart";
            return Err(Failure::usage("marking needs random programs", help));
        }
        for folder in &self.folders {
            folder.metadata().map_err(|it| Failure::cannot_read(&folder.to_string_lossy(), &it))?;
        }
        Ok(())
    }

    fn given(&self) -> Option<Stage> {
        self.give.max(self.compiler.as_ref().and_then(|command| command.given().last()))
    }

    fn weights(&self) -> Result<Weights> {
        let Some(path) = &self.weights else { return Ok(weights::equal(self.chapter)) };
        let unusable = |failure: Failure| Failure { status: Status::Usage, ..failure };
        let source = input::read(path).and_then(|file| Ok(file.text()?)).map_err(unusable)?;
        weights::read(source.text(), self.chapter).map_err(|(message, bytes)| {
            let error = Diagnostic::error("E0875", format!("these are no weights: {message}"))
                .with_help("write a line such as `3 = 15` for each chapter that counts");
            Failure::new(Status::Usage, error.in_source(&source).at(bytes.into()))
        })
    }

    /// Several students at a time, so that one who hangs holds up nobody else.
    fn mark_all(&self, exam: &Exam) -> Result<Vec<Submission>> {
        let (scratch, total) = (Scratch::new()?, self.folders.len());
        let progress = Mutex::new((ProgressBar::new(), 0));
        let count = |more: usize| {
            if let Ok((bar, done)) = progress.lock().as_deref_mut() {
                *done += more;
                bar.show(*done, total, " folders");
            }
        };
        count(0);
        let students = Vec::from_iter(names(&self.folders).into_iter().zip(&self.folders));
        let work = |(name, folder): &(String, &PathBuf)| {
            let submission = self.mark(exam, name.clone(), folder, &scratch);
            count(1);
            Ok(submission)
        };
        let mut class = Vec::new();
        parallel::in_order(&students, self.asking.jobs(), work, |submission| {
            class.push(submission);
            ControlFlow::Continue(())
        })?;
        Ok(class)
    }

    fn mark(&self, exam: &Exam, name: String, folder: &Path, scratch: &Scratch) -> Submission {
        let jobs = (self.asking.jobs() / self.folders.len()).max(1);
        let project = Project::open(folder, self.compiler.as_ref(), self.asking.stage);
        let compiler = project.as_ref().map(|it| it.compiler.text.clone()).unwrap_or_default();
        let marks = project.and_then(|project| {
            // Or `cat {asm}` would earn every point.
            if let Some(stage) = project.compiler.given().find(|it| Some(*it) > self.given()) {
                let message =
                    format!("the compiler asks for {}, which is not given", stage.placeholder());
                return Err(Failure::new(Status::Usage, Diagnostic::error("E0876", message)));
            }
            exam.mark(&Compiler::build(&project, scratch, &self.asking.limits, jobs)?)
        });
        let marks = marks.unwrap_or_else(|failure| exam.unmarked(reason(&failure)));
        Submission { name, compiler, marks }
    }
}

/// The last part of each path, if that tells them all apart; or else the paths.
fn names(folders: &[PathBuf]) -> Vec<String> {
    let last_parts: HashSet<_> = folders.iter().filter_map(|folder| folder.file_name()).collect();
    let name = |folder: &PathBuf| {
        let last_part = folder.file_name().filter(|_| last_parts.len() == folders.len());
        last_part.unwrap_or(folder.as_os_str()).to_string_lossy().into_owned()
    };
    folders.iter().map(name).collect()
}

fn reason(failure: &Failure) -> String {
    let lines =
        failure.diagnostics.iter().flat_map(|it| [&it.message].into_iter().chain(&it.notes));
    lines.map(String::as_str).collect::<Vec<_>>().join("\n")
}
