//! Peephole optimisation: rules that look at the last few instructions, and may give fewer to put
//! in their place.

use enkel_bytecode::Opcode::{
    Add, And, Check, Div, Eq, Jmp, Jpnz, Jpz, Ld, Load, Mod, Mul, Neq, Or, Set, St, Store, Sub,
    Umin, Xor,
};
use enkel_bytecode::{Instruction, Opcode};

use crate::code::{Item, Op};

/// The pattern for an instruction: `op!(Add)`, or with its operand, `op!(Set, 0)`.
macro_rules! op {
    ($opcode:pat) => {
        op!($opcode, _)
    };
    ($opcode:pat, $operand:pat) => {
        Op::Plain(Instruction { opcode: $opcode, operand: $operand })
    };
}

/// Constant folding: works out now what does not depend on the run: `2 * 3` is `6`.
pub fn fold_constants(code: &[Op]) -> Option<Rewrite> {
    match *code {
        [.., op!(Set, a), op!(Umin)] => replace(2, [Op::set(a.wrapping_neg())]),
        // `apply` has no answer for a division by zero, so that stays, to fault when it is run.
        [.., op!(Set, a), op!(Set, b), op!(operator)] => {
            replace(3, [Op::set(operator.apply(a, b)?)])
        }
        [.., op!(Set, index), Op::Access(Instruction { opcode: Check, operand: length }, _)]
            if (0..length).contains(&index) =>
        {
            replace(2, [Op::set(index)])
        }
        _ => None,
    }
}

/// Algebraic simplification: drops what does nothing, and joins pairs that one instruction can do.
pub fn peephole(code: &[Op]) -> Option<Rewrite> {
    match *code {
        // x or 0, x * 1, x and -1, - -x
        [.., op!(Set, 0), op!(Or | Xor)]
        | [.., op!(Set, 1), op!(Mul | Div)]
        | [.., op!(Set, -1), op!(And)]
        | [.., op!(Umin), op!(Umin)] => replace(2, []),
        // 0 or x, 1 * x
        [.., op!(Set, 0), x @ op!(Ld | Load), op!(Or | Xor)]
        | [.., op!(Set, 1), x @ op!(Ld | Load), op!(Mul)] => replace(3, [x]),
        // x * 0, 0 * x, x % 1. Only a variable can be left out: anything longer might fault.
        [.., op!(Ld | Load), op!(Set, 0), op!(Mul | And)]
        | [.., op!(Set, 0), op!(Ld | Load), op!(Mul | And)]
        | [.., op!(Ld | Load), op!(Set, 1 | -1), op!(Mod)] => replace(3, [Op::set(0)]),
        // x * -1, x + -y, x - -y
        [.., op!(Set, -1), op!(Mul | Div)] => replace(2, [Op::plain(Umin)]),
        [.., op!(Umin), op!(Add)] => replace(2, [Op::plain(Sub)]),
        [.., op!(Umin), op!(Sub)] => replace(2, [Op::plain(Add)]),
        // x * 2 * 3
        [.., op!(Set, a), op!(first @ (Mul | And | Or | Xor)), op!(Set, b), op!(second)]
            if first == second =>
        {
            replace(4, [Op::set(first.apply(a, b)?), Op::plain(first)])
        }
        // x is x
        [.., op!(Ld, from), op!(St, to)] | [.., op!(Load, from), op!(Store, to)] if from == to => {
            replace(2, [])
        }
        // if x # 0, if x = 0
        [.., op!(Set, 0), op!(Neq), jump @ Op::Jump(Jpz | Jpnz, _)] => replace(3, [jump]),
        [.., op!(Set, 0), op!(Eq), Op::Jump(branch @ (Jpz | Jpnz), label)] => {
            replace(3, [Op::Jump(opposite(branch), label)])
        }
        // A branch over a jump.
        [
            ..,
            Op::Jump(branch @ (Jpz | Jpnz), over),
            Op::Jump(Jmp, label),
            next @ Op::Label(here),
        ] if over == here && label != here => replace(3, [Op::Jump(opposite(branch), label), next]),
        _ => None,
    }
}

/// Branch folding: a branch on a constant always goes the same way.
pub fn decide_branches(code: &[Op]) -> Option<Rewrite> {
    match *code {
        [.., op!(Set, 0), Op::Jump(Jpz, label)]
        | [.., op!(Set, ..0 | 1..), Op::Jump(Jpnz, label)] => replace(2, [Op::Jump(Jmp, label)]),
        [.., op!(Set), Op::Jump(Jpz | Jpnz, _)] => replace(2, []),
        _ => None,
    }
}

/// `JPNZ` for `JPZ`, and the other way round.
pub fn opposite(branch: Opcode) -> Opcode {
    if branch == Jpz { Jpnz } else { Jpz }
}

/// Replaces the last few instructions by fewer, so that rewriting always comes to an end.
pub struct Rewrite {
    count: usize,
    replacement: Vec<Op>,
}

/// A rule's answer: put `replacement` in place of the last `count` instructions.
fn replace<const N: usize>(count: usize, replacement: [Op; N]) -> Option<Rewrite> {
    assert!(N < count, "a rule must shorten the code");
    Some(Rewrite { count, replacement: replacement.to_vec() })
}

/// Copies `code`, and after each instruction lets `rule` rewrite the end of the copy.
///
/// The rule sees its own results, so one sweep turns `1 + 2 + 3` into `6`. It sees labels too, so
/// it never joins instructions that a jump could come between.
pub fn slide(code: &[Item], rule: fn(&[Op]) -> Option<Rewrite>) -> Vec<Item> {
    let (mut ops, mut spans) = (Vec::with_capacity(code.len()), Vec::with_capacity(code.len()));
    for item in code {
        ops.push(item.op);
        spans.push(item.span);
        while let Some(Rewrite { count, replacement }) = rule(&ops) {
            let start = ops.len() - count;
            ops.splice(start.., replacement);
            spans.truncate(ops.len());
        }
    }
    let mut rewritten = Vec::with_capacity(ops.len());
    for (op, span) in ops.into_iter().zip(spans) {
        rewritten.push(Item { op, span });
    }
    rewritten
}
