//! All that the page shows of a debugger's present step.

use std::collections::BTreeMap;
use std::iter;

use enkel_debugger::{Debugger, Status};
use enkel_vm::Change;
use serde::Serialize;

use super::{Places, Problem, Range, tidy};
use crate::limits;

/// One step of a run.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Moment {
    status: &'static str,
    /// The status in words.
    account: String,
    step: u64,
    furthest: u64,
    /// The step at which the run ends, once that is known.
    last: Option<u64>,
    next: Option<Next>,
    panes: Vec<Pane>,
    output: String,
    /// What the program has read, and what it has been given beyond that.
    input: [String; 2],
    input_ended: bool,
    breakpoints: Vec<usize>,
    /// By line.
    conditions: BTreeMap<usize, String>,
    /// Whether this machine can say where a value came from.
    explains: bool,
    watches: Vec<String>,
    problems: Vec<Problem>,
}

/// The instruction that is about to run. In the library, its place is that of the call into it.
#[derive(Serialize)]
struct Next {
    address: usize,
    text: String,
    description: String,
    range: Option<Range>,
    line: Option<usize>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Pane {
    title: &'static str,
    is_stack: bool,
    rows: Vec<Row>,
    omitted: usize,
}

#[derive(Serialize)]
struct Row {
    group: Option<String>,
    name: String,
    value: String,
}

impl Moment {
    pub fn of(debugger: &Debugger, places: &Places) -> Moment {
        let (status, account) = describe(debugger.status());
        let (read, unread) = debugger.input();
        let panes = debugger.machine().panes(limits::ROWS_PER_PANE);
        Moment {
            status,
            account,
            step: debugger.step(),
            furthest: debugger.furthest_step(),
            last: debugger.last_step(),
            next: Next::of(debugger, places),
            panes: panes.into_iter().map(Pane::from).collect(),
            output: as_text(debugger.output()),
            input: [read, unread].map(as_text),
            input_ended: debugger.has_input_ended(),
            breakpoints: debugger.breakpoints().iter().copied().collect(),
            conditions: debugger.conditions().collect(),
            explains: debugger.machine().data_flow().is_some(),
            watches: debugger.watchpoints().map(str::to_owned).collect(),
            problems: problems(debugger, places),
        }
    }
}

impl Next {
    fn of(debugger: &Debugger, places: &Places) -> Option<Next> {
        let machine = debugger.machine();
        let address = machine.address();
        let instruction =
            machine.instruction(address).filter(|_| debugger.status() != &Status::Finished)?;
        let span = places.of_next_instruction(machine);
        Some(Next {
            address,
            text: tidy(&instruction.text),
            description: tidy(&instruction.description),
            range: span.map(|span| places.range(span)),
            line: span.map(|span| places.line(span)),
        })
    }
}

impl From<enkel_vm::Pane> for Pane {
    fn from(enkel_vm::Pane { title, is_stack, rows, omitted, .. }: enkel_vm::Pane) -> Pane {
        let row = |row: enkel_vm::Row| Row {
            group: row.group.as_deref().map(tidy),
            name: tidy(&row.name),
            value: tidy(&row.value),
        };
        Pane { title, is_stack, rows: rows.into_iter().map(row).collect(), omitted }
    }
}

/// A name for the page to test, and words for it to show.
fn describe(status: &Status) -> (&'static str, String) {
    match status {
        Status::AtStart => ("start", "Ready".to_owned()),
        Status::Running => ("running", "Running".to_owned()),
        Status::NeedsInput => ("input", "Waiting for input".to_owned()),
        Status::Interrupted => ("paused", "Stopped".to_owned()),
        Status::Breakpoint(line) => ("hit", format!("Breakpoint on line {line}")),
        Status::Watchpoint(Change { name, old, new, .. }) => {
            let [old, new] = [old, new].map(|value| value.as_deref().unwrap_or("nothing"));
            ("hit", tidy(&format!("{name}: {old} → {new}")))
        }
        Status::Finished => ("finished", "Finished".to_owned()),
        Status::Fault(_) => ("failed", "Run-time error".to_owned()),
        Status::OutputFull => ("failed", "Too much output".to_owned()),
        _ => ("paused", "Paused".to_owned()),
    }
}

fn problems(debugger: &Debugger, places: &Places) -> Vec<Problem> {
    let error = match debugger.status() {
        Status::Fault(fault) => Some(&**fault),
        Status::OutputFull => Some(&limits::exceeded("output", limits::OUTPUT_BYTES)),
        _ => None,
    };
    // At an earlier step, a warning may not have been given yet.
    let is_latest = debugger.step() == debugger.furthest_step();
    let warnings = if is_latest { debugger.warnings() } else { &[] };
    let shown = error.into_iter().chain(warnings).take(limits::DIAGNOSTICS);
    shown.map(|diagnostic| Problem::new(diagnostic, places)).collect()
}

/// A `?` stands for each byte that is no UTF-8, so that the page can count its way to any byte.
fn as_text(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text.extend(iter::repeat_n('?', chunk.invalid().len()));
    }
    text
}
