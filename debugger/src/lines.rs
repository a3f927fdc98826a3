//! The instructions at which source lines begin, where stepping by line stops.

use std::collections::HashSet;

use enkel_source::Span;
use enkel_vm::{Machine, nearest_own_span, own_span};

pub(crate) struct Lines {
    /// Each line and an address at which the run enters it, in order.
    starts: Vec<(usize, usize)>,
    /// For each address, whether stepping by line stops there.
    pub stops: Vec<bool>,
}

impl Lines {
    pub fn of(machine: &dyn Machine) -> Lines {
        let addresses = machine.addresses();
        let placed = |&at: &usize| (at, place(machine, at).filter(|_| !machine.is_prologue(at)));
        let placed: Vec<_> = addresses.iter().map(placed).collect();
        let mut starts = entries(machine, &placed, |(line, _)| line);
        starts.sort_unstable();

        let stops_at: Vec<usize> = match (starts.first(), starts.last()) {
            (Some((first, _)), Some((last, _))) if first != last => {
                starts.iter().map(|&(_, address)| address).collect()
            }
            // Within a single line, go from statement to statement.
            (Some(_), _) => {
                let statements = entries(machine, &placed, |(_, span)| span.start as usize);
                statements.into_iter().map(|(_, address)| address).collect()
            }
            _ => addresses.clone(),
        };
        let mut stops = vec![false; addresses.last().map_or(0, |last| last + 1)];
        stops_at.into_iter().for_each(|address| stops[address] = true);
        Lines { starts, stops }
    }

    /// The first line with code, from `line` on.
    pub fn with_code(&self, line: usize) -> Option<usize> {
        self.from(line).first().map(|&(line, _)| line)
    }

    /// The addresses at which the run enters `line`.
    pub fn starts(&self, line: usize) -> impl Iterator<Item = usize> {
        self.from(line).iter().take_while(move |start| start.0 == line).map(|start| start.1)
    }

    fn from(&self, line: usize) -> &[(usize, usize)] {
        &self.starts[self.starts.partition_point(|start| start.0 < line)..]
    }
}

/// A line and a span in the program's own text.
type Place = (usize, Span);

/// `None` in the library, and in code that has no source.
pub(crate) fn place(machine: &dyn Machine, address: usize) -> Option<Place> {
    with_line(machine, own_span(machine, address)?)
}

/// The place of the instruction at `address` or, in the library, of the program's call into it.
pub(crate) fn own_place(machine: &dyn Machine, address: usize) -> Option<Place> {
    with_line(machine, nearest_own_span(machine, address)?)
}

fn with_line(machine: &dyn Machine, span: Span) -> Option<Place> {
    Some((machine.source()?.line_of(span.start), span))
}

/// The addresses at which the run enters a unit of the text, or begins it anew, each with its unit.
fn entries(
    machine: &dyn Machine,
    code: &[(usize, Option<Place>)],
    unit_of: impl Fn(Place) -> usize,
) -> Vec<(usize, usize)> {
    let unit = |&(_, place): &(usize, Option<Place>)| place.map(&unit_of);
    let mut entries = Vec::new();
    let (mut seen, mut leftovers) = (HashSet::new(), HashSet::new());
    for run in code.chunk_by(|one, next| unit(one) == unit(next)) {
        let Some(unit) = unit(&run[0]) else { continue };
        // One instruction that comes back to a line only finishes it, as does the jump that closes
        // a loop. Stopping there would show the line twice.
        if seen.insert(unit) || run.len() > 1 && run[0].1 == run[1].1 {
            entries.push((unit, run[0].0));
        } else {
            leftovers.insert(run[0].0);
        }
    }
    for jump in code {
        if let Some(target) = machine.jump_target(jump.0)
            && let Ok(found) = code.binary_search_by_key(&target, |&(address, _)| address)
            && let Some(entered) = unit(&code[found])
            && (target <= jump.0 || unit(jump) != Some(entered))
            && !leftovers.contains(&target)
        {
            entries.push((entered, target));
        }
    }
    entries
}
