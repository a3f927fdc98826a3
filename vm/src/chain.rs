//! The stack trace: any machine's open calls as text, with repetitions folded.

use std::collections::VecDeque;
use std::iter::Fuse;

use crate::Machine;

/// The longest cycle of calls that is recognised as repeating.
const LONGEST_CYCLE: usize = 8;
/// How often a cycle has to occur to be folded.
const LEAST_TIMES: usize = 3;
/// A chain that does not repeat is cut to about this many lines.
const MOST_LINES: usize = 16;

/// A heading, and one line for each call that is open, with repetitions folded.
pub fn chain_of_calls(machine: &dyn Machine) -> String {
    let mut chain = Chain { ahead: [machine.address()].into(), rest: machine.callers().fuse() };
    let mut lines = vec!["the chain of calls, innermost first:".to_owned()];
    while chain.look_ahead() > 0 {
        if lines.len() >= MOST_LINES && chain.ahead.len() > 3 {
            lines.push(format!("... {} more calls", chain.skip_to_last(2)));
        }
        let (cycle, times) = chain.take_cycle();
        lines.extend(cycle.iter().map(|&address| describe_call(machine, address)));
        match (cycle.len(), times - 1) {
            (_, 0) => {}
            (1, more) => lines.push(format!("... the call above, {more} more times")),
            (length, more) => {
                lines.push(format!("... the {length} calls above, {more} more times"))
            }
        }
    }
    lines.join("\n  ")
}

/// A chain of calls, read a little at a time: that of an endless recursion has a hundred million.
struct Chain<'a> {
    ahead: VecDeque<usize>,
    rest: Fuse<Box<dyn Iterator<Item = usize> + 'a>>,
}

impl Chain<'_> {
    /// Reads enough to recognise any cycle, and says how many calls are then ahead.
    fn look_ahead(&mut self) -> usize {
        self.ahead.extend(self.rest.by_ref().take(LEAST_TIMES * LONGEST_CYCLE - self.ahead.len()));
        self.ahead.len()
    }

    /// Takes the cycle that comes next and says how often it occurs; if none does, one call.
    fn take_cycle(&mut self) -> (Vec<usize>, usize) {
        let ahead = self.ahead.make_contiguous();
        let repeats = |cycle: &&[usize]| ahead.starts_with(&cycle.repeat(LEAST_TIMES));
        let mut starts = (1..=LONGEST_CYCLE).filter_map(|length| ahead.get(..length));
        let Some(cycle) = starts.find(repeats).map(<[usize]>::to_vec) else {
            return (self.ahead.pop_front().into_iter().collect(), 1);
        };
        let mut calls = 0;
        for &expected in cycle.iter().cycle() {
            match self.ahead.pop_front().or_else(|| self.rest.next()) {
                Some(call) if call == expected => calls += 1,
                other => {
                    // An unfinished round goes back.
                    let unfinished = cycle[..calls % cycle.len()].iter().copied().chain(other);
                    unfinished.rev().for_each(|call| self.ahead.push_front(call));
                    break;
                }
            }
        }
        let times = calls / cycle.len();
        (cycle, times)
    }

    /// Skips all but the last `kept` calls, and says how many that was.
    fn skip_to_last(&mut self, kept: usize) -> usize {
        let mut skipped = self.ahead.drain(..self.ahead.len() - kept).len();
        for call in &mut self.rest {
            self.ahead.pop_front();
            self.ahead.push_back(call);
            skipped += 1;
        }
        skipped
    }
}

fn describe_call(machine: &dyn Machine, address: usize) -> String {
    let instruction = machine.instruction(address);
    let (procedure, place) = instruction.map_or((None, None), |info| (info.procedure, info.place));
    let place = match place {
        Some((source, span)) => format!("{}:{}", source.name(), source.line_of(span.start)),
        None => format!("address {address}"),
    };
    match procedure {
        Some(name) => format!("in {name}, at {place}"),
        None => format!("at {place}"),
    }
}
