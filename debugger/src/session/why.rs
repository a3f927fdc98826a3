//! The answer to `why`: a table with a row for each value, and the instruction that made it.

use std::fmt;

use enkel_source::{Diagnostic, printable, shortened};
use enkel_vm::{Row, Slot};

use super::command::quoted;
use super::{Answer, Session, cannot, words};
use crate::why::{Node, Origin, explain};
use crate::{Debugger, Motion};

const LONGEST_VALUE: usize = 20;
const LONGEST_LINE: usize = 40;

/// Where a value came from. It displays as a table.
pub struct Explanation {
    /// What is explained.
    pub heading: String,
    /// A tree, with each value before those that it was made from.
    pub causes: Vec<Cause>,
}

/// A value, and the instruction that made it.
pub struct Cause {
    /// The step of that instruction. `None` if the value was never written.
    pub step: Option<u64>,
    /// Its line.
    pub line: Option<usize>,
    /// The branches of the tree, the value and the instruction.
    pub what: String,
    /// The text of the line.
    text: String,
}

/// Provenance, for a front end that draws it by itself.
#[doc(hidden)]
impl Debugger {
    /// Explains the value in a row of the machine's panes.
    pub fn why_row(&mut self, row: &Row) -> Result<Explanation, Box<Diagnostic>> {
        let machine = self.machine();
        let flow = machine.data_flow().ok_or_else(no_data_flow)?;
        let mut own = row.clone();
        own.name = machine.own_name(&row.name);
        let slot = flow.slot_of_row(&own);
        self.why_slot(&row.name, &row.value, slot)
    }

    /// Explains the byte at `offset` of the output.
    pub fn why_output(&mut self, offset: usize) -> Result<Explanation, Box<Diagnostic>> {
        self.machine().data_flow().ok_or_else(no_data_flow)?;
        Ok(self.visit(|debugger| {
            debugger.perform(Motion::ToOutput(offset));
            operands(debugger, "Written by")
        }))
    }

    fn why_slot(
        &mut self,
        name: &str,
        value: &str,
        slot: Option<Slot>,
    ) -> Result<Explanation, Box<Diagnostic>> {
        let flow = self.machine().data_flow().ok_or_else(no_data_flow)?;
        let slot = slot.filter(|&slot| flow.value_in(slot) == value).ok_or_else(|| {
            let message = format!("{} is no single cell that an instruction writes", quoted(name));
            cannot(message, "ask for a variable, an element of an array or a cell of the stack")
        })?;
        let heading = words::assignment(name, &shortened(value, 60));
        Ok(self.visit(|debugger| explanation(debugger, heading, &[slot])))
    }
}

impl Session<'_> {
    pub(super) fn why(&mut self, name: &str) -> Answer {
        let machine = self.debugger.machine();
        let flow = machine.data_flow().ok_or_else(no_data_flow)?;
        let value = machine.value(name).ok_or_else(|| self.no_such_name(name))?;
        let slot = flow.slot(&machine.own_name(name));
        Ok(self.debugger.why_slot(name, &value, slot)?.to_string())
    }

    /// Explains the operands of the next instruction, such as one that has failed.
    pub(super) fn why_next(&mut self) -> Answer {
        self.debugger.machine().data_flow().ok_or_else(no_data_flow)?;
        Ok(self.debugger.visit(|debugger| operands(debugger, "Next is")).to_string())
    }

    pub fn why_output(&mut self, offset: usize) -> Answer {
        Ok(self.debugger.why_output(offset)?.to_string())
    }
}

fn no_data_flow() -> Box<Diagnostic> {
    let message = "`why` works on the enkel0 machine and on EWVM".to_owned();
    cannot(message, "here, `watch` a cell and then `reverse-continue`")
}

fn operands(debugger: &mut Debugger, lead: &str) -> Explanation {
    let machine = debugger.machine();
    let Some(next) = machine.instruction(machine.address()) else {
        let heading = "No instruction is next. `why NAME` explains a variable.".to_owned();
        return Explanation { heading, causes: Vec::new() };
    };
    let slots = machine.data_flow().map(|flow| flow.effect().operands).unwrap_or_default();
    let text = printable(&shortened(&next.text, 40)).into_owned();
    explanation(debugger, format!("{lead} {text}, at {}", words::position(debugger)), &slots)
}

fn explanation(debugger: &mut Debugger, heading: String, slots: &[Slot]) -> Explanation {
    let nodes = explain(debugger, slots);
    let mut causes = Vec::new();
    add_parts(debugger, &nodes, &Vec::from_iter(0..slots.len()), "", &mut causes);
    Explanation { heading, causes }
}

impl fmt::Display for Explanation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let first = self.causes.iter().map(|it| it.when().len()).max().unwrap_or(0);
        let second = self.causes.iter().map(|it| it.what.chars().count()).max().unwrap_or(0);
        formatter.write_str(&self.heading)?;
        let mut quoted = "";
        for cause @ Cause { what, text, .. } in &self.causes {
            let is_new = !text.is_empty() && std::mem::replace(&mut quoted, text) != text;
            let text = if is_new { text } else { "" };
            let line = format!("{:<first$}  {what:<second$}  {text}", cause.when());
            write!(formatter, "\n{}", printable(line.trim_end()))?;
        }
        Ok(())
    }
}

impl Cause {
    /// The step and the line, in words.
    pub fn when(&self) -> String {
        match (self.step, self.line) {
            (Some(step), Some(line)) => format!("step {step}, line {line}"),
            (Some(step), None) => format!("step {step}"),
            (None, _) => "the start".to_owned(),
        }
    }
}

/// A value that is only passed on stays in its column. Several operands each get a branch.
fn add_parts(
    debugger: &Debugger,
    nodes: &[Node],
    parts: &[usize],
    stem: &str,
    causes: &mut Vec<Cause>,
) {
    for (position, &part) in parts.iter().enumerate() {
        let (branch, below) = match parts.len() {
            1 => ("", ""),
            count if position + 1 == count => ("└ ", "  "),
            _ => ("├ ", "│ "),
        };
        causes.push(cause(debugger, &nodes[part], &format!("{stem}{branch}")));
        add_parts(debugger, nodes, &nodes[part].parts, &format!("{stem}{below}"), causes);
    }
}

fn cause(debugger: &Debugger, node: &Node, branch: &str) -> Cause {
    let value = shortened(&node.value, LONGEST_VALUE);
    let Origin::Step { step, address, line, has_more } = node.origin else {
        let what = format!("{branch}{value}, never written");
        return Cause { step: None, line: None, what, text: String::new() };
    };
    let machine = debugger.machine();
    let instruction = machine.instruction(address).map(|it| it.text).unwrap_or_default();
    let mut what = format!("{branch}{value} from {}", shortened(&instruction, LONGEST_VALUE));
    let name = node.name.as_deref().or(machine.operand_name(address));
    what.extend(name.map(|name| format!(" ({})", shortened(name, 20))));
    what.extend(has_more.then_some(" …"));
    let text = line.and_then(|line| words::source_line(debugger, line, LONGEST_LINE));
    // In assembly, the line is the instruction again.
    let text = text.filter(|text| !text.eq_ignore_ascii_case(&instruction));
    Cause { step: Some(step), line, what, text: text.unwrap_or_default() }
}
