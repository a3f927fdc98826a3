//! A routine's code as the shared flow graph and its analyses see it. Nothing has an address yet,
//! so each item's index serves as one.

use std::ops::Range;

use enkel_bytecode::Address;
use enkel_bytecode::flow::{Analysis, Block, Control, FlowGraph, NodeId, Routine, solve_within};

use super::context::Context;
use crate::code::{Item, Op};

/// An analysis takes time for each item, times each variable, times each sweep.
const MOST_ITEMS: usize = 10_000;
const MOST_VARIABLES: usize = 200;
const MOST_SWEEPS: usize = 12;

/// The control-flow graph of `code`.
pub fn flow_graph(code: &[Item]) -> FlowGraph {
    let places = label_places(code);
    let control = |item: &Item| Control {
        falls_through: item.op.instruction().opcode.falls_through(),
        jump: match item.op {
            Op::Jump(_, label) => Some(places[label.index()] as Address),
            _ => None,
        },
        call: None,
    };
    FlowGraph::new((0..).zip(code.iter().map(control)), code.len(), &[0])
}

/// `code`, ready for a data-flow analysis. `None` if it is too large for one.
pub fn analysable(code: &[Item], context: &Context) -> Option<Routine> {
    if code.len() > MOST_ITEMS {
        return None;
    }
    let instructions = (0..).zip(code.iter().map(|item| item.op.instruction())).collect();
    let mut routine = Routine::of_code(instructions, flow_graph(code), &context.any_call);
    for &variable in &routine.variables {
        if context.is_zero_at_entry(variable) {
            routine.zero_at_entry.insert(variable);
        }
        if context.is_temporary(variable) {
            routine.live_at_return.remove(&variable);
            routine.any_call.writes.extend(context.may_recurse.then_some(variable));
        }
    }
    (routine.variables.len() <= MOST_VARIABLES).then_some(routine)
}

/// Each block that can be reached, with the fact that flows into it. None if the solver gives up.
pub fn facts<A: Analysis>(routine: &Routine, analysis: &mut A) -> Vec<(NodeId, A::Fact)> {
    let facts = solve_within(MOST_SWEEPS, &routine.graph, analysis).unwrap_or_default();
    facts.into_iter().enumerate().filter_map(|(block, fact)| Some((block, fact?))).collect()
}

/// The items of a block.
pub fn extent(graph: &FlowGraph, block: NodeId) -> Range<usize> {
    let Block { start, end, .. } = graph.blocks()[block];
    start as usize..end as usize
}

/// For each label's number, the item that marks it.
pub fn label_places(code: &[Item]) -> Vec<usize> {
    let mut places = vec![0; label_count(code)];
    for (place, item) in code.iter().enumerate() {
        if let Op::Label(label) = item.op {
            places[label.index()] = place;
        }
    }
    places
}

/// The length of a table with a row for each label.
pub fn label_count(code: &[Item]) -> usize {
    let rows_needed = |item: &Item| match item.op {
        Op::Label(label) => label.index() + 1,
        _ => 0,
    };
    code.iter().map(rows_needed).max().unwrap_or(0)
}
