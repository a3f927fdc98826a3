//! Dead-store elimination: a value that nothing will read is not stored, nor even worked out.
//!
//! ```text
//! cube is n * n * n;
//! square is n * n;       =>     print n * n + 1
//! print square + 1
//! ```
//!
//! `cube` is not live after its store. `square` is, but only until the very next instruction, so
//! its value can just stay on the stack.

use std::collections::BTreeSet;

use enkel_bytecode::Opcode::{Add, And, Eq, Getc, Ld, Load, Mul, Neq, Or, Set, Xor};
use enkel_bytecode::flow::{Liveness, Var};

use super::context::Context;
use super::edits::Edits;
use super::expressions::{LONGEST_EXPRESSION, is_harmless, runs};
use super::flow::{analysable, extent, facts};
use crate::code::{Item, Op};

/// Removes each store that is not needed, with its value if that is harmless and not needed either.
pub fn remove_dead_stores(code: &[Item], context: &mut Context) -> Vec<Item> {
    let Some(routine) = analysable(code, context) else { return code.to_vec() };
    let (runs, mut edits) = (runs(code), Edits::default());
    let mut liveness = Liveness(&routine);
    for (block, mut live) in facts(&routine, &mut liveness) {
        let block = extent(&routine.graph, block);
        // Backwards, as liveness flows. What goes is not stepped through, so it keeps nothing live.
        let (mut end, mut statement_end) = (block.end, block.end);
        while end > block.start {
            let (last, instruction) = (end - 1, code[end - 1].op.instruction());
            if let Some(written) = Var::written_by(instruction)
                && !live.contains(&written)
                && is_harmless(&code[runs[last].start..last])
            {
                edits.remove(runs[last].clone());
                end = runs[last].start;
            } else if let Some(store) = needless_store(code, last, &live)
                // Two statements become one, and the interpreter is slow on a very long one.
                && statement_end - runs[store].start <= LONGEST_EXPRESSION
            {
                edits.remove(store..store + 1);
                edits.remove(last..end);
                for between in &code[store + 1..last] {
                    liveness.step(between.op.instruction(), &mut live);
                }
                end = store;
            } else {
                liveness.step(instruction, &mut live);
                if instruction.opcode.pushes() == 0 {
                    statement_end = end;
                }
                end = last;
            }
        }
    }
    edits.apply(code)
}

/// If the item at `load` is the only use of a value that has just been stored, gives that store.
fn needless_store(code: &[Item], load: usize, live_after: &BTreeSet<Var>) -> Option<usize> {
    let variable = Var::read_by(code[load].op.instruction())?;
    let instruction = |place: usize| code[place].op.instruction();
    let mut store = load.checked_sub(1)?;
    // The `y` of `y + x` may come between, since `x + y` is the same.
    if matches!(instruction(store).opcode, Set | Ld | Load)
        && code[store].op != code[load].op
        && matches!(instruction(load + 1).opcode, Add | Mul | And | Or | Xor | Eq | Neq)
    {
        store = store.checked_sub(1)?;
    }
    let is_needless = Var::written_by(instruction(store)) == Some(variable)
        && !live_after.contains(&variable)
        // The interpreter has no superinstruction for a statement that takes input.
        && code[store - 1].op != Op::plain(Getc);
    is_needless.then_some(store)
}
