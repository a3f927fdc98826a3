//! The answer to `why`: a table with a row for each value, and the instruction that made it.

use enkel_source::{printable, shortened};
use enkel_vm::Slot;

use super::command::quoted;
use super::{Answer, Session, cannot, words};
use crate::why::{Node, Origin, explain};
use crate::{Debugger, Motion};

const LONGEST_VALUE: usize = 20;
const LONGEST_LINE: usize = 40;

/// When, what and from which text.
type Row = [String; 3];

impl Session<'_> {
    pub(super) fn why(&mut self, name: &str) -> Answer {
        let machine = self.debugger.machine();
        let flow = machine.data_flow().ok_or_else(no_data_flow)?;
        let value = machine.value(name).ok_or_else(|| self.no_such_name(name))?;
        let slot = flow.slot(&machine.own_name(name)).filter(|&it| flow.value_in(it) == value);
        let slot = slot.ok_or_else(|| {
            let message = format!("{} is no single cell that an instruction writes", quoted(name));
            cannot(message, "ask for a variable, an element of an array or a cell of the stack")
        })?;
        let heading = words::assignment(name, &shortened(&value, 60));
        Ok(self.debugger.visit(|debugger| table(debugger, heading, &[slot])))
    }

    /// Explains the operands of the next instruction, such as one that has failed.
    pub(super) fn why_next(&mut self) -> Answer {
        self.debugger.machine().data_flow().ok_or_else(no_data_flow)?;
        Ok(self.debugger.visit(|debugger| operands(debugger, "Next is")))
    }

    /// Explains the byte at `offset` of the output.
    pub fn why_output(&mut self, offset: usize) -> Answer {
        self.debugger.machine().data_flow().ok_or_else(no_data_flow)?;
        Ok(self.debugger.visit(|debugger| {
            debugger.perform(Motion::ToOutput(offset));
            operands(debugger, "Written by")
        }))
    }
}

fn no_data_flow() -> Box<enkel_source::Diagnostic> {
    let message = "`why` works on the enkel0 machine and on EWVM".to_owned();
    cannot(message, "here, `watch` a cell and then `reverse-continue`")
}

fn operands(debugger: &mut Debugger, lead: &str) -> String {
    let machine = debugger.machine();
    let Some(next) = machine.instruction(machine.address()) else {
        return "No instruction is next. `why NAME` explains a variable.".to_owned();
    };
    let slots = machine.data_flow().map(|flow| flow.effect().operands).unwrap_or_default();
    let text = printable(&shortened(&next.text, 40)).into_owned();
    table(debugger, format!("{lead} {text}, at {}", words::position(debugger)), &slots)
}

fn table(debugger: &mut Debugger, heading: String, slots: &[Slot]) -> String {
    let nodes = explain(debugger, slots);
    let mut rows = Vec::new();
    add_parts(debugger, &nodes, &Vec::from_iter(0..slots.len()), "", &mut rows);
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    let (first, second) = (width(0).unwrap_or(0), width(1).unwrap_or(0));
    let mut lines = vec![heading];
    for (index, [when, what, text]) in rows.iter().enumerate() {
        let text = if index > 0 && rows[index - 1][2] == *text { "" } else { text };
        let line = format!("{when:<first$}  {what:<second$}  {text}");
        lines.push(printable(line.trim_end()).into_owned());
    }
    lines.join("\n")
}

/// A value that is only passed on stays in its column. Several operands each get a branch.
fn add_parts(
    debugger: &Debugger,
    nodes: &[Node],
    parts: &[usize],
    stem: &str,
    rows: &mut Vec<Row>,
) {
    for (position, &part) in parts.iter().enumerate() {
        let (branch, below) = match parts.len() {
            1 => ("", ""),
            count if position + 1 == count => ("└ ", "  "),
            _ => ("├ ", "│ "),
        };
        rows.push(row(debugger, &nodes[part], &format!("{stem}{branch}")));
        add_parts(debugger, nodes, &nodes[part].parts, &format!("{stem}{below}"), rows);
    }
}

fn row(debugger: &Debugger, node: &Node, branch: &str) -> Row {
    let value = shortened(&node.value, LONGEST_VALUE);
    let Origin::Step { step, address, line, has_more } = node.origin else {
        return ["the start".to_owned(), format!("{branch}{value}, never written"), String::new()];
    };
    let machine = debugger.machine();
    let instruction = machine.instruction(address).map(|it| it.text).unwrap_or_default();
    let mut what = format!("{branch}{value} from {}", shortened(&instruction, LONGEST_VALUE));
    what.extend(machine.operand_name(address).map(|name| format!(" ({})", shortened(name, 20))));
    what.extend(has_more.then_some(" …"));
    let when = line.map_or(format!("step {step}"), |line| format!("step {step}, line {line}"));
    let text = line.and_then(|line| words::source_line(debugger, line, LONGEST_LINE));
    // In assembly, the line is the instruction again.
    let text = text.filter(|text| !text.eq_ignore_ascii_case(&instruction));
    [when, what, text.unwrap_or_default()]
}
