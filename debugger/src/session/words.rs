//! Sentences about where the debugger stands, which are safe to print.

use enkel_source::{printable, shortened};
use enkel_vm::{Change, Machine};

use crate::{Debugger, Status};

/// The most characters of a source line that a sentence quotes.
const LONGEST_LINE: usize = 60;
/// The most rows of a pane that `state` lists.
const MOST_ROWS: usize = 40;

/// Why the debugger has stopped, unless it simply arrived.
pub(crate) fn reason(debugger: &Debugger, went_backward: bool) -> Option<String> {
    Some(match debugger.status() {
        Status::Arrived => return None,
        Status::Running => "Running…".to_owned(),
        Status::NeedsInput => "The program is waiting for input.".to_owned(),
        Status::Interrupted => "Interrupted.".to_owned(),
        Status::AtStart => "At the start of the run.".to_owned(),
        Status::Breakpoint(0) => format!("Breakpoint at address {}.", debugger.machine().address()),
        Status::Breakpoint(line) => format!("Breakpoint on line {line}."),
        Status::Watchpoint(change) => describe_change(debugger, change, went_backward),
        Status::Finished => "The program has finished.".to_owned(),
        Status::Fault(fault) => {
            format!("Stopped by error {}: {}", fault.code, printable(&fault.message))
        }
        Status::OutOfSteps => "The run may not go past this step (`--max-steps`).".to_owned(),
        Status::OutputFull => "The run has written all the output that can be kept.".to_owned(),
    })
}

fn describe_change(debugger: &Debugger, change: &Change, is_yet_to_come: bool) -> String {
    let [old, new] = [&change.old, &change.new].map(|value| value.as_deref().unwrap_or("nothing"));
    let [name, old, new] = [&change.name, old, new].map(|text| shortened(text, LONGEST_LINE));
    let verb = if is_yet_to_come { "is about to change" } else { "has changed" };
    let place = match debugger.line_of(change.address) {
        Some(line) => format!("on line {line}"),
        None => format!("at address {}", change.address),
    };
    printable(&format!("Watchpoint: {name} {verb} from {old} to {new} {place}.")).into_owned()
}

/// `step 12, line 3: x is 1`
pub(crate) fn place(debugger: &Debugger, step: u64, line: Option<usize>) -> String {
    match line.and_then(|line| Some((line, source_line(debugger, line, LONGEST_LINE)?))) {
        Some((line, text)) => format!("step {step}, line {line}: {}", printable(&text)),
        None => format!("step {step}"),
    }
}

/// The text of a line, in at most `most` characters.
pub(crate) fn source_line(debugger: &Debugger, line: usize, most: usize) -> Option<String> {
    let source = debugger.machine().source()?;
    Some(shortened(source.slice(source.line_span(line)?).trim(), most).into_owned())
}

/// The [`place`] of the present step.
pub(crate) fn position(debugger: &Debugger) -> String {
    place(debugger, debugger.step(), debugger.line())
}

/// The next instruction and what it will do, if there is one.
pub(crate) fn account(debugger: &Debugger) -> Option<String> {
    let machine = debugger.machine();
    let next = machine.instruction(machine.address());
    let next = next.filter(|_| *debugger.status() != Status::Finished)?;
    Some(printable(&format!("{}: {}", shortened(&next.text, 40), next.description)).into_owned())
}

/// The answer to `where`.
pub(crate) fn whereabouts(debugger: &Debugger) -> String {
    let machine = debugger.machine();
    let mut lines = vec![position(debugger)];
    lines.extend(account(debugger).map(|next| format!("next is {next}")));
    if machine.call_depth() > 0 {
        lines.extend(enkel_vm::chain_of_calls(machine).lines().map(|call| printable(call).into()));
    }
    lines.join("\n")
}

/// The answer to `state`.
pub(crate) fn state(machine: &dyn Machine) -> String {
    let mut lines = Vec::new();
    for pane in machine.panes(MOST_ROWS) {
        lines.push(format!("{}:{}", pane.title, if pane.rows.is_empty() { " empty" } else { "" }));
        for rows in pane.rows.chunk_by(|one, next| one.group == next.group) {
            let heading = rows[0].group.as_deref().map(|group| format!("  {}:", printable(group)));
            let indent = if heading.is_some() { "    " } else { "  " };
            lines.extend(heading);
            lines.extend(
                rows.iter().map(|row| indent.to_owned() + &assignment(&row.name, &row.value)),
            );
        }
        if pane.omitted > 0 {
            lines.push(format!("  … {} more", pane.omitted));
        }
    }
    lines.join("\n")
}

/// `x = 1`
pub(crate) fn assignment(name: &str, value: &str) -> String {
    format!("{} = {}", printable(name), printable(value))
}

/// The characters of a program's output, each with its offset. A byte that is not UTF-8 is `�`.
pub(crate) fn characters(output: &[u8]) -> impl Iterator<Item = (usize, char)> {
    let sized = output.utf8_chunks().flat_map(|chunk| {
        let valid = chunk.valid().chars().map(|character| (character.len_utf8(), character));
        valid.chain(chunk.invalid().iter().map(|_| (1, char::REPLACEMENT_CHARACTER)))
    });
    sized.scan(0, |end, (length, character)| {
        *end += length;
        Some((*end - length, character))
    })
}
