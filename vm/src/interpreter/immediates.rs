//! Immediate operands: a superinstruction holds a constant itself, which saves looking it up.

use super::superinstructions::Action;
use crate::state::Cell;

/// `constant` gives the value of a cell that never changes.
pub(super) fn embed(action: Action, constant: impl Fn(Cell) -> Option<i32>) -> Option<Action> {
    use Action::*;
    // Where order does not matter, either operand may be the constant.
    let either = |a, b| constant(b).map(|b| (a, b)).or_else(|| Some((b, constant(a)?)));
    match action {
        Move(to, a) => Some(Set(to, constant(a)?)),
        Add(to, a, b) => either(a, b).map(|(a, b)| AddConstant(to, a, b)),
        Sub(to, a, b) => Some(AddConstant(to, a, constant(b)?.wrapping_neg())),
        Mul(to, a, b) => either(a, b).map(|(a, b)| MulConstant(to, a, b)),
        LoadElement(to, a, b) => either(a, b).map(|(index, base)| LoadElementOf(to, base, index)),
        StoreElement(a, b, value) => {
            either(a, b).map(|(index, base)| StoreElementOf(base, index, value))
        }
        JumpIfEqual(target, a, b) => either(a, b).map(|(a, b)| JumpIfIs(target, a, b)),
        JumpIfNotEqual(target, a, b) => either(a, b).map(|(a, b)| JumpIfIsNot(target, a, b)),
        JumpIfLess(target, a, b) => match constant(b) {
            Some(b) => Some(JumpIfBelow(target, a, b)),
            None => Some(JumpIfAtLeast(target, b, constant(a)?.checked_add(1)?)),
        },
        JumpIfNotLess(target, a, b) => match constant(b) {
            Some(b) => Some(JumpIfAtLeast(target, a, b)),
            None => Some(JumpIfBelow(target, b, constant(a)?.checked_add(1)?)),
        },
        _ => None,
    }
}
