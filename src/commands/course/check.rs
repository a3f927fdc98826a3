//! `enkel course check`, which finds the next thing for a student to mend.

use std::fmt::Write;
use std::path::Path;

use clap::{Args, ValueEnum};
use enkel_course::chapters::CHAPTERS;
use enkel_course::check::{Plan, Progress, Report, check};
use enkel_course::judge::Kind;
use enkel_course::report;
use enkel_course::stages::Stage;
use enkel_course::witness::Witness;
use enkel_source::printable;

use super::compiler::Compiler;
use super::flags::{self, Asking};
use super::project::{Command, Project, quoted};
use super::saved::{Saved, witness_file};
use super::scratch::Scratch;
use crate::failure::{Failure, Result, Status};
use crate::progress::ProgressBar;
use crate::report::Reporter;
use crate::{junit, output};

const EXAMPLES: &str = "\
Examples:
  enkel course check                                  go as far as the compiler does
  enkel course check --chapter 3 --seed 7             chapters 1 to 3, with other programs
  enkel course check --compiler './mine {}'           with no enkel.toml
  enkel course check --stage tree --compiler './mine --tree {}'

Exit status: 0 passed, 1 failed, 2 could not check.";

/// Build your compiler, and check it chapter by chapter up to its first mistake
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Check {
    /// The last chapter to check [default: all]
    #[arg(long, value_name = "N", value_parser = flags::chapter())]
    chapter: Option<u8>,

    /// Check this command, in place of the one in enkel.toml
    ///
    /// `{}` stands for the source file, and `{out}` for a file to write. `{tokens}`, `{tree}` and
    /// `{asm}` stand for files with enkel's own tokens, tree and code for the program.
    #[arg(long, value_name = "COMMAND", value_parser = Command::parse)]
    compiler: Option<Command>,

    /// Chooses the random programs
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,

    /// How the results are written
    #[arg(long, default_value = "text")]
    format: Format,

    #[command(flatten)]
    asking: Asking,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    /// A line for each chapter, then the first failure
    Text,
    /// One JSON object
    Json,
    /// JUnit XML
    Junit,
}

impl Check {
    pub(super) fn execute(self, reporter: Reporter) -> Result {
        let Check { asking, format, .. } = &self;
        let project = Project::open(Path::new("."), self.compiler.as_ref(), asking.stage)?;
        let (command, scratch) = (&project.compiler, Scratch::new()?);
        let mut bar = ProgressBar::new();
        bar.say("building");
        let compiler = Compiler::build(&project, &scratch, &asking.limits, asking.jobs())?;

        let mut saved = Saved::read();
        let mut earlier = saved.earlier(&command.text, asking.stage);
        // A person wants the answer at once, and a program wants every chapter in its report.
        if let Some(earlier) = earlier.as_mut().filter(|_| *format != Format::Text) {
            earlier.stop_at = None;
        }
        let last_chapter = self.chapter.unwrap_or(CHAPTERS.len() as u8);
        let setting = asking.setting(self.seed, command.given().last());
        let report = self.watch(&compiler, &Plan { last_chapter, setting, earlier }, bar)?;

        let is_own_compiler = self.compiler.is_none() && asking.stage == Stage::Code;
        if is_own_compiler {
            saved.note_progress(&report);
        }
        let written = match &report.failure {
            Some(witness) => save(&mut saved, witness, command, asking.stage),
            None if is_own_compiler => saved.write(),
            None => Ok(()),
        };
        // The check is good without these files, so its status does not change.
        if let Err(failure) = &written {
            reporter.report(&failure.diagnostics);
        }

        let text = match (format, &report.failure) {
            (Format::Text, Some(witness)) if written.is_ok() => {
                report::check::conclusion(&report) + &advice(witness, command, asking.stage)
            }
            (Format::Text, _) => report::check::conclusion(&report),
            (Format::Json, _) => report::check::json(&report),
            (Format::Junit, _) => as_junit(&report),
        };
        output::print_verdict(&text)?;
        match report.failure {
            None => Ok(()),
            Some(_) => Err(Failure { status: Status::Refused, diagnostics: Vec::new() }),
        }
    }

    /// Runs the check behind a progress bar. As text, each chapter is reported when it is done.
    fn watch(&self, compiler: &Compiler, plan: &Plan, mut bar: ProgressBar) -> Result<Report> {
        let mut printed = Ok(());
        let report = check(compiler, plan, &mut |progress| match progress {
            Progress::Trying(chapter, done, total) => {
                bar.show(done, total, &format!(" in chapter {}", chapter.number));
            }
            Progress::Shrinking => bar.say("shrinking the failure"),
            Progress::Finished(tally) if self.format == Format::Text && printed.is_ok() => {
                bar.clear();
                printed = output::print_verdict(&report::check::tally(tally));
            }
            Progress::Finished(_) => {}
        })?;
        printed.map(|()| report)
    }
}

/// Keeps `witness` for the next check, and writes the files that the advice names.
fn save(saved: &mut Saved, witness: &Witness, command: &Command, stage: Stage) -> Result {
    if witness.mistake.kind != Kind::Slow {
        saved.note_witness(witness, &command.text, stage);
    }
    saved.write()?;
    let sample = &witness.sample;
    let write = |extension, bytes: &[u8]| output::write(Path::new(&witness_file(extension)), bytes);
    for stage in command.given() {
        write(stage.extension(), stage.of(&sample.text).unwrap_or_default().as_bytes())?;
    }
    if !sample.input.is_empty() {
        write("in", &sample.input)?;
    }
    write("e0", sample.text.as_bytes())
}

/// What to read, and the commands that show the failure again.
fn advice(witness: &Witness, command: &Command, stage: Stage) -> String {
    let Witness { chapter, sample, mistake, .. } = witness;
    let page = chapter.path;
    let note = if Path::new(page).exists() { "" } else { ", which `enkel course init` writes" };
    let mut text = format!("Read:    {page}{note}\n");

    // `enkel debug` knows only `{}` and `{out}`.
    let mut compiler = printable(&command.text.trim().replace('\n', " ")).into_owned();
    for given in command.given() {
        compiler = compiler.replace(given.placeholder(), &witness_file(given.extension()));
    }
    let source = witness_file("e0");
    let mut alone = compiler.replace("{}", &source).replace("{out}", &witness_file("out"));
    if !command.line.has("{}") && command.given().next().is_none() {
        alone += &format!(" < {source}");
    }
    let _ = writeln!(text, "Compile: {alone}");

    let has_code = sample.refused_on.is_none() || mistake.kind == Kind::Accepted;
    if stage == Stage::Code && has_code {
        let _ = write!(text, "Debug:   enkel debug --compiler {} {source}", quoted(&compiler));
        if !sample.input.is_empty() {
            let _ = write!(text, " --input {}", witness_file("in"));
        }
        text += "\n";
    }
    text
}

/// Each case is a test, in the class of its chapter. The first failure is there in full.
fn as_junit(report: &Report) -> String {
    let mut body = report.failure.as_ref().map(report::failure::body);
    let mut tests = Vec::new();
    for tally in &report.chapters {
        for (name, mistake) in &tally.cases {
            tests.push(junit::Test {
                class: format!("chapter {}", tally.chapter.number),
                name: name.clone(),
                time: None,
                failure: mistake.as_ref().map(|message| junit::Failure {
                    message: printable(message).into_owned(),
                    description: body.take().unwrap_or_default(),
                }),
                warnings: String::new(),
            });
        }
    }
    junit::report("enkel course check", tests)
}
