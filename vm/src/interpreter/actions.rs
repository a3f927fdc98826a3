//! The set of superinstructions.

use enkel_bytecode::{Address, Opcode};

use super::operands::{Comparison, Divisor, Interval, Linear, Offset, Slot};

/// An index into the list of operations. While that is being made, an address.
pub(super) type OpIndex = u32;

/// The destination comes first.
#[derive(Clone, Copy, Debug)]
pub(super) enum Action {
    Assign(Assignment),
    AssignLinear(Slot, Linear),
    Mul(Slot, Slot, Slot),
    Div(Slot, Slot, Slot),
    Mod(Slot, Slot, Slot),
    DivConstant(Slot, Offset, Divisor),
    ModConstant(Slot, Offset, Divisor),
    And(Slot, Slot, Slot),
    Xor(Slot, Slot, Slot),
    /// Any other opcode that combines two values.
    Apply(Opcode, Slot, Slot, Slot),

    // Array cells, by their addresses.
    Load(Slot, Offset),
    LoadLinear(Slot, Linear),
    Store(Offset, Offset),
    StoreLinear(Linear, Offset),
    Check(Slot, i32),

    Jump(OpIndex),
    JumpIf(OpIndex, Slot, Comparison, Slot),
    JumpIfWithin(OpIndex, Slot, Interval),
    JumpIfElement(OpIndex, Linear, Comparison, Slot),
    JumpIfElementWithin(OpIndex, Offset, Interval),
    JumpIfRemainderWithin(OpIndex, Slot, Divisor, Interval),
    Call(Callee),
    Return,

    // Two statements at once. The second keeps its own operation too, for jumps to it.
    AssignTwice(Assignment, Assignment),
    AssignAndJump(Assignment, OpIndex),
    AssignAndJumpIf(Assignment, OpIndex, Slot, Comparison, Slot),
    AssignAndJumpIfWithin(Assignment, OpIndex, Slot, Interval),
    AssignAndCall(Assignment, Callee),
    AssignAndReturn(Assignment),

    /// Leaves the instruction to the plain interpreter.
    Leave,
    /// The same, for an instruction that the JIT wants to hear of.
    #[cfg_attr(not(feature = "jit"), expect(dead_code))]
    Watched,
}

/// `x is y + 1`, `x is y` or `x is 1`: the commonest statement by far, and one that cannot fail.
#[derive(Clone, Copy, Debug)]
pub(super) struct Assignment {
    pub to: Slot,
    pub from: Offset,
}

/// A procedure, whose prologue the call carries out.
#[derive(Clone, Copy, Debug)]
pub(super) struct Callee {
    /// The operation after the prologue.
    pub body: OpIndex,
    pub locals: u32,
    /// How many arguments become the first locals.
    pub parameters: u8,
    /// The address to come back to.
    pub back: Address,
}

impl Action {
    /// The operation that does this statement and then `next`, if there is one.
    pub fn fused_with(&self, next: &Action) -> Option<Action> {
        let Action::Assign(first) = *self else { return None };
        Some(match *next {
            Action::Assign(second) => Action::AssignTwice(first, second),
            Action::Jump(target) => Action::AssignAndJump(first, target),
            Action::JumpIf(target, a, is, b) => Action::AssignAndJumpIf(first, target, a, is, b),
            Action::JumpIfWithin(target, a, interval) => {
                Action::AssignAndJumpIfWithin(first, target, a, interval)
            }
            Action::Call(callee) => Action::AssignAndCall(first, callee),
            Action::Return => Action::AssignAndReturn(first),
            _ => return None,
        })
    }

    #[cfg(feature = "jit")]
    pub fn is_fused(self) -> bool {
        matches!(
            self,
            Action::AssignTwice(..)
                | Action::AssignAndJump(..)
                | Action::AssignAndJumpIf(..)
                | Action::AssignAndJumpIfWithin(..)
                | Action::AssignAndCall(..)
                | Action::AssignAndReturn(..)
        )
    }

    /// Where it may go, if it is not fused.
    pub fn target(&mut self) -> Option<&mut OpIndex> {
        match self {
            Action::Jump(target)
            | Action::JumpIf(target, ..)
            | Action::JumpIfWithin(target, ..)
            | Action::JumpIfElement(target, ..)
            | Action::JumpIfElementWithin(target, ..)
            | Action::JumpIfRemainderWithin(target, ..)
            | Action::Call(Callee { body: target, .. }) => Some(target),
            _ => None,
        }
    }
}
