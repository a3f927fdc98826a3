//! The command interpreter, through which both the screen and batch mode work.

mod breakpoints;
pub(crate) mod command;
mod why;
pub(crate) mod words;

use enkel_source::Diagnostic;

use crate::{Debugger, Motion, Status, Stride};
use command::{Command, quoted};
pub use why::{Cause, Explanation};

/// The most instructions that run before the front end gets a turn.
const SLICE: u64 = 20_000;

pub(crate) struct Session<'a> {
    pub debugger: &'a mut Debugger,
    /// The latest motion, and how many more times it is to be made.
    motion: Motion,
    repeats: u64,
}

pub(crate) enum Reply {
    Text(String),
    /// A motion has begun. [`Session::work`] carries it out.
    Moving,
    Quit,
}

type Answer = Result<String, Box<Diagnostic>>;

impl Session<'_> {
    pub fn new(debugger: &mut Debugger) -> Session<'_> {
        Session { debugger, motion: Motion::ToStep(0), repeats: 0 }
    }

    pub fn execute(&mut self, command: Command) -> Result<Reply, Box<Diagnostic>> {
        Ok(Reply::Text(match command {
            Command::Move(motion, times) => {
                (self.motion, self.repeats) = (motion, times - 1);
                self.debugger.start(motion);
                return Ok(Reply::Moving);
            }
            Command::Break(site, condition) => self.add_breakpoint(site, condition)?,
            Command::Delete(site) => self.remove_breakpoint(site)?,
            Command::Watch(name) => self.add_watchpoint(&name)?,
            Command::Unwatch(name) => self.remove_watchpoint(&name)?,
            Command::Print(name) => self.print(&name)?,
            Command::Where => words::whereabouts(self.debugger),
            Command::State => words::state(self.debugger.machine()),
            Command::Writer(line, column) => {
                self.writer_of(self.offset_at(line, column)?).unwrap_or_default()
            }
            Command::Why(name) => self.why(&name)?,
            Command::WhyNext => self.why_next()?,
            Command::WhyOutput(line, column) => self.why_output(self.offset_at(line, column)?)?,
            Command::Help => command::help(),
            Command::Quit => return Ok(Reply::Quit),
        }))
    }

    /// Does a slice of the motion that is under way. Says whether there is more to do at once.
    pub fn work(&mut self) -> bool {
        use {Motion::*, Stride::Continue};
        let is_repeated = match (self.debugger.resume(SLICE), self.motion) {
            (Status::Running, _) => return true,
            (Status::Arrived, _)
            | (
                Status::Breakpoint(_) | Status::Watchpoint(_),
                Forward(Continue) | Backward(Continue),
            ) => self.repeats > 0,
            _ => false,
        };
        if is_repeated {
            self.repeats -= 1;
            self.debugger.start(self.motion);
        }
        is_repeated
    }

    /// Why the latest motion ended, unless it simply arrived.
    pub fn reason(&self) -> Option<String> {
        words::reason(self.debugger, matches!(self.motion, Motion::Backward(_)))
    }

    /// Says what wrote the byte at `offset` of the output.
    pub fn writer_of(&mut self, offset: usize) -> Option<String> {
        let writer = self.debugger.writer_of(offset)?;
        Some(format!("Written at {}", words::place(self.debugger, writer.step, writer.line)))
    }

    /// Where a character of the output begins.
    fn offset_at(&self, line: usize, column: usize) -> Result<usize, Box<Diagnostic>> {
        offset_of(self.debugger.furthest_output(), line, column).ok_or_else(|| {
            let message = format!("the output has no character at line {line}, column {column}");
            cannot(message, "only what the run has written so far can be asked for")
        })
    }

    fn add_watchpoint(&mut self, name: &str) -> Answer {
        if self.debugger.add_watchpoint(name) {
            let watched = self.debugger.watchpoints().last().unwrap_or(name);
            Ok(format!("Watching {}.", quoted(watched)))
        } else if self.debugger.machine().value(name).is_some() {
            Err(cannot(
                format!("{} is a constant", quoted(name)),
                "watch something that can change",
            ))
        } else {
            Err(self.no_such_name(name))
        }
    }

    fn remove_watchpoint(&mut self, name: &str) -> Answer {
        if self.debugger.remove_watchpoint(name) {
            return Ok(format!("No longer watching {}.", quoted(name)));
        }
        let watched = listing("watchpoints", self.debugger.watchpoints().map(quoted));
        Err(cannot(format!("{} is not being watched", quoted(name)), watched))
    }

    fn print(&self, name: &str) -> Answer {
        let value = self.debugger.machine().value(name).ok_or_else(|| self.no_such_name(name))?;
        Ok(words::assignment(name, &value))
    }

    fn no_such_name(&self, name: &str) -> Box<Diagnostic> {
        let machine = self.debugger.machine();
        let mut names = Vec::new();
        for row in machine.panes(4).into_iter().flat_map(|pane| pane.rows) {
            if machine.value(&row.name).is_some() && !names.contains(&row.name) {
                names.push(row.name);
            }
        }
        let examples = listing("names here", names.iter().map(|name| quoted(name)));
        cannot(format!("there is no {} at this point of the run", quoted(name)), examples)
    }
}

fn cannot(message: String, help: impl Into<String>) -> Box<Diagnostic> {
    Box::new(Diagnostic::error("E0821", message).with_help(help))
}

fn listing(what: &str, items: impl Iterator<Item = String>) -> String {
    match items.take(8).collect::<Vec<_>>().join(", ") {
        items if items.is_empty() => format!("there are no {what}"),
        items => format!("the {what} include {items}"),
    }
}

/// Where a character begins. Lines and columns count from 1, and a line's LF is its last character.
fn offset_of(output: &[u8], line: usize, column: usize) -> Option<usize> {
    let mut lines = output.split_inclusive(|&byte| byte == b'\n');
    let start: usize = lines.by_ref().take(line - 1).map(<[u8]>::len).sum();
    let (offset, _) = words::characters(lines.next()?).nth(column - 1)?;
    Some(start + offset)
}
