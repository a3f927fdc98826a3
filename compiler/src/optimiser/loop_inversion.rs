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

use enkel_bytecode::Opcode::{Jmp, Jpz};
use enkel_bytecode::flow::{Analysis, Constants, Graph, NodeId, Var};

use super::context::Context;
use super::edits::{Edits, at_span};
use super::expressions::{LONGEST_EXPRESSION, ops};
use super::flow::{analysable, extent, facts};
use super::rules::opposite;
use crate::code::{Item, Op};

pub fn invert_loops(code: &[Item], context: &mut Context) -> Vec<Item> {
    let Some(routine) = analysable(code, context) else { return code.to_vec() };
    let (graph, predecessors) = (&routine.graph, routine.graph.predecessors());
    let mut constants = Constants(&routine);
    let mut known_at: Option<BTreeMap<NodeId, _>> = None;
    let mut edits = Edits::default();
    for bottom in 0..graph.node_count() {
        let &[top] = graph.successors(bottom) else { continue };
        let (header, jump_back) = (extent(graph, top), extent(graph, bottom).end - 1);
        let (Op::Jump(Jmp, _), &[_, done]) = (code[jump_back].op, graph.successors(top)) else {
            continue;
        };
        let is_label = |item: &Item| matches!(item.op, Op::Label(_));
        let after_loop = code.get(jump_back + 1..extent(graph, done).start);
        let test = &code[header.start + 1..header.end];
        if top >= bottom
            || !after_loop.is_some_and(|between| between.iter().all(is_label))
            || test.len() > LONGEST_EXPRESSION
            || test.iter().any(is_label)
        {
            continue;
        }

        let (exit, condition) = test.split_last().expect("it ends with a branch");
        let branch = exit.op.instruction().opcode;
        let again = context.new_label();
        let repeat = Op::Jump(opposite(branch), again);
        edits
            .replace(jump_back..jump_back + 1, [condition, &at_span(exit.span, [repeat])].concat());
        edits.insert_before(header.end, at_span(exit.span, [Op::Label(again)]));

        let known_at =
            known_at.get_or_insert_with(|| facts(&routine, &mut constants).into_iter().collect());
        let known = match predecessors[top] {
            [_] if top == 0 => Some(constants.start(top)),
            [before, _] if top != 0 => known_at.get(&before).cloned().map(|mut known| {
                constants.transfer(before, &mut known);
                known
            }),
            _ => None,
        };
        let first_value = known.and_then(|known| value_of(condition, &constants, known));
        if first_value.is_some_and(|value| (value != 0) == (branch == Jpz)) {
            edits.remove(header.start + 1..header.end);
            context.spare_steps.insert(again, test.len());
        }
    }
    edits.apply(code)
}

/// The value of `code`, if it is one expression of `known` variables.
fn value_of(code: &[Item], constants: &Constants, mut known: BTreeMap<Var, i32>) -> Option<i32> {
    let mut stack = Vec::new();
    for instruction in ops(code).map(Op::instruction) {
        if instruction.opcode.pushes() == 0 {
            return None;
        }
        constants.step(instruction, &mut stack, &mut known);
    }
    stack.pop()?
}
