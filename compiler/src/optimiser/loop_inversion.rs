//! Loop inversion: a `while` becomes an `if` around a `do`, which saves a jump in every round.
//!
//! ```text
//! top:  test, JPZ done                test, JPZ done
//!       body                 =>     again: body
//!       JMP top                       test, JPNZ again
//! done:                             done:
//! ```
//!
//! If the first test is known to hold, as after `i is 0` in `while i < 10`, it is left out.

use std::collections::BTreeMap;
use std::ops::Range;

use enkel_bytecode::Opcode::{Jmp, Jpz};
use enkel_bytecode::flow::{Analysis, Constants, FlowGraph, Graph, NodeId, Routine, Var};

use super::context::Context;
use super::edits::{Edits, at_span};
use super::expressions::{LONGEST_EXPRESSION, ops};
use super::flow::{analysable, extent, facts};
use super::rules::opposite;
use crate::code::{Item, Op};

/// Inverts each loop that has a short test at its top.
pub fn invert_loops(code: &[Item], context: &mut Context) -> Vec<Item> {
    let Some(routine) = analysable(code, context) else { return code.to_vec() };
    let blocks = 0..routine.graph.node_count();
    let loops: Vec<While> =
        blocks.filter_map(|it| While::ending_in(it, code, &routine.graph)).collect();
    if loops.is_empty() {
        return code.to_vec();
    }
    let mut known_on_entry = known_on_entry(&routine);
    let mut edits = Edits::default();
    for While { top, test, jump_back } in loops {
        let (condition, exit) = (&code[test.start..test.end - 1], code[test.end - 1]);
        let (branch, again) = (exit.op.instruction().opcode, context.new_label());
        let repeat = at_span(exit.span, [Op::Jump(opposite(branch), again)]);
        edits.replace(jump_back..jump_back + 1, [condition, &repeat].concat());
        edits.insert_before(test.end, at_span(exit.span, [Op::Label(again)]));

        if let Some(known) = known_on_entry.remove(&top)
            && let Some(value) = value_of(condition, &routine, known)
            && (value != 0) == (branch == Jpz)
        {
            context.spare_steps.insert(again, test.len());
            edits.remove(test);
        }
    }
    edits.apply(code)
}

/// A loop with the shape on the left.
struct While {
    top: NodeId,
    /// The condition and its branch.
    test: Range<usize>,
    jump_back: usize,
}

impl While {
    fn ending_in(bottom: NodeId, code: &[Item], graph: &FlowGraph) -> Option<While> {
        let jump_back = extent(graph, bottom).end - 1;
        let (Op::Jump(Jmp, _), &[top]) = (code[jump_back].op, graph.successors(bottom)) else {
            return None;
        };
        let &[_, done] = graph.successors(top) else { return None };
        let test = extent(graph, top).start + 1..extent(graph, top).end;
        let is_label = |item: &Item| matches!(item.op, Op::Label(_));
        let fits = top < bottom
            && code.get(jump_back + 1..extent(graph, done).start)?.iter().all(is_label)
            && test.len() <= LONGEST_EXPRESSION
            && !code[test.clone()].iter().any(is_label);
        fits.then_some(While { top, test, jump_back })
    }
}

/// For each block that has one way in besides a jump back, the constants that hold on that way.
fn known_on_entry(routine: &Routine) -> BTreeMap<NodeId, BTreeMap<Var, i32>> {
    let (mut constants, predecessors) = (Constants(routine), routine.graph.predecessors());
    let mut found = BTreeMap::new();
    if predecessors[0].len() == 1 {
        found.insert(0, constants.start(0));
    }
    for (block, mut known) in facts(routine, &mut constants) {
        let next = block + 1;
        if next < routine.graph.node_count()
            && matches!(predecessors[next], [way_in, _] if way_in == block)
        {
            constants.transfer(block, &mut known);
            found.insert(next, known);
        }
    }
    found
}

/// The value of `code`, if it is one expression of `known` variables.
fn value_of(code: &[Item], routine: &Routine, mut known: BTreeMap<Var, i32>) -> Option<i32> {
    let mut stack = Vec::new();
    for instruction in ops(code).map(Op::instruction) {
        if instruction.opcode.pushes() == 0 {
            return None;
        }
        Constants(routine).step(instruction, &mut stack, &mut known);
    }
    stack.pop()?
}
