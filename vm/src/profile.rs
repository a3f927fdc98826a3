//! The profiler: counts of instructions by procedure, line and opcode.

use std::cmp::Reverse;
use std::collections::HashMap;

use enkel_source::words::counted;
use enkel_source::{printable, shortened};

use crate::trace::source_line;
use crate::{InstructionInfo, Machine};

/// How many procedures and lines are listed. Every opcode is.
const MOST_ROWS: usize = 20;

/// How often each instruction of a program ran. [`run_observed`](crate::run_observed) fills it in.
#[derive(Clone, Debug)]
pub struct Profile {
    by_address: Vec<u64>,
}

impl Profile {
    /// An empty profile for the program in `machine`.
    pub fn new(machine: &dyn Machine) -> Profile {
        Profile { by_address: vec![0; machine.addresses().last().map_or(0, |last| last + 1)] }
    }

    pub(crate) fn count(&mut self, address: usize, steps: u64) {
        if let Some(count) = self.by_address.get_mut(address) {
            *count += steps;
        }
    }

    /// The counts as text for people, highest first. `machine` is the one that was run.
    pub fn report(&self, machine: &dyn Machine) -> String {
        let [mut procedures, mut lines, mut opcodes] = std::array::from_fn(|_| Table::default());
        let executed = self.by_address.iter().enumerate().filter(|&(_, &count)| count > 0);
        for (address, &count) in executed {
            let Some(instruction) = machine.instruction(address) else { continue };
            if let Some(name) = &instruction.procedure {
                procedures.add(printable(&shortened(name, 60)).into_owned(), count);
            }
            lines.add(line_of(machine, address, &instruction), count);
            opcodes.add(instruction.mnemonic.to_owned(), count);
        }
        let total: u64 = self.by_address.iter().sum();
        let line = if machine.source().is_some() { "line" } else { "address" };
        [
            format!("profile: {}\n", counted(total, "step")),
            procedures.show("procedure", total, MOST_ROWS),
            lines.show(line, total, MOST_ROWS),
            opcodes.show("opcode", total, usize::MAX),
        ]
        .concat()
    }
}

/// The instruction's source line or, if it has none, its address and itself.
fn line_of(machine: &dyn Machine, address: usize, instruction: &InstructionInfo) -> String {
    match &instruction.place {
        Some((source, span)) => source_line(machine, source, *span, 56),
        None => format!("{address:>4} | {}", printable(&shortened(&instruction.text, 56))),
    }
}

#[derive(Default)]
struct Table {
    counts: HashMap<String, u64>,
}

impl Table {
    fn add(&mut self, name: String, count: u64) {
        *self.counts.entry(name).or_default() += count;
    }

    fn show(self, heading: &str, total: u64, most_rows: usize) -> String {
        if self.counts.is_empty() {
            return String::new();
        }
        let mut rows: Vec<_> =
            self.counts.into_iter().map(|(name, n)| (Reverse(n), name)).collect();
        rows.sort_unstable();
        let mut text = format!("\n{:>12}   share  by {heading}\n", "steps");
        for (Reverse(count), name) in rows.iter().take(most_rows) {
            let share = 100.0 * *count as f64 / total as f64;
            text += &format!("{count:>12}  {share:>5.1}%  {name}\n");
        }
        if rows.len() > most_rows {
            text += &format!("{:22}... and {} more\n", "", rows.len() - most_rows);
        }
        text
    }
}
