//! The warning for each finding.

use enkel_source::Diagnostic;
use enkel_source::words::counted;

use super::{Code, Finding, Role};
use crate::Address;
use crate::flow::{FlowGraph, NodeId};

/// Of a longer path, only the start and the end are listed.
const LONGEST_PATH: usize = 12;

pub(super) fn describe(finding: &Finding, code: &Code, graph: &FlowGraph) -> Diagnostic {
    let words = Words { code, graph };
    match *finding {
        Finding::UnbalancedLoop { at, change, ref path } => {
            let values = counted(change.abs(), "value");
            let (message, help) = match change {
                1.. => (format!("leaves {values} on the stack"), "never used, or never popped"),
                _ => (format!("takes {values} off the stack"), "used, but never pushed"),
            };
            let warning = words.warning("W0520", format!("each round of this loop {message}"), at);
            words
                .with_end(warning.with_label("the loop begins here"), path, "and goes back here")
                .with_note(format!("the round: {}", words.path(path)))
                .with_help(format!("look in it for a value that is {help}"))
        }
        Finding::UnequalPaths { at, ref paths, are_returns } => {
            let what = if are_returns { "return from this procedure" } else { "meet here" };
            let [one, other] = [paths[0].1, paths[1].1];
            let message = format!("two paths {what}, with {one} and {other} values on the stack");
            let mut warning = words.warning("W0521", message, at);
            for (path, depth) in paths {
                let values = counted(depth, "value");
                warning = words
                    .with_end(warning, path, &format!("from here with {values}"))
                    .with_note(format!("the path with {values}: {}", words.path(path)));
            }
            warning.with_help("every branch has to leave the stack as deep as the others")
        }
        Finding::EmptyStack { at, depth } => {
            let needed = counted(code.steps[at as usize].pops, "value");
            let has = if depth == 0 { "is empty".to_owned() } else { format!("has only {depth}") };
            let message = format!("this instruction needs {needed}, and the stack {has}");
            words.warning("W0522", message, at).with_help("an operand is missing, or is used twice")
        }
        Finding::RunsOn { at, into, is_main } => {
            let (what, ending) =
                if is_main { ("the main program", "a stop") } else { ("a procedure", "a return") };
            let next = if into.is_some() { "into the next procedure" } else { "off the end" };
            let warning = words.warning("W0523", format!("{what} runs on {next}"), at);
            words
                .with_place(warning.with_label("after this"), into, "comes this")
                .with_help(format!("end it with {ending}"))
        }
        Finding::UnsetArgument { at, call } => {
            let help = match code.steps[at as usize].role {
                Role::ReadsUnderFrame(cell) => {
                    format!("push {} before the call; -1 is the last", counted(cell, "value"))
                }
                _ => "put a `STARG` of the same number before the call; they count from 0".into(),
            };
            let warning = words.warning("W0524", "no caller sets the argument that this reads", at);
            words.with_place(warning, call, "the procedure is called here").with_help(help)
        }
        Finding::Unreachable { at, last } => {
            let warning = words.warning("W0525", "no path leads to this code", at);
            words
                .with_place(warning, Some(last).filter(|&last| last > at), "it goes on to here")
                .with_help("look for a jump that is missing, or that goes to the wrong label")
        }
        Finding::Leftover { at, depth } => {
            let message = format!("the stack still has {} here", counted(depth, "value"));
            words.warning("W0526", message, at).with_help("look for a value that is never used")
        }
    }
}

struct Words<'a> {
    code: &'a Code,
    graph: &'a FlowGraph,
}

impl Words<'_> {
    fn warning(&self, code: &'static str, message: impl Into<String>, at: Address) -> Diagnostic {
        let mut warning = Diagnostic::warning(code, message);
        (warning.source, warning.span) =
            (self.code.source.clone(), self.code.steps[at as usize].span);
        match warning.span {
            Some(_) => warning,
            None => warning.with_note(format!("this is instruction {} of the code", at + 1)),
        }
    }

    fn with_place(&self, warning: Diagnostic, at: Option<Address>, label: &str) -> Diagnostic {
        match at.and_then(|at| self.code.steps[at as usize].span) {
            Some(span) if Some(span) != warning.span => warning.with_related(span, label),
            _ => warning,
        }
    }

    fn with_end(&self, warning: Diagnostic, path: &[NodeId], label: &str) -> Diagnostic {
        self.with_place(warning, path.last().map(|&block| self.graph.blocks()[block].last), label)
    }

    /// `lines 3-5, 9`
    fn path(&self, path: &[NodeId]) -> String {
        let mut stretches = Vec::new();
        for run in path.chunk_by(|&one, &next| one + 1 == next) {
            let blocks = self.graph.blocks();
            let ends = [blocks[run[0]].start, blocks[run[run.len() - 1]].last];
            stretches.push(match ends.map(|at| self.number(at)) {
                [first, last] if first == last => first.to_string(),
                [first, last] => format!("{first}-{last}"),
            });
        }
        if stretches.len() > LONGEST_PATH {
            let middle = LONGEST_PATH / 2..stretches.len() - LONGEST_PATH / 2;
            stretches.splice(middle, ["...".to_owned()]);
        }
        let unit = if self.code.source.is_some() { "lines" } else { "instructions" };
        format!("{unit} {}", stretches.join(", "))
    }

    /// The line of an instruction or, where there are no lines, its place among the instructions.
    fn number(&self, at: Address) -> usize {
        match (&self.code.source, self.code.steps[at as usize].span) {
            (Some(source), Some(span)) => source.line_of(span.start),
            _ => at as usize + 1,
        }
    }
}
