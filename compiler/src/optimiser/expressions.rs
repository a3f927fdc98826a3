//! Expressions in stack code. Operands come just before their operator, so each expression, and
//! each statement, is a run of items.

use std::ops::Range;

use enkel_bytecode::Instruction;
use enkel_bytecode::Opcode::{Call, Check, Div, Getc, Ldarg, Mod, Rload, Rstore, Set, Trap};
use enkel_bytecode::flow::Var;

use crate::code::{Item, Op};

/// A longer expression is not compared with others, or moved.
pub const LONGEST_EXPRESSION: usize = 48;

/// For each item, the run that ends with it and works out its operands.
pub fn runs(code: &[Item]) -> Vec<Range<usize>> {
    let mut runs = Vec::with_capacity(code.len());
    // For each value on the stack, where its code begins.
    let mut starts = Vec::new();
    for (place, item) in code.iter().enumerate() {
        let opcode = item.op.instruction().opcode;
        let start = starts.drain(starts.len() - opcode.pops()..).next().unwrap_or(place);
        starts.extend((opcode.pushes() == 1).then_some(start));
        runs.push(start..place + 1);
    }
    runs
}

/// Whether the item at `place` may end the run with a fault.
pub fn may_fault(code: &[Item], place: usize) -> bool {
    match code[place].op.instruction().opcode {
        Div | Mod => !matches!(
            code[place - 1].op,
            Op::Plain(Instruction { opcode: Set, operand: ..=-1 | 1.. })
        ),
        Rload | Rstore | Check | Trap | Call => true,
        _ => false,
    }
}

/// Whether an expression can be left out, since it neither faults nor takes input.
pub fn is_harmless(expression: &[Item]) -> bool {
    (0..expression.len())
        .all(|place| !may_fault(expression, place) && expression[place].op != Op::plain(Getc))
}

/// Whether `run` is a short, harmless expression of constants and variables. It can be worked out
/// anywhere that those have the same values.
pub fn is_movable(run: &[Item]) -> bool {
    run.len() <= LONGEST_EXPRESSION
        && ops(run).map(Op::instruction).all(|it| it.opcode.pushes() == 1 && it.opcode != Ldarg)
        && is_harmless(run)
}

/// The variables that `run` reads.
pub fn reads(run: &[Item]) -> impl Iterator<Item = Var> {
    ops(run).filter_map(|op| Var::read_by(op.instruction()))
}

/// `run` without its spans, which do not count when expressions are compared.
pub fn ops(run: &[Item]) -> impl Iterator<Item = Op> {
    run.iter().map(|item| item.op)
}
