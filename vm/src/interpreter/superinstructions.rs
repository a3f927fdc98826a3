//! Superinstructions: the interpreter's fast loop, which does a statement in a step or two.
//!
//! An operation names the cells that it reads and writes, so `LD 0, SET 1, ADD, ST 0` is one
//! `Add`. Only the last operation of a statement changes anything that the program can see. The
//! loop can therefore give up anywhere, and leave the whole statement to the plain interpreter:
//! it does so for faults, for input and output, and when the steps run out.

use enkel_bytecode::{Address, Opcode, Program};

use crate::state::{Cell, LINK_CELLS, State};

/// The most values that a translated statement would have had on the stack.
pub(super) const MOST_OPERANDS: usize = 16;

/// An index into [`Superinstructions::ops`].
pub(super) type OpIndex = u32;

/// The destination comes first. An array cell's address is the sum of two cells.
#[derive(Clone, Copy, Debug)]
pub(super) enum Action {
    Move(Cell, Cell),
    Add(Cell, Cell, Cell),
    Sub(Cell, Cell, Cell),
    Mul(Cell, Cell, Cell),
    Div(Cell, Cell, Cell),
    Mod(Cell, Cell, Cell),
    And(Cell, Cell, Cell),
    Xor(Cell, Cell, Cell),
    /// Any other opcode that combines two values.
    Apply(Opcode, Cell, Cell, Cell),
    LoadElement(Cell, Cell, Cell),
    StoreElement(Cell, Cell, Cell),
    Check(Cell, i32),
    Jump(OpIndex),
    JumpIfEqual(OpIndex, Cell, Cell),
    JumpIfNotEqual(OpIndex, Cell, Cell),
    JumpIfLess(OpIndex, Cell, Cell),
    JumpIfNotLess(OpIndex, Cell, Cell),

    // The commonest of those again, for an operand that is a constant.
    Set(Cell, i32),
    AddConstant(Cell, Cell, i32),
    MulConstant(Cell, Cell, i32),
    LoadElementOf(Cell, i32, Cell),
    StoreElementOf(i32, Cell, Cell),
    JumpIfIs(OpIndex, Cell, i32),
    JumpIfIsNot(OpIndex, Cell, i32),
    JumpIfBelow(OpIndex, Cell, i32),
    JumpIfAtLeast(OpIndex, Cell, i32),

    /// Copies this many arguments, the first of which is in the cell, to the first locals.
    TakeArguments(Cell, i32),
    /// Goes to a procedure with this many locals.
    Call(OpIndex, u32),
    Return,
    /// Leaves the instruction to the plain interpreter.
    Leave,
    /// The same, for an instruction that the JIT wants to hear of.
    #[cfg_attr(not(feature = "jit"), expect(dead_code))]
    Watched,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Op {
    pub action: Action,
    /// The instructions of its statement if it is the last operation; otherwise 0.
    pub steps: u32,
    /// Where its statement begins.
    pub address: Address,
}

#[derive(Clone)]
pub(crate) struct Superinstructions {
    pub(super) ops: Vec<Op>,
    /// For each address, the first operation of the statement there; out of range inside one.
    pub(super) op_at: Vec<OpIndex>,
}

impl Superinstructions {
    /// Runs whole statements for as long as it can, but not past step number `end`.
    #[inline]
    pub fn run(&self, state: &mut State, end: u64) {
        let first = self.op_at[state.pc as usize] as usize;
        let is_translated =
            self.ops.get(first).is_some_and(|op| !matches!(op.action, Action::Leave));
        // Near the end of the stack, only the plain interpreter knows which push overflows.
        if is_translated && state.registers.sp + MOST_OPERANDS <= state.cells.len() {
            if state.written.is_noting() {
                self.run_from::<true>(first, state, end);
            } else {
                self.run_from::<false>(first, state, end);
            }
        }
    }

    /// Compiled twice, so that only a run under the debugger pays for `NOTING` its writes.
    #[inline(never)]
    fn run_from<const NOTING: bool>(&self, first: usize, state: &mut State, end: u64) {
        let (ops, cells, arrays) = (&self.ops[..], &mut state.cells[..], &mut state.arrays[..]);
        let mut registers = state.registers;
        let mut steps_left = end - state.steps;
        let mut next = first;

        macro_rules! cell {
            ($cell:expr) => {
                cells[$cell.index(registers.fp)]
            };
        }
        macro_rules! or_leave {
            ($result:expr, $op:expr) => {
                match $result {
                    Some(value) => value,
                    None => break $op,
                }
            };
        }
        macro_rules! store_element {
            ($address:expr, $value:expr, $op:expr) => {{
                let address = $address;
                *or_leave!(arrays.get_mut(address), $op) = $value;
                if NOTING {
                    state.written.note(address);
                }
            }};
        }

        let stopped_at = loop {
            let op = &ops[next];
            let steps_after = or_leave!(steps_left.checked_sub(op.steps.into()), op);
            next += 1;
            let mut jump_if = |taken: bool, target: OpIndex| {
                if taken {
                    // Keeps this a branch: a conditional move would make the next fetch wait.
                    std::hint::black_box(());
                    next = target as usize;
                }
            };
            match op.action {
                Action::Move(to, a) => cell!(to) = cell!(a),
                Action::Add(to, a, b) => cell!(to) = cell!(a).wrapping_add(cell!(b)),
                Action::Sub(to, a, b) => cell!(to) = cell!(a).wrapping_sub(cell!(b)),
                Action::Mul(to, a, b) => cell!(to) = cell!(a).wrapping_mul(cell!(b)),
                Action::Div(to, a, b) => cell!(to) = or_leave!(cell!(a).checked_div(cell!(b)), op),
                Action::Mod(to, a, b) => cell!(to) = or_leave!(cell!(a).checked_rem(cell!(b)), op),
                Action::And(to, a, b) => cell!(to) = cell!(a) & cell!(b),
                Action::Xor(to, a, b) => cell!(to) = cell!(a) ^ cell!(b),
                Action::Apply(opcode, to, a, b) => {
                    cell!(to) = or_leave!(opcode.apply(cell!(a), cell!(b)), op);
                }
                Action::LoadElement(to, base, index) => {
                    cell!(to) = *or_leave!(arrays.get(address(cell!(base), cell!(index))), op);
                }
                Action::StoreElement(base, index, a) => {
                    store_element!(address(cell!(base), cell!(index)), cell!(a), op);
                }
                Action::Check(index, length) => {
                    or_leave!((0..length).contains(&cell!(index)).then_some(()), op);
                }
                Action::Jump(target) => next = target as usize,
                Action::JumpIfEqual(target, a, b) => jump_if(cell!(a) == cell!(b), target),
                Action::JumpIfNotEqual(target, a, b) => jump_if(cell!(a) != cell!(b), target),
                Action::JumpIfLess(target, a, b) => jump_if(cell!(a) < cell!(b), target),
                Action::JumpIfNotLess(target, a, b) => jump_if(cell!(a) >= cell!(b), target),
                Action::Set(to, a) => cell!(to) = a,
                Action::AddConstant(to, a, b) => cell!(to) = cell!(a).wrapping_add(b),
                Action::MulConstant(to, a, b) => cell!(to) = cell!(a).wrapping_mul(b),
                Action::LoadElementOf(to, base, index) => {
                    cell!(to) = *or_leave!(arrays.get(address(base, cell!(index))), op);
                }
                Action::StoreElementOf(base, index, a) => {
                    store_element!(address(base, cell!(index)), cell!(a), op);
                }
                Action::JumpIfIs(target, a, b) => jump_if(cell!(a) == b, target),
                Action::JumpIfIsNot(target, a, b) => jump_if(cell!(a) != b, target),
                Action::JumpIfBelow(target, a, b) => jump_if(cell!(a) < b, target),
                Action::JumpIfAtLeast(target, a, b) => jump_if(cell!(a) >= b, target),
                Action::TakeArguments(first, count) => {
                    for index in 0..count {
                        cell!(Cell::local(index)) = cells[(first.0 + index) as usize];
                    }
                }
                Action::Call(target, locals) => {
                    if registers.sp + locals as usize + LINK_CELLS + MOST_OPERANDS > cells.len() {
                        break op;
                    }
                    let back = op.address + Opcode::Call.width();
                    or_leave!(registers.call(cells, locals as usize, back).ok(), op);
                    next = target as usize;
                }
                Action::Return => {
                    next = self.op_at[or_leave!(registers.ret(cells).ok(), op) as usize] as usize;
                }
                Action::Leave | Action::Watched => break op,
            }
            steps_left = steps_after;
        };
        state.pc = stopped_at.address;
        state.registers = registers;
        state.steps = end - steps_left;
    }

    /// A copy that leaves each statement with an avoided instruction to the plain interpreter.
    pub fn avoiding(
        &self,
        program: &Program,
        is_avoided: impl Fn(Address) -> bool,
    ) -> Superinstructions {
        let after = |&address: &Address| match program.instruction(address)? {
            jump if jump.opcode == Opcode::Jmp => Some(jump.operand.cast_unsigned()),
            other => Some(address + other.opcode.width()),
        };
        let mut copy = self.clone();
        for &Op { address, steps, .. } in &self.ops {
            if std::iter::successors(Some(address), after).take(steps as usize).any(&is_avoided) {
                copy.ops[self.op_at[address as usize] as usize].action = Action::Leave;
            }
        }
        copy
    }

    /// Makes the interpreter pause ahead of the statement at `address`.
    #[cfg(feature = "jit")]
    pub fn watch(&mut self, address: Address) {
        if let Some(op) = self.ops.get_mut(self.op_at[address as usize] as usize) {
            op.action = Action::Watched;
        }
    }

    pub fn is_watched(&self, address: Address) -> bool {
        let op = self.ops.get(self.op_at[address as usize] as usize);
        op.is_some_and(|op| matches!(op.action, Action::Watched))
    }
}

#[inline(always)]
fn address(base: i32, index: i32) -> usize {
    base.wrapping_add(index).cast_unsigned() as usize
}
