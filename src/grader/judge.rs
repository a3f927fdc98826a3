//! The judge, which runs one case and holds it against its expected files.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use enkel_loader::Kind;
use enkel_source::{Diagnostic, Format, render};
use enkel_vm::{Console, Outcome};

use super::role::{beside, companion, status_in};
use super::verdict::{Mark, Verdict};
use super::{Rules, blessing, diff};
use crate::failure::{Failure, Status};
use crate::input::{self};
use crate::load::{self, Loaded};
use crate::output;
use crate::student::{Compiled, Ending};

/// How many of a refused program's errors are shown.
const MOST_DIAGNOSTICS: usize = 3;

/// A step that may end the case early, with a failure.
type Step<T> = Result<T, Verdict>;

/// What `enkel run` would have shown of a program.
#[derive(Default)]
struct Run {
    stdout: Vec<u8>,
    stderr: String,
    status: u8,
    /// What is worth knowing even if the case passes.
    warnings: String,
    /// The words for a compiler's crash that counts as a refusal.
    crash: Option<String>,
}

/// Judges `program`, or what a student's compiler has made of it.
pub(super) fn judge(program: &Path, compiled: Option<Compiled>, rules: &Rules) -> Verdict {
    let run = match compiled {
        Some(compiled) => run_compiled(program, compiled, rules),
        None => run_file(program, rules),
    };
    let conclude = |run: Run| {
        let verdict =
            if rules.bless { bless(program, &run, rules) } else { compare(program, &run) }?;
        let warnings = match run.crash.filter(|_| verdict.result != Mark::Failed) {
            Some(words) => format!(
                "the compiler {words}\nThat counts as a refusal only because there is no `--refusal`.\n{}",
                run.stderr
            ),
            None => run.warnings,
        };
        Ok(Verdict { warnings, ..verdict })
    };
    run.and_then(conclude).unwrap_or_else(|failure| failure)
}

fn run_file(program: &Path, rules: &Rules) -> Step<Run> {
    let input = input::read(program)?;
    // A folder may hold programs for several machines, so an extension outranks `--machine`.
    let kind =
        Kind::of(&input, rules.machine.machine.filter(|_| Kind::by_extension(program).is_none()));
    // The compiler's flags are for those cases that are source, so the rest get no warning.
    let compiling =
        if kind == Kind::Source { &rules.compiling } else { &rules.compiling.for_code() };
    match load::machine(&input, kind, None, compiling, &rules.machine) {
        Ok(loaded) => execute(loaded, program, rules),
        Err(Failure { status: Status::Refused, diagnostics }) => Ok(refused(shown(&diagnostics))),
        Err(failure) => Err(failure.into()),
    }
}

fn run_compiled(program: &Path, mut compiled: Compiled, rules: &Rules) -> Step<Run> {
    if let Some((_, loaded)) = compiled.load(program, &rules.compiling, &rules.machine) {
        return execute(loaded, program, rules);
    }
    let Compiled { ending, messages, .. } = compiled;
    let failed = |words: &str| Verdict::failed(format!("the compiler {words}"));
    match ending {
        Ending::Code(_) | Ending::Refused => Ok(refused(messages)),
        Ending::Crashed { words, counts_as_refusal: true } => {
            Ok(Run { crash: Some(words), ..refused(messages) })
        }
        Ending::Crashed { words, .. } | Ending::Failed(words) | Ending::NoCode(words) => {
            Err(failed(&words).with_stderr(messages))
        }
        Ending::Unloadable(errors) => {
            Err(failed("printed code that does not load").with_stderr(messages + &shown(&errors)))
        }
    }
}

fn refused(stderr: String) -> Run {
    Run { stderr, status: Status::Refused as u8, ..Run::default() }
}

fn execute(mut loaded: Loaded, program: &Path, rules: &Rules) -> Step<Run> {
    let (stdin, limits) = (beside(program, "in")?.unwrap_or_default(), &rules.limits);
    let mut stdout = Bounded { bytes: Vec::new(), most: limits.max_output };
    // What our own compiler and its back ends think of a case is of no interest here.
    loaded
        .warnings
        .retain(|warning| loaded.kind != Kind::Source && !warning.code.starts_with("W07"));
    let warnings = &mut loaded.warnings;
    let mut console = Console::new(&stdin[..], &mut stdout).on_warning(|it| warnings.push(it));
    let outcome = enkel_vm::run(loaded.machine.as_mut(), &mut console, Some(limits.max_steps));
    drop(console);
    let (status, stderr) = match outcome {
        _ if stdout.bytes.len() > stdout.most => {
            let complaint = format!("printed more than {} bytes (--max-output)", stdout.most);
            return Err(Verdict::failed(format!("the program {complaint}")));
        }
        Outcome::Finished => (0, String::new()),
        Outcome::Fault(fault) => (Status::Fault as u8, shown(&[*fault])),
        Outcome::OutOfSteps(stopped) => (Status::OutOfSteps as u8, shown(&[*stopped])),
        Outcome::Io(error) => return Err(Failure::of_program_io(&error).into()),
    };
    loaded.warnings.truncate(MOST_DIAGNOSTICS * 2);
    let warnings = render(&loaded.warnings, Format::Plain, false);
    Ok(Run { stdout: stdout.bytes, stderr, status, warnings, crash: None })
}

/// Output that refuses to grow once it is past its limit.
struct Bounded {
    bytes: Vec<u8>,
    most: usize,
}

impl Write for Bounded {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.bytes.len() > self.most {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        self.bytes.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn compare(program: &Path, run: &Run) -> Step<Verdict> {
    let expected = beside(program, "out")?.ok_or(Verdict::failed("there is no expected output"))?;
    let (diff, status) = (diff::between(&expected, &run.stdout), expected_status(program)?);
    let message = match diff {
        _ if run.status != status => format!("{}, and status {status} was expected", ending(run)),
        Some(_) => "the output differs".to_owned(),
        None => return Ok(Verdict::default()),
    };
    // All of the output is missing from a refused program, which needs no showing.
    let diff = diff.filter(|_| run.status != Status::Refused as u8).unwrap_or_default();
    Ok(Verdict { diff, stderr: run.stderr.clone(), ..Verdict::failed(message) })
}

fn bless(program: &Path, run: &Run, rules: &Rules) -> Step<Verdict> {
    if compare(program, run).is_ok_and(|verdict| verdict.result == Mark::Passed) {
        return Ok(Verdict::default());
    }
    if run.status == Status::OutOfSteps as u8 {
        return Err(Verdict::failed(ending(run)).with_stderr(run.stderr.clone()));
    }
    let was_refused = run.status == Status::Refused as u8;
    blessing::check_files(program, &run.stdout, was_refused, rules)?;
    let exit = companion(program, "exit");
    output::write(&companion(program, "out"), &run.stdout)?;
    if run.status != 0 {
        output::write(&exit, format!("{}\n", run.status).as_bytes())?;
    } else if exit.exists() {
        let cannot = |error| Failure::cannot_write(&exit.to_string_lossy(), &error);
        fs::remove_file(&exit).map_err(cannot)?;
    }
    Ok(Verdict { result: Mark::Blessed, message: ending(run), ..Verdict::default() })
}

fn ending(run: &Run) -> String {
    if let Some(words) = &run.crash {
        return format!("the compiler {words} (status 1)");
    }
    let words = match run.status {
        0 => "ran to its end",
        1 => "was refused",
        3 => "met a run-time error",
        _ => "ran out of steps",
    };
    format!("the program {words} (status {})", run.status)
}

fn expected_status(program: &Path) -> Step<u8> {
    let Some(bytes) = beside(program, "exit")? else { return Ok(0) };
    status_in(&bytes).ok_or_else(|| {
        let name = companion(program, "exit");
        Verdict::failed(format!("{} must hold one number, such as 3", name.display()))
    })
}

fn shown(diagnostics: &[Diagnostic]) -> String {
    let errors = diagnostics.iter().filter(|it| it.is_error()).take(MOST_DIAGNOSTICS);
    render(&errors.cloned().collect::<Vec<_>>(), Format::Plain, false)
}

/// A file of the case cannot be read or written.
impl From<Failure> for Verdict {
    fn from(failure: Failure) -> Verdict {
        Verdict::failed(render(&failure.diagnostics, Format::Short, false).trim_end())
    }
}
