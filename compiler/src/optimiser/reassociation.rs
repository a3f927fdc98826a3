//! Reassociation: the constants in a sum are brought together. That is exact, because numbers wrap.
//!
//! ```text
//! x + 1 + 2            =>     x + 3
//! A.(i * n - 1)        =>     the cell at i * n + (A - 1), where A is a constant too
//! ```

use enkel_bytecode::Instruction;
use enkel_bytecode::Opcode::{Add, Set, Sub};

use super::edits::at_span;
use super::expressions::LONGEST_EXPRESSION;
use crate::code::{Item, Op};

/// Rewrites each `ADD` and `SUB` with its operands, where that makes them shorter.
pub fn gather_constants(code: &[Item]) -> Vec<Item> {
    let mut gathered = Vec::with_capacity(code.len());
    // For each value on the stack, where its code begins.
    let mut starts = Vec::new();
    for &item in code {
        let opcode = item.op.instruction().opcode;
        let operands = starts.len() - opcode.pops();
        let start = starts.get(operands).copied().unwrap_or(gathered.len());
        if matches!(opcode, Add | Sub)
            && let Some((kept, rest)) =
                shorter_sum(&gathered[start..], starts[operands + 1] - start, item)
        {
            gathered.truncate(start + kept);
            gathered.extend(rest);
        } else {
            gathered.push(item);
        }
        starts.truncate(operands);
        starts.extend((opcode.pushes() == 1).then_some(start));
    }
    gathered
}

/// Shorter code for `operands` and their `operator`, if there is any: how many items of the
/// operands stay as they are, and what follows them. The second operand begins at `middle`.
fn shorter_sum(operands: &[Item], middle: usize, operator: Item) -> Option<(usize, Vec<Item>)> {
    let ((left, a), (right, b)) = (split(&operands[..middle]), split(&operands[middle..]));
    if right.len() > LONGEST_EXPRESSION {
        return None;
    }
    let opcode = operator.op.instruction().opcode;
    let constant = opcode.apply(a, b)?;
    let set = at_span(operator.span, [Op::set(constant)]);
    let add = at_span(operator.span, [Op::set(constant), Op::plain(Add)]);
    let add = if constant == 0 { &[] } else { &add[..] };
    let rest = match (left, right) {
        ([], []) => set,
        ([], _) if opcode == Sub => [&set, right, &[operator]].concat(),
        ([], _) | (_, []) => [right, add].concat(),
        _ => [right, &[operator], add].concat(),
    };
    (left.len() + rest.len() <= operands.len()).then_some((left.len(), rest))
}

/// An expression as the sum of some code, which may be none, and a constant.
fn split(expression: &[Item]) -> (&[Item], i32) {
    let constant = |item: &Item| match item.op {
        Op::Plain(Instruction { opcode: Set, operand }) => Some(operand),
        _ => None,
    };
    match expression {
        [only] if let Some(value) = constant(only) => (&[], value),
        [rest @ .., term, sign] if let Some(value) = constant(term) => {
            match sign.op.instruction().opcode {
                Add => (rest, value),
                Sub => (rest, value.wrapping_neg()),
                _ => (expression, 0),
            }
        }
        _ => (expression, 0),
    }
}
