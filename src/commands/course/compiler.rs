//! A project's compiler: built, and then run on each program in a fresh folder.

use std::fs;
use std::ops::ControlFlow;
use std::path::{MAIN_SEPARATOR, Path};
use std::sync::Mutex;
use std::time::{Duration, Instant};

use enkel_course::stages::Stage;
use enkel_course::student::{Compiled, Ending, FILE, Student, refused_line};
use enkel_source::Diagnostic;
use enkel_source::words::byte_size;

use super::flags::Limits;
use super::parallel;
use super::project::{Command, Project};
use super::scratch::Scratch;
use crate::failure::{Failure, Result, Status};
use crate::student::process::Bounds;
use crate::student::{self, Placeholder};

/// Far more than any program of the course needs, and little enough to load in a moment.
const MOST_CODE_BYTES: usize = 4 << 20;

pub(super) struct Compiler<'a> {
    folder: &'a Path,
    command: Command,
    scratch: &'a Scratch,
    bounds: Bounds,
    jobs: usize,
    pace: Mutex<Pace>,
}

/// What is known of a compiler's speed. One that has hung is not waited for as long again.
#[derive(Default)]
struct Pace {
    slowest: Duration,
    has_hung: bool,
}

impl<'a> Compiler<'a> {
    /// Makes the compiler of `project` ready to run.
    pub(super) fn build(
        project: &'a Project,
        scratch: &'a Scratch,
        limits: &Limits,
        jobs: usize,
    ) -> Result<Compiler<'a>> {
        let (folder, command) = (&project.folder, project.compiler.clone());
        let (bounds, pace) = (limits.of_compiler(), Mutex::default());
        let mut compiler = Compiler { folder, command, scratch, bounds, jobs, pace };
        if let Some(build) = &project.build {
            compiler.run_build(build, limits.of_build())?;
        }
        if let Some(python) = compiler.real_python() {
            compiler.command.line = compiler.command.line.with_program(&python);
        }
        Ok(compiler)
    }

    /// `python3` is often a launcher, such as pyenv's, that takes several times as long to start as
    /// Python does. That counts over a thousand programs, so it is asked once what it launches.
    fn real_python(&self) -> Option<String> {
        let launcher = self.command.line.program();
        if !["python", "python3"].contains(&launcher) {
            return None;
        }
        let question = format!("{launcher} -S -c 'import sys; print(sys.executable)'");
        let (answer, _) = self.run(&Command::parse(&question).ok()?, self.bounds, "").ok()?;
        let student::Ending::Code(path) = answer.ending else { return None };
        let path = String::from_utf8(path).ok()?.trim_end().to_owned();
        Path::new(&path).is_file().then_some(path)
    }

    fn run_build(&self, build: &Command, bounds: Bounds) -> Result {
        let (built, _) = self.run(build, bounds, "")?;
        let words = match (built.status, built.ending) {
            (Some(0), _) => return Ok(()),
            (None, student::Ending::Failed(words) | student::Ending::Crashed { words, .. }) => {
                words
            }
            (status, _) => format!("ended with status {}", status.unwrap_or_default()),
        };
        let mut error = Diagnostic::error("E0874", format!("the build {words}"));
        if !built.messages.trim().is_empty() {
            error = error.with_note(format!("it said:\n{}", built.messages.trim_end()));
        }
        Err(Failure::new(Status::Usage, error))
    }

    /// Runs `command` on a file with `text`, whose folder is left out of its messages.
    fn run(
        &self,
        command: &Command,
        bounds: Bounds,
        text: &str,
    ) -> Result<(student::Compiled, Duration)> {
        let folder = self.scratch.folder()?;
        let source = folder.path().join(FILE);
        let write = |path: &Path, text: &str| {
            fs::write(path, text).map_err(|it| Failure::cannot_write(&path.to_string_lossy(), &it))
        };
        write(&source, text)?;
        let file_of = |stage: Stage| (stage, source.with_extension(stage.extension()));
        let given = Vec::from_iter(command.given().map(file_of));
        let mut placeholders: Vec<Placeholder> = Vec::new();
        for (stage, path) in &given {
            write(path, &stage.of(text).unwrap_or_default())?;
            placeholders.push((stage.placeholder(), path));
        }

        let runner = student::Compiler {
            command: command.line.clone(),
            output: None,
            refusal: None,
            bounds,
            folder: Some(self.folder.to_owned()),
            scratch: self.scratch.path().to_owned(),
        };
        let start = Instant::now();
        let ran = runner.run(&source, &placeholders);
        let mut ran = ran.map_err(|error| command.cannot_start(&error))?;
        let prefix = format!("{}{MAIN_SEPARATOR}", folder.path().display());
        ran.stderr = ran.stderr.replace(&prefix, "");
        ran.messages = ran.messages.replace(&prefix, "");
        Ok((ran, start.elapsed()))
    }

    fn compile(&self, text: &str) -> Result<Compiled> {
        let pace = || self.pace.lock().expect("nothing panics while it holds this");
        let bounds = pace().tightened(self.bounds);
        let (ran, took) = self.run(&self.command, bounds, text)?;
        match ran.status {
            Some(_) => pace().note(took),
            None => pace().has_hung |= took >= bounds.time,
        }
        let messages = ran.messages.clone();
        Ok(Compiled { ending: ending(ran), messages })
    }
}

impl Student for Compiler<'_> {
    type Error = Failure;

    fn compile_each(
        &self,
        texts: &[&str],
        take: &mut dyn FnMut(Compiled) -> ControlFlow<()>,
    ) -> Result {
        parallel::in_order(texts, self.jobs, |text| self.compile(text), take)
    }
}

impl Pace {
    fn note(&mut self, took: Duration) {
        self.slowest = self.slowest.max(took);
    }

    fn tightened(&self, mut bounds: Bounds) -> Bounds {
        let ample = Duration::from_secs((self.slowest * 5).as_secs() + 1);
        if self.has_hung && ample < bounds.time {
            (bounds.time, bounds.flags[0]) = (ample, "the limit once it has hung");
        }
        bounds
    }
}

/// How a run ended, by the course's contract, which is stricter about refusals than `enkel test`.
fn ending(ran: student::Compiled) -> Ending {
    if let (Some(1), Some(line)) = (ran.status, refused_line(&ran.stderr)) {
        return Ending::Refused { line };
    }
    match (ran.status, ran.ending) {
        (_, student::Ending::Code(bytes)) if bytes.len() > MOST_CODE_BYTES => {
            Ending::Stopped(format!("wrote more than {}", byte_size(MOST_CODE_BYTES)))
        }
        (_, student::Ending::Code(bytes)) => Ending::Wrote(bytes),
        (_, student::Ending::Crashed { words, .. }) => Ending::Crashed(words),
        (Some(0), _) => Ending::Wrote(Vec::new()),
        (None, student::Ending::Failed(words)) => Ending::Stopped(words),
        (Some(1), _) => {
            Ending::Crashed("crashed: it gave status 1, but no `line N:` on standard error".into())
        }
        (status, _) => Ending::Crashed(format!(
            "crashed: it gave status {}, and a refusal has status 1",
            status.unwrap_or_default()
        )),
    }
}
