//! The parser of a typed [`Command`].

use enkel_source::words::nearest;
use enkel_source::{Diagnostic, printable, shortened};

use crate::breakpoint::{Condition, Site};
use crate::{Motion, Stride};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Command {
    /// A motion, and how many times to make it.
    Move(Motion, u64),
    Break(Site, Option<Condition>),
    Delete(Site),
    Watch(String),
    Unwatch(String),
    Print(String),
    Where,
    State,
    /// A line and a column of the output.
    Writer(usize, usize),
    Why(String),
    WhyNext,
    WhyOutput(usize, usize),
    Help,
    Quit,
}

/// A stride with its command forward, its command backward, and what it does.
pub(crate) const STRIDES: [(Stride, &str, &str, &str); 5] = [
    (Stride::Instruction, "stepi", "reverse-stepi", "one instruction"),
    (Stride::Line, "step", "back", "one line, into calls"),
    (Stride::Over, "next", "reverse-next", "one line, over calls"),
    (Stride::Out, "finish", "reverse-finish", "out of the present call"),
    (Stride::Continue, "continue", "reverse-continue", "to a breakpoint or a watchpoint"),
];

/// How each of the other commands is written, and what it does.
pub(crate) const OTHERS: [(&str, &str); 15] = [
    ("goto N", "go to step N, or to the `start` or the `end`"),
    ("break PLACE", "stop at this line, label, procedure or *address"),
    ("break PLACE if i = 40", "the same, but only when that holds"),
    ("delete PLACE", "remove that breakpoint"),
    ("watch NAME", "stop whenever this variable, array or cell changes"),
    ("unwatch NAME", "remove that watchpoint"),
    ("print NAME", "show a value"),
    ("where", "show the step, the line, the instruction and the calls"),
    ("state", "show the machine's stacks and memories"),
    ("writer LINE:COLUMN", "show what wrote this character of the output"),
    ("why NAME", "show where this value came from"),
    ("why output LINE:COLUMN", "the same for a character of the output"),
    ("why", "the same for the next instruction's operands"),
    ("help", "list the commands"),
    ("quit", "leave"),
];

/// What those who know gdb will type.
const ALIASES: [(&str, &str); 11] = [
    ("b", "break"),
    ("backtrace", "where"),
    ("bt", "where"),
    ("c", "continue"),
    ("n", "next"),
    ("p", "print"),
    ("q", "quit"),
    ("rc", "reverse-continue"),
    ("reverse-step", "back"),
    ("s", "step"),
    ("si", "stepi"),
];

impl Command {
    /// `None` for a line that is blank or begins with `#`.
    pub fn parse(line: &str) -> Result<Option<Command>, Box<Diagnostic>> {
        let line = line.trim();
        if line.is_empty() || line.starts_with('#') {
            return Ok(None);
        }
        let (word, argument) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let word = ALIASES.iter().find(|(alias, _)| *alias == word).map_or(word, |(_, full)| full);
        match Command::of(word, argument.trim_start()) {
            Some(command) => Ok(Some(command)),
            None => Err(Box::new(mistake(word, line))),
        }
    }

    fn of(word: &str, argument: &str) -> Option<Command> {
        let name = || (!argument.is_empty()).then(|| argument.to_owned());
        let step = |step| Command::Move(Motion::ToStep(step), 1);
        Some(match (word, argument) {
            ("goto", "start") => step(0),
            ("goto", "end") => step(u64::MAX),
            ("goto", _) => step(argument.replace([',', '_'], "").parse().ok()?),
            ("break", _) => match argument.split_once(" if ") {
                Some((place, test)) => Command::Break(site(place)?, Some(Condition::parse(test)?)),
                None => Command::Break(site(argument)?, None),
            },
            ("delete", _) => Command::Delete(site(argument)?),
            ("watch", _) => Command::Watch(name()?),
            ("unwatch", _) => Command::Unwatch(name()?),
            ("print", _) => Command::Print(name()?),
            ("where", "") => Command::Where,
            ("state", "") => Command::State,
            ("writer", _) => {
                position(argument).map(|(line, column)| Command::Writer(line, column))?
            }
            ("why", "") => Command::WhyNext,
            ("why", _) => match argument.strip_prefix("output ") {
                Some(rest) => {
                    position(rest).map(|(line, column)| Command::WhyOutput(line, column))?
                }
                None => Command::Why(name()?),
            },
            ("help", "") => Command::Help,
            ("quit", "") => Command::Quit,
            (_, "") => Command::Move(motion(word)?, 1),
            _ => Command::Move(motion(word)?, from_one(argument)? as u64),
        })
    }
}

fn from_one(text: &str) -> Option<usize> {
    text.trim().parse().ok().filter(|&number| number > 0)
}

/// `LINE [ ":" COLUMN ]`
fn position(text: &str) -> Option<(usize, usize)> {
    let (line, column) = text.split_once(':').unwrap_or((text, "1"));
    Some((from_one(line)?, from_one(column)?))
}

/// `LINE | "*" ADDRESS | NAME [ ":" ]`. The colon tells a label such as `10:` from a line.
fn site(text: &str) -> Option<Site> {
    let text = text.trim();
    if let Some(address) = text.strip_prefix('*') {
        address.parse().ok().map(Site::Address)
    } else if text.chars().all(|c| c.is_ascii_digit() || c == '-') {
        from_one(text).map(Site::Line)
    } else {
        let name = text.strip_suffix(':').unwrap_or(text);
        (!name.contains(char::is_whitespace)).then(|| Site::Name(name.to_owned()))
    }
}

fn motion(word: &str) -> Option<Motion> {
    motions().find(|&(name, _)| name == word).map(|(_, motion)| motion)
}

fn motions() -> impl Iterator<Item = (&'static str, Motion)> {
    STRIDES.into_iter().flat_map(|(stride, forward, backward, _)| {
        [(forward, Motion::Forward(stride)), (backward, Motion::Backward(stride))]
    })
}

/// Says why `line`, which begins with `word`, is no command.
fn mistake(word: &str, line: &str) -> Diagnostic {
    let others = OTHERS.iter().map(|(usage, _)| (*usage).to_owned());
    let usages = Vec::from_iter(motions().map(|(name, _)| format!("{name} [TIMES]")).chain(others));
    let names = || usages.iter().map(|usage| usage.split(' ').next().unwrap_or(usage));
    let meant = nearest(word, names());
    let (message, help) = match names().zip(&usages).find(|&(name, _)| Some(name) == meant) {
        Some((name, _)) if name == word => {
            let forms = names().zip(&usages).filter(|&(name, _)| name == word);
            let forms = Vec::from_iter(forms.map(|(_, usage)| format!("`{usage}`")));
            (format!("cannot understand {}", quoted(line)), format!("write {}", forms.join(" or ")))
        }
        Some((_, usage)) => (unknown(word), format!("did you mean `{usage}`?")),
        None => (unknown(word), "`help` lists the commands".to_owned()),
    };
    Diagnostic::error("E0820", message).with_help(help)
}

fn unknown(word: &str) -> String {
    format!("there is no command {}", quoted(word))
}

/// A user's text, fit to stand in a message.
pub(crate) fn quoted(text: &str) -> String {
    format!("`{}`", printable(&shortened(text, 40)))
}

/// The answer to `help`.
pub(crate) fn help() -> String {
    let strides = STRIDES
        .iter()
        .map(|(_, forward, backward, effect)| format!("{forward:<10}{backward:<18}{effect}"));
    let others = OTHERS.iter().map(|(usage, effect)| format!("{usage:<28}{effect}"));
    let heading = format!("{:<10}{:<18}(a number after one repeats it)", "Forward", "Backward");
    let lines = [heading].into_iter().chain(strides).chain([String::new()]).chain(others);
    lines.collect::<Vec<_>>().join("\n")
}
