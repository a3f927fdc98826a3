//! Provenance: where a value came from. This is a dynamic backward slice, a few levels deep.
//!
//! Each open question is a slot whose last write is wanted. The steps just before are traced one
//! by one, which answers most and raises new ones. Then the run is searched backwards, at nearly
//! full speed, for the next write that matters. So all the questions share one pass over the past.

use enkel_vm::{Effect, Slot};

use crate::{Debugger, Motion};

/// How many steps are traced at a time.
const WINDOW: u64 = 1 << 10;
/// How often the answer branches, at an instruction with several operands.
const MOST_LEVELS: usize = 3;
/// How far it follows a value that is only passed on.
const LONGEST_CHAIN: usize = 6;

/// A value, and what is known of its origin.
pub(crate) struct Node {
    pub value: String,
    pub origin: Origin,
    /// The values that it was made from, as indexes among the nodes.
    pub parts: Vec<usize>,
    slot: Slot,
    level: usize,
    chain: usize,
}

pub(crate) enum Origin {
    /// Nothing has written it.
    Start,
    /// The instruction at `address` wrote it. `has_more` if its own sources were not followed.
    Step { step: u64, address: usize, line: Option<usize>, has_more: bool },
}

/// One traced instruction, with the value of each source.
struct Record {
    step: u64,
    address: usize,
    line: Option<usize>,
    effect: Effect,
    values: Vec<(Slot, String)>,
}

/// Explains the present values in `slots`, whose nodes come first. It leaves the present step.
pub(crate) fn explain(debugger: &mut Debugger, slots: &[Slot]) -> Vec<Node> {
    let Some(flow) = debugger.machine().data_flow() else { return Vec::new() };
    let mut nodes = Vec::from_iter(slots.iter().map(|&it| Node::new(it, flow.value_in(it), 0, 0)));
    let mut open = Vec::from_iter(0..nodes.len());
    let mut end = debugger.step();
    while end > 0 && !open.is_empty() {
        let start = end.saturating_sub(WINDOW);
        for record in trace(debugger, start, end).iter().rev() {
            let is_written = |&mut node: &mut usize| record.effect.writes_any(&[nodes[node].slot]);
            for node in Vec::from_iter(open.extract_if(.., is_written)) {
                open.extend(answer(&mut nodes, node, record));
            }
        }
        let wanted = Vec::from_iter(open.iter().map(|&node| nodes[node].slot));
        end = debugger.last_write_before(start, wanted).map_or(0, |step| step + 1);
    }
    nodes
}

impl Node {
    fn new(slot: Slot, value: String, level: usize, chain: usize) -> Node {
        Node { value, origin: Origin::Start, parts: Vec::new(), slot, level, chain }
    }
}

fn trace(debugger: &mut Debugger, start: u64, end: u64) -> Vec<Record> {
    let mut records = Vec::new();
    for step in start..end {
        debugger.perform(Motion::ToStep(step));
        let Some(flow) = debugger.machine().data_flow() else { break };
        let effect = flow.effect();
        let sources = effect.writes.iter().flat_map(|write| &write.sources);
        let values = sources.map(|&slot| (slot, flow.value_in(slot))).collect();
        let (address, line) = (debugger.machine().address(), debugger.line());
        records.push(Record { step, address, line, effect, values });
    }
    records
}

/// Notes that `record` wrote the value of `node`, and gives the questions that this raises.
fn answer(nodes: &mut Vec<Node>, node: usize, record: &Record) -> Vec<usize> {
    let Node { slot, level, chain, .. } = nodes[node];
    let sources = record.effect.sources_of(slot).unwrap_or_default();
    let (level, chain) = if sources.len() > 1 { (level + 1, 0) } else { (level, chain + 1) };
    let is_followed = level <= MOST_LEVELS && chain < LONGEST_CHAIN;
    let &Record { step, address, line, .. } = record;
    let has_more = !is_followed && !sources.is_empty();
    nodes[node].origin = Origin::Step { step, address, line, has_more };

    let first = nodes.len();
    for &source in sources.iter().filter(|_| is_followed) {
        let value = record.values.iter().find(|(slot, _)| *slot == source);
        nodes.extend(value.map(|(_, value)| Node::new(source, value.clone(), level, chain)));
    }
    nodes[node].parts = (first..nodes.len()).collect();
    nodes[node].parts.clone()
}
