//! The judge, which holds one compilation against the expected answer and words what is wrong.

use std::fmt::Write;
use std::ops::RangeInclusive;

use enkel_bytecode::lint::lint_strictly;
use enkel_bytecode::{Program, disassemble, is_bin};
use enkel_loader::{Input, Loader};
use enkel_source::words::counted;
use enkel_source::{Diagnostic, Format, render};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::paper::Expected;
use crate::random::Sample;
use crate::running::{self, Bounds, End, Run};
use crate::stages;
use crate::student::{Compiled, Ending};

/// The name of the student's code in messages about it.
const CODE: &str = "your code";

/// A way to fail. Shrinking keeps to one, or it could drift from one bug to another.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Kind {
    /// The compiler neither wrote code nor refused the program.
    Crashed,
    /// The compiler or its code met a limit, which is slow to find out.
    Stopped,
    /// It refused a right program.
    Refused,
    /// It accepted a wrong program.
    Accepted,
    /// It refused a wrong program on the wrong line.
    WrongLine,
    /// What it wrote is no code, or no JSON.
    Unreadable,
    /// The diagnostic with this code was given on loading, checking or running its code.
    Diagnosed(String),
    /// Its code does not end.
    Endless,
    /// What its code printed, or its tokens or tree, are not as expected.
    Differs,
    /// Its code is right, but does not reach the chapter's step score.
    Slow,
}

/// What is wrong with one compilation. A text with nothing to say is empty.
#[derive(Clone, Debug)]
pub struct Mistake {
    /// In what way.
    pub kind: Kind,
    /// The same in one line, for people.
    pub message: String,
    /// What the compiler, the assembler or the machine had to say.
    pub details: String,
    /// What should have been printed: output, a part of a tree, or a refusal.
    pub expected: String,
    /// What was printed in its place.
    pub printed: String,
    /// What the compiler wrote. Bytecode is shown as assembly.
    pub code: String,
}

impl Mistake {
    pub(crate) fn new(kind: Kind, message: impl Into<String>) -> Box<Mistake> {
        let [details, expected, printed, code] = Default::default();
        Box::new(Mistake { kind, message: message.into(), details, expected, printed, code })
    }

    fn diagnosed(message: &str, diagnostic: &Diagnostic) -> Box<Mistake> {
        let kind = Kind::Diagnosed(diagnostic.code.to_owned());
        let mut mistake = Mistake::new(kind, format!("{message}: {}", diagnostic.message));
        // Advice on the flags of `enkel run` is of no use here.
        let mut shown = diagnostic.clone();
        shown.help.take_if(|help| help.contains("`--"));
        mistake.details = render(&[shown], Format::Plain, false);
        mistake
    }
}

/// The steps that the student's code took, or 0 if nothing was to be run; or else the mistake.
pub(crate) type Verdict = Result<u64, Box<Mistake>>;

pub(crate) fn judge(sample: &Sample, expected: &Expected, compiled: &Compiled) -> Verdict {
    let failed = |kind, words: &str| Err(Mistake::new(kind, format!("the compiler {words}")));
    let verdict = match (&compiled.ending, expected) {
        (Ending::Crashed(words), _) => failed(Kind::Crashed, words),
        (Ending::Stopped(words), _) => failed(Kind::Stopped, words),
        (Ending::Refused { line }, Expected::Refusal(lines)) => judge_line(*line, lines.as_ref()),
        (Ending::Refused { .. }, _) => failed(Kind::Refused, "refused a right program"),
        (Ending::Wrote(_), Expected::Refusal(_)) => {
            failed(Kind::Accepted, "accepted a wrong program")
        }
        (Ending::Wrote(bytes), _) if bytes.trim_ascii().is_empty() => {
            failed(Kind::Unreadable, "wrote nothing")
        }
        (Ending::Wrote(bytes), Expected::Json(value)) => judge_json(bytes, value),
        (Ending::Wrote(bytes), Expected::Code(run, bounds)) => {
            judge_code(bytes, &sample.input, run, *bounds)
        }
    };
    verdict.map_err(|mut mistake| {
        match expected {
            Expected::Refusal(lines) => mistake.expected = refusal(&sample.text, lines.as_ref()),
            Expected::Code(run, _) => mistake.expected = as_text(&run.output),
            Expected::Json(_) => {}
        }
        match &compiled.ending {
            Ending::Wrote(bytes) => mistake.code = listing(bytes),
            _ if mistake.kind == Kind::WrongLine => mistake.printed = compiled.messages.clone(),
            _ => mistake.details = compiled.messages.clone(),
        }
        mistake
    })
}

fn judge_line(line: usize, lines: Option<&RangeInclusive<usize>>) -> Verdict {
    let Some(lines) = lines.filter(|lines| !lines.contains(&line)) else { return Ok(0) };
    let place = match (lines.start(), lines.end()) {
        (first, last) if first == last => format!("line {first}"),
        (first, last) => format!("lines {first} to {last}"),
    };
    let message = format!("the compiler named line {line}, and the mistake is on {place}");
    Err(Mistake::new(Kind::WrongLine, message))
}

fn judge_json(bytes: &[u8], expected: &Value) -> Verdict {
    let written = serde_json::from_slice(bytes).map_err(|error| {
        Mistake::new(Kind::Unreadable, format!("the compiler wrote no JSON: {error}"))
    })?;
    let Some(difference) = stages::difference(expected, &written) else { return Ok(0) };
    let mut mistake =
        Mistake::new(Kind::Differs, format!("the JSON differs at {}", difference.path));
    (mistake.expected, mistake.printed) = (difference.expected, difference.written);
    Err(mistake)
}

fn judge_code(bytes: &[u8], input: &[u8], reference: &Run, bounds: Bounds) -> Verdict {
    let program =
        load(bytes).map_err(|errors| Mistake::diagnosed("the code does not load", &errors[0]))?;
    let flaws = lint_strictly(&program);
    let run = running::run(program, input, bounds);
    // A flaw is the cause of whatever the run shows, so it comes first.
    let mut mistake = match (flaws.first(), &run.end, &reference.end) {
        (_, End::OutOfTime, _) => {
            let seconds = running::MOST_TIME.as_secs();
            Mistake::new(Kind::Stopped, format!("the code ran for more than {seconds} s"))
        }
        (Some(flaw), _, _) => Mistake::diagnosed("the code is unsound", flaw),
        (_, End::OutOfSteps, _) => {
            let (steps, needed) = (run.steps, counted(reference.steps, "step"));
            let message =
                format!("the code had not ended after {steps} steps; enkel's takes {needed}");
            Mistake::new(Kind::Endless, message)
        }
        (_, End::TooMuchOutput, _) => Mistake::new(Kind::Endless, "the code prints far too much"),
        (_, End::Fault(fault), End::Halted) => Mistake::diagnosed("the code failed", fault),
        (_, End::Halted, End::Fault(fault)) => {
            let message = format!("the code ran to its end, and should fail: {}", fault.message);
            Mistake::new(Kind::Differs, message)
        }
        _ if run.output != reference.output => Mistake::new(Kind::Differs, "the output differs"),
        _ => return Ok(run.steps),
    };
    mistake.printed = as_text(&run.output);
    Err(mistake)
}

fn load(bytes: &[u8]) -> Result<Program, Vec<Diagnostic>> {
    let code = Input::new(CODE, bytes.to_vec());
    Loader::default().program(&code, enkel_loader::Kind::of_code(&code, None))
}

/// What a compiler wrote, for people.
pub(crate) fn listing(bytes: &[u8]) -> String {
    let program = is_bin(bytes).then(|| load(bytes).ok()).flatten();
    program.map_or_else(|| as_text(bytes), |program| disassemble(&program))
}

/// enkel's own refusal of `text`, in the form that the contract asks for.
fn refusal(text: &str, lines: Option<&RangeInclusive<usize>>) -> String {
    let errors = running::translate(text, false).err().unwrap_or_default();
    let Some(error) = errors.iter().find(|diagnostic| diagnostic.is_error()) else {
        return String::new();
    };
    let place = error.source.as_ref().zip(error.span);
    let line = place.map_or(1, |(source, span)| source.line_of(span.start));
    let line = lines.map_or(line, |lines| line.max(*lines.start()).min(*lines.end()));
    format!("line {line}: {}\n", error.message)
}

/// `bytes`, with those that are no UTF-8 spelt out, so that two of them can be told apart.
fn as_text(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        chunk.invalid().iter().for_each(|byte| _ = write!(text, r"\x{byte:02x}"));
    }
    text
}
