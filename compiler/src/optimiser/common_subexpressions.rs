//! Common-subexpression elimination: what has been worked out once is not worked out again.
//!
//! ```text
//! at is y * 80 + x;                   at is y * 80 + x;
//! print y * 80 + x;             =>    print at;
//! print (a + b) * (a + b)             t is a + b; print t * t
//! ```

use std::collections::BTreeMap;
use std::ops::Range;

use enkel_bytecode::flow::Var;
use enkel_bytecode::{Instruction, Opcode};

use super::available::{Available, Expression};
use super::context::Context;
use super::edits::{Edits, at_span};
use super::expressions::{is_movable, may_fault, ops, reads, runs};
use super::flow::{analysable, extent, facts};
use crate::code::{Item, Op};

/// Where a variable holds the value of an expression, reads the variable instead.
pub fn reuse_expressions(code: &[Item], context: &mut Context) -> Vec<Item> {
    let Some(routine) = analysable(code, context) else { return code.to_vec() };
    let runs = runs(code);
    let mut found: Vec<(Range<usize>, Var)> = Vec::new();
    let mut available = Available::new(code, &routine);
    for (block, mut held) in facts(&routine, &mut available) {
        for place in extent(&routine.graph, block) {
            let run = runs[place].clone();
            if run.len() > 1
                && let Some((&holder, _)) =
                    held.iter().find(|(_, value)| **value == Expression(&code[run.clone()]))
            {
                // The whole is better than any of its parts.
                while found.pop_if(|(part, _)| part.start >= run.start).is_some() {}
                found.push((run, holder));
            }
            available.step(place, &mut held);
        }
    }
    let mut edits = Edits::default();
    for (run, holder) in found {
        edits.replace(run.clone(), at_span(code[run.start].span, [load(holder)]));
    }
    edits.apply(code)
}

/// Gives a temporary to an expression that no variable holds, if it is sure to be needed again.
pub fn share_expressions(code: &[Item], context: &mut Context) -> Vec<Item> {
    let mut edits = Edits::default();
    let mut is_replaced = vec![false; code.len()];
    for mut uses in repeated_expressions(code) {
        uses.retain(|it| !is_replaced[it.run.start]);
        let Some(Use { run, statement }) = uses.first() else { continue };
        // The temporary takes a step to store, and one for each use.
        if run.len() + 1 + uses.len() > run.len() * uses.len() {
            continue;
        }
        let temporary = context.new_temporary();
        let assignment = ops(&code[run.clone()]).chain([temporary.store()]);
        edits.insert_before(*statement, at_span(code[*statement].span, assignment));
        for Use { run, .. } in uses {
            is_replaced[run.clone()].fill(true);
            edits.replace(run.clone(), at_span(code[run.start].span, [temporary.load()]));
        }
    }
    edits.apply(code)
}

/// An expression in the code.
struct Use {
    run: Range<usize>,
    /// Where its statement begins.
    statement: usize,
}

/// Value numbering: puts together the expressions that have the same value, where nothing can stop
/// the run between the first one's statement and the last. The longest come first.
fn repeated_expressions(code: &[Item]) -> Vec<Vec<Use>> {
    let mut groups: BTreeMap<_, Vec<Use>> = BTreeMap::new();
    let mut last_writes: BTreeMap<Var, usize> = BTreeMap::new();
    // Where the current statement begins, and the stretch of code that is sure to run through.
    let (mut statement, mut stretch) = (0, 0);
    for (place, run) in runs(code).into_iter().enumerate() {
        let (expression, instruction) = (&code[run.clone()], code[place].op.instruction());
        if run.len() > 1 && statement >= stretch && is_movable(expression) {
            let version = reads(expression).map(|read| last_writes.get(&read).copied()).max();
            let text = ops(expression).map(Op::instruction).map(|it| (it.opcode, it.operand));
            let value = (run.len(), stretch, version, Vec::from_iter(text));
            groups.entry(value).or_default().push(Use { run, statement });
        }
        if may_fault(code, place) || matches!(code[place].op, Op::Label(_) | Op::Jump(..)) {
            stretch = place + 1;
        }
        if instruction.opcode.pushes() == 0 {
            last_writes.extend(Var::written_by(instruction).map(|written| (written, place)));
            statement = place + 1;
        }
    }
    groups.into_values().rev().collect()
}

fn load(variable: Var) -> Op {
    let (opcode, index) = match variable {
        Var::Local(local) => (Opcode::Ld, local),
        Var::Global(global) => (Opcode::Load, global),
    };
    Op::Plain(Instruction { opcode, operand: index.cast_signed() })
}
