//! Rules that look at the last few instructions, and may give fewer to put in their place.

use enkel_bytecode::Opcode::{
    Add, And, Check, Div, Jmp, Jpnz, Jpz, Ld, Load, Mod, Mul, Neq, Or, Set, St, Store, Sub, Umin,
    Xor,
};
use enkel_bytecode::{Instruction, Opcode};

use super::window::{Rewrite, replace};
use crate::code::Op;

/// The pattern for an instruction: `op!(Add)`, or with its operand, `op!(Set, 0)`.
macro_rules! op {
    ($opcode:pat) => {
        op!($opcode, _)
    };
    ($opcode:pat, $operand:pat) => {
        Op::Plain(Instruction { opcode: $opcode, operand: $operand })
    };
}

/// Works out now what does not depend on the run: `2 * 3` is `6`.
pub fn fold_constants(code: &[Op]) -> Option<Rewrite> {
    match *code {
        [.., op!(Set, a), op!(Umin)] => replace(2, [set(a.wrapping_neg())]),
        // `apply` has no answer for a division by zero, so that stays, to fault when it is run.
        [.., op!(Set, a), op!(Set, b), op!(operator)] => replace(3, [set(operator.apply(a, b)?)]),
        [.., op!(Set, index), Op::Access(Instruction { opcode: Check, operand: length }, _)]
            if (0..length).contains(&index) =>
        {
            replace(2, [set(index)])
        }
        _ => None,
    }
}

/// Brings together constants that the source keeps apart: `x + 1 + 2` is `x + 3`. That is exact,
/// because numbers wrap.
pub fn gather_constants(code: &[Op]) -> Option<Rewrite> {
    match *code {
        [.., op!(Set, a), op!(first @ (Add | Sub)), op!(Set, b), op!(second @ (Add | Sub))] => {
            let total = second.apply(first.apply(0, a)?, b)?;
            replace(4, [set(total), plain(Add)])
        }
        [.., op!(Set, a), op!(first @ (Mul | And | Or | Xor)), op!(Set, b), op!(second)]
            if first == second =>
        {
            replace(4, [set(first.apply(a, b)?), plain(first)])
        }
        // The address of `A.(i + 1)`, where `A` is a constant too.
        [
            ..,
            op!(Set, a),
            index @ op!(Ld | Load),
            op!(Set, b),
            op!(sign @ (Add | Sub)),
            op!(Add),
        ] => replace(5, [set(sign.apply(a, b)?), index, plain(Add)]),
        _ => None,
    }
}

/// Drops instructions that do nothing, and joins pairs that one instruction can do.
pub fn peephole(code: &[Op]) -> Option<Rewrite> {
    match *code {
        // x + 0, x * 1, x and -1, - -x
        [.., op!(Set, 0), op!(Add | Sub | Or | Xor)]
        | [.., op!(Set, 1), op!(Mul | Div)]
        | [.., op!(Set, -1), op!(And)]
        | [.., op!(Umin), op!(Umin)] => replace(2, []),
        // 0 + x, 1 * x
        [.., op!(Set, 0), x @ op!(Ld | Load), op!(Add | Or | Xor)]
        | [.., op!(Set, 1), x @ op!(Ld | Load), op!(Mul)] => replace(3, [x]),
        // x * 0, 0 * x, x % 1. Only a variable can be left out: anything longer might fault.
        [.., op!(Ld | Load), op!(Set, 0), op!(Mul | And)]
        | [.., op!(Set, 0), op!(Ld | Load), op!(Mul | And)]
        | [.., op!(Ld | Load), op!(Set, 1 | -1), op!(Mod)] => replace(3, [set(0)]),
        // x * -1, x + -y, x - -y
        [.., op!(Set, -1), op!(Mul | Div)] => replace(2, [plain(Umin)]),
        [.., op!(Umin), op!(Add)] => replace(2, [plain(Sub)]),
        [.., op!(Umin), op!(Sub)] => replace(2, [plain(Add)]),
        // x is x
        [.., op!(Ld, from), op!(St, to)] | [.., op!(Load, from), op!(Store, to)] if from == to => {
            replace(2, [])
        }
        // if x # 0. Turning `x = 0` into the opposite jump would be right too, but slower: the
        // interpreter knows the test of a `while` loop by its `JPZ`.
        [.., op!(Set, 0), op!(Neq), jump @ Op::Jump(Jpz | Jpnz, _)] => replace(3, [jump]),
        _ => None,
    }
}

/// A branch on a constant always goes the same way.
pub fn decide_branches(code: &[Op]) -> Option<Rewrite> {
    match *code {
        [.., op!(Set, 0), Op::Jump(Jpz, label)]
        | [.., op!(Set, ..0 | 1..), Op::Jump(Jpnz, label)] => replace(2, [Op::Jump(Jmp, label)]),
        [.., op!(Set), Op::Jump(Jpz | Jpnz, _)] => replace(2, []),
        _ => None,
    }
}

fn set(value: i32) -> Op {
    Op::Plain(Instruction { opcode: Set, operand: value })
}

fn plain(opcode: Opcode) -> Op {
    Op::Plain(Instruction { opcode, operand: 0 })
}
