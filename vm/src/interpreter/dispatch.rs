//! The dispatch loop: what each superinstruction does.

use std::slice;

use super::actions::{Action, Assignment, Callee, OpIndex};
use super::operands::{Linear, Offset, Slot};
use super::superinstructions::{MOST_OPERANDS, Op, Superinstructions};
use crate::debugging::Written;
use crate::state::{LINK_CELLS, Registers, State};

/// Runs from the operation `first` until one gives up, but not past step number `end`.
///
/// Compiled twice, so that only a run under the debugger pays for `NOTING` its writes.
#[inline(never)]
pub(super) fn run<const NOTING: bool>(
    code: &Superinstructions,
    first: usize,
    state: &mut State,
    end: u64,
) {
    let mut processor = Processor::<NOTING> {
        code,
        ops: &code.ops,
        next: code.ops[first..].iter(),
        cells: &mut state.cells,
        arrays: &mut state.arrays,
        written: &mut state.written,
        registers: state.registers,
    };
    let allowed = i64::try_from(end - state.steps).unwrap_or(i64::MAX);
    let mut steps_left = allowed;
    let stopped_at = loop {
        let op = processor.next.next().expect("the last operation is `Leave`");
        steps_left -= i64::from(op.steps);
        if steps_left < 0 || processor.execute(&op.action).is_none() {
            break op;
        }
    };
    state.pc = stopped_at.address;
    state.registers = processor.registers;
    state.steps += (allowed - steps_left - i64::from(stopped_at.steps)).cast_unsigned();
}

/// The parts of the state that the loop needs. Its methods are all inlined, so that these can stay
/// in the registers of the real processor.
struct Processor<'a, const NOTING: bool> {
    code: &'a Superinstructions,
    ops: &'a [Op],
    next: slice::Iter<'a, Op>,
    cells: &'a mut [i32],
    arrays: &'a mut [i32],
    written: &'a mut Written,
    registers: Registers,
}

impl<const NOTING: bool> Processor<'_, NOTING> {
    /// Carries out one operation, or gives `None` and changes nothing.
    #[inline(always)]
    fn execute(&mut self, action: &Action) -> Option<()> {
        match action {
            Action::Assign(assignment) => self.assign(assignment),
            Action::AssignLinear(to, a) => self.set(to, self.linear(a)),
            Action::Mul(to, a, b) => self.set(to, self.get(a).wrapping_mul(self.get(b))),
            Action::Div(to, a, b) => self.set(to, self.get(a).checked_div(self.get(b))?),
            Action::Mod(to, a, b) => self.set(to, self.get(a).checked_rem(self.get(b))?),
            Action::DivConstant(to, a, divisor) => self.set(to, divisor.quotient(self.offset(a))),
            Action::ModConstant(to, a, divisor) => self.set(to, divisor.remainder(self.offset(a))),
            Action::And(to, a, b) => self.set(to, self.get(a) & self.get(b)),
            Action::Xor(to, a, b) => self.set(to, self.get(a) ^ self.get(b)),
            Action::Apply(opcode, to, a, b) => {
                self.set(to, opcode.apply(self.get(a), self.get(b))?);
            }

            Action::Load(to, at) => self.set(to, self.load(self.offset(at))?),
            Action::LoadLinear(to, at) => self.set(to, self.load(self.linear(at))?),
            Action::Store(at, a) => self.store(self.offset(at), self.offset(a))?,
            Action::StoreLinear(at, a) => self.store(self.linear(at), self.offset(a))?,
            Action::Check(index, length) => (0..*length).contains(&self.get(index)).then_some(())?,

            Action::Jump(target) => self.jump(*target),
            Action::JumpIf(target, a, comparison, b) => {
                self.jump_if(comparison.holds(self.get(a), self.get(b)), target);
            }
            Action::JumpIfWithin(target, a, interval) => {
                self.jump_if(interval.contains(self.get(a)), target);
            }
            Action::JumpIfElement(target, at, comparison, b) => {
                self.jump_if(comparison.holds(self.load(self.linear(at))?, self.get(b)), target);
            }
            Action::JumpIfElementWithin(target, at, interval) => {
                self.jump_if(interval.contains(self.load(self.offset(at))?), target);
            }
            Action::JumpIfRemainderWithin(target, a, divisor, interval) => {
                self.jump_if(interval.contains(divisor.remainder(self.get(a))), target);
            }
            Action::Call(callee) => self.call(None, callee)?,
            Action::Return => self.ret(None)?,

            Action::AssignTwice(first, second) => {
                self.assign_and_skip(first);
                self.assign(second);
            }
            Action::AssignAndJump(first, target) => {
                self.assign(first);
                self.jump(*target);
            }
            Action::AssignAndJumpIf(first, target, a, comparison, b) => {
                self.assign_and_skip(first);
                self.jump_if(comparison.holds(self.get(a), self.get(b)), target);
            }
            Action::AssignAndJumpIfWithin(first, target, a, interval) => {
                self.assign_and_skip(first);
                self.jump_if(interval.contains(self.get(a)), target);
            }
            Action::AssignAndCall(first, callee) => self.call(Some(first), callee)?,
            Action::AssignAndReturn(first) => self.ret(Some(first))?,

            Action::Leave | Action::Watched => return None,
        }
        Some(())
    }

    #[inline(always)]
    fn get(&self, slot: &Slot) -> i32 {
        self.cells[slot.index(self.registers.fp)]
    }

    #[inline(always)]
    fn set(&mut self, slot: &Slot, value: i32) {
        self.cells[slot.index(self.registers.fp)] = value;
    }

    #[inline(always)]
    fn offset(&self, offset: &Offset) -> i32 {
        self.get(&offset.slot).wrapping_add(offset.constant)
    }

    #[inline(always)]
    fn linear(&self, linear: &Linear) -> i32 {
        self.get(&linear.scaled).wrapping_mul(linear.factor).wrapping_add(self.offset(&linear.rest))
    }

    #[inline(always)]
    fn assign(&mut self, Assignment { to, from }: &Assignment) {
        self.set(to, self.offset(from));
    }

    /// Also passes over the next operation, whose work this one does.
    #[inline(always)]
    fn assign_and_skip(&mut self, assignment: &Assignment) {
        self.assign(assignment);
        self.next = self.next.as_slice()[1..].iter();
    }

    #[inline(always)]
    fn load(&self, address: i32) -> Option<i32> {
        self.arrays.get(address.cast_unsigned() as usize).copied()
    }

    #[inline(always)]
    fn store(&mut self, address: i32, value: i32) -> Option<()> {
        let index = address.cast_unsigned() as usize;
        *self.arrays.get_mut(index)? = value;
        if NOTING {
            self.written.note(index);
        }
        Some(())
    }

    #[inline(always)]
    fn jump(&mut self, target: OpIndex) {
        self.next = self.ops[target as usize..].iter();
    }

    #[inline(always)]
    fn jump_if(&mut self, is_taken: bool, target: &OpIndex) {
        if is_taken {
            // Keeps this a branch: a conditional move would make the next fetch wait.
            std::hint::black_box(());
            self.jump(*target);
        }
    }

    /// The assignment comes `first`, but only once the call is sure to succeed.
    #[inline(always)]
    fn call(&mut self, first: Option<&Assignment>, callee: &Callee) -> Option<()> {
        let locals = callee.locals as usize;
        if self.registers.sp + locals + LINK_CELLS + MOST_OPERANDS > self.cells.len() {
            return None;
        }
        if let Some(first) = first {
            self.assign(first);
        }
        self.registers.call(self.cells, locals, callee.back).ok()?;
        let first_local = self.registers.fp - LINK_CELLS - 1;
        for number in 0..usize::from(callee.parameters) {
            self.cells[first_local - number] = self.cells[self.code.first_argument + number];
        }
        self.jump(callee.body);
        Some(())
    }

    /// The same for a return.
    #[inline(always)]
    fn ret(&mut self, first: Option<&Assignment>) -> Option<()> {
        if self.registers.depth == 0 {
            return None;
        }
        if let Some(first) = first {
            self.assign(first);
        }
        let back = self.registers.ret(self.cells).ok()?;
        self.jump(self.code.op_at[back as usize]);
        Some(())
    }
}
