//! The text of `--show-passes`: what each pass of the optimiser changed.

use std::collections::{BTreeMap, HashMap};

use enkel_bytecode::DebugInfo;
use enkel_source::{Source, printable, shortened};

use crate::code::{Item, Label, Op, RoutineId};
use crate::optimiser::{Change, PASSES};

/// The most instructions that are spelt out in one row.
const MOST_SHOWN: usize = 16;

/// Each change in turn, source line by source line, and then each pass's total.
pub fn show_passes(changes: &[Change], debug: &DebugInfo) -> String {
    let mut text: String = changes.iter().map(|change| one_change(change, debug)).collect();
    text += "pass                 lines changed   instructions removed\n";
    for pass in PASSES {
        let (mut lines, mut removed) = (0, 0);
        for change in changes.iter().filter(|change| change.pass == pass.name) {
            lines += changed_lines(change, source_of(change, debug)).count();
            removed += instruction_count(&change.before) - instruction_count(&change.after);
        }
        text += &format!("{:<20} {lines:>13} {removed:>22}\n", pass.name);
    }
    text
}

fn instruction_count(code: &[Item]) -> isize {
    code.iter().filter(|item| !matches!(item.op, Op::Label(_))).count().cast_signed()
}

/// Empty if only labels have changed.
fn one_change(change: &Change, debug: &DebugInfo) -> String {
    let source = source_of(change, debug);
    let mut names = Names { debug, label_lines: label_lines(&change.after, source) };
    names.label_lines.extend(label_lines(&change.before, source));
    let mut text = String::new();
    for (line, [before, after]) in changed_lines(change, source) {
        let quoted = source.line_span(line).map_or("", |span| source.slice(span));
        let heading = format!("{}:{line}: {}", source.name(), shortened(quoted.trim(), 80));
        text += &format!("  {}\n", printable(&heading));
        let (before, after) = difference(&before, &after);
        for (sign, ops) in [('-', before), ('+', after)] {
            if !ops.is_empty() {
                text += &format!("    {sign} {}\n", names.row(ops));
            }
        }
    }
    if text.is_empty() {
        return text;
    }
    format!("{}, in {}\n{text}\n", change.pass, names.procedure(change.routine))
}

fn source_of<'a>(change: &Change, debug: &'a DebugInfo) -> &'a Source {
    &debug.sources[debug.procedures[change.routine].source]
}

/// Each line whose instructions differ, with those from before and after.
fn changed_lines(change: &Change, source: &Source) -> impl Iterator<Item = (usize, [Vec<Op>; 2])> {
    let mut lines: BTreeMap<usize, [Vec<Op>; 2]> = BTreeMap::new();
    for (side, code) in [&change.before, &change.after].into_iter().enumerate() {
        for item in code.iter().filter(|item| !matches!(item.op, Op::Label(_))) {
            lines.entry(source.line_of(item.span.start)).or_default()[side].push(item.op);
        }
    }
    lines.into_iter().filter(|(_, [before, after])| before != after)
}

/// The two, shortened to fit in a row by leaving out what they have in common at either end.
fn difference<'a>(mut before: &'a [Op], mut after: &'a [Op]) -> (&'a [Op], &'a [Op]) {
    while before.len() > MOST_SHOWN && before.last() == after.last() {
        (before, after) = (&before[..before.len() - 1], &after[..after.len() - 1]);
    }
    while before.len() > MOST_SHOWN && before.first() == after.first() {
        (before, after) = (&before[1..], &after[1..]);
    }
    (before, after)
}

/// The source line of the instruction that each label marks.
fn label_lines(code: &[Item], source: &Source) -> HashMap<Label, usize> {
    let (mut lines, mut next) = (HashMap::new(), None);
    for item in code.iter().rev() {
        match item.op {
            Op::Label(label) => {
                lines.insert(label, source.line_of(next.unwrap_or(item.span).start));
            }
            _ => next = Some(item.span),
        }
    }
    lines
}

/// Words for the targets of calls and jumps, which have no addresses yet.
struct Names<'a> {
    debug: &'a DebugInfo,
    label_lines: HashMap<Label, usize>,
}

impl Names<'_> {
    fn row(&self, ops: &[Op]) -> String {
        let mut words: Vec<String> = ops.iter().take(MOST_SHOWN).map(|&op| self.op(op)).collect();
        if ops.len() > MOST_SHOWN {
            words.push(format!("and {} more", ops.len() - MOST_SHOWN));
        }
        words.join(", ")
    }

    fn op(&self, op: Op) -> String {
        match op {
            Op::Plain(instruction) | Op::Access(instruction, _) => instruction.to_string(),
            Op::Jump(opcode, label) => {
                format!("{} L{} (line {})", opcode.mnemonic(), label.0, self.label_lines[&label])
            }
            Op::Call(RoutineId(callee)) => format!("CALL {}", self.procedure(callee as usize)),
            Op::Label(label) => format!("L{}:", label.0),
        }
    }

    fn procedure(&self, index: usize) -> String {
        printable(&shortened(&self.debug.procedures[index].name, 40)).into_owned()
    }
}
