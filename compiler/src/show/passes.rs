//! What each pass of the optimiser changed: as data, and as the text of `--show-passes`.

use std::collections::{BTreeMap, HashMap};

use enkel_bytecode::DebugInfo;
use enkel_source::{Source, printable, shortened};

use crate::code::{Item, Label, Op, RoutineId};
use crate::optimiser::{Change, PASSES};

/// The most instructions that are spelt out in one row.
const MOST_SHOWN: usize = 16;

/// What one run of a pass did to one procedure.
#[derive(Clone, Debug)]
pub struct ShownChange {
    /// The name of the pass.
    pub pass: &'static str,
    /// The name of the procedure.
    pub procedure: String,
    /// The file that it is in.
    pub source: Source,
    /// The lines whose instructions differ. There is at least one.
    pub lines: Vec<ChangedLine>,
}

/// The code of one source line.
#[derive(Clone, Debug)]
pub struct ChangedLine {
    /// Its number.
    pub line: usize,
    /// Its instructions as the pass found them.
    pub before: Vec<String>,
    /// Its instructions as the pass left them.
    pub after: Vec<String>,
}

/// The changes in words, but for those that have moved only labels.
pub fn shown_changes(changes: &[Change], debug: &DebugInfo) -> Vec<ShownChange> {
    let shown = changes.iter().map(|change| shown(change, debug));
    shown.filter(|change| !change.lines.is_empty()).collect()
}

fn shown(change: &Change, debug: &DebugInfo) -> ShownChange {
    let source = source_of(change, debug);
    let mut names = Names { debug, label_lines: label_lines(&change.after, source) };
    names.label_lines.extend(label_lines(&change.before, source));
    let lines = changed_lines(change, source).map(|(line, sides)| {
        let [before, after] = sides.map(|ops| ops.into_iter().map(|op| names.op(op)).collect());
        ChangedLine { line, before, after }
    });
    let (procedure, lines) = (names.procedure(change.routine), lines.collect());
    ShownChange { pass: change.pass, procedure, source: source.clone(), lines }
}

/// Each change in turn, source line by source line, and then each pass's total.
pub fn show_passes(changes: &[ShownChange]) -> String {
    let mut text: String = changes.iter().map(one_change).collect();
    text += "pass                 lines changed   instructions removed\n";
    for pass in PASSES {
        let (mut lines, mut removed) = (0, 0);
        for line in changes.iter().filter(|it| it.pass == pass.name).flat_map(|it| &it.lines) {
            lines += 1;
            removed += line.before.len().cast_signed() - line.after.len().cast_signed();
        }
        text += &format!("{:<20} {lines:>13} {removed:>22}\n", pass.name);
    }
    text
}

fn one_change(ShownChange { pass, procedure, source, lines }: &ShownChange) -> String {
    let mut text = format!("{pass}, in {procedure}\n");
    for ChangedLine { line, before, after } in lines {
        let quoted = source.line_span(*line).map_or("", |span| source.slice(span));
        let heading = format!("{}:{line}: {}", source.name(), shortened(quoted.trim(), 80));
        text += &format!("  {}\n", printable(&heading));
        let (before, after) = difference(before, after);
        for (sign, instructions) in [('-', before), ('+', after)] {
            if !instructions.is_empty() {
                text += &format!("    {sign} {}\n", row(instructions));
            }
        }
    }
    text + "\n"
}

fn row(instructions: &[String]) -> String {
    match instructions.split_at_checked(MOST_SHOWN) {
        Some((shown, more @ [_, ..])) => format!("{}, and {} more", shown.join(", "), more.len()),
        _ => instructions.join(", "),
    }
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
fn difference<'a, T: PartialEq>(mut before: &'a [T], mut after: &'a [T]) -> (&'a [T], &'a [T]) {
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
