//! The dispatch loop, which runs superinstructions.
//!
//! It adds no meaning. At anything unusual, a fault included, it changes nothing and leaves the
//! instruction to `run.rs`.

use enkel_vm::Slot;

use super::guard::Guard;
use super::memory::{Call, Memory};
use super::run::State;
use super::superinstructions::{
    Cell, Formula, LONGEST, MOST_PUSHED, Outcomes, Source, Superinstruction,
};
use super::value::{Value, remainder};
use crate::javascript::{exact_int32, int32};
use crate::shared::{branch, push_in_place};

/// Where to go on, and how many instructions were carried out.
type Taken = Option<(usize, u8)>;

/// The stack and `fp` are moved here for a while, so that they can stay in registers.
struct Dispatcher<'a, G> {
    stack: Vec<Value>,
    fp: usize,
    memory: &'a mut Memory,
    guard: G,
}

/// Takes at most `steps`.
#[inline(never)]
pub(super) fn run(
    state: &mut State,
    superinstructions: &[Superinstruction],
    guard: impl Guard,
    steps: u64,
) {
    let memory = &mut state.memory;
    // So few steps cannot reach the memory limit, and no push has to look.
    let steps = steps.min((memory.free_cells() / MOST_PUSHED) as u64);
    let mut dispatcher =
        Dispatcher { stack: std::mem::take(&mut memory.stack), fp: memory.fp, memory, guard };
    let (mut pc, mut left) = (state.pc, steps);
    while left >= LONGEST
        && let Some(superinstruction) = superinstructions.get(pc)
        && let Some((next, taken)) = dispatcher.take(superinstruction, pc)
    {
        (pc, left) = (next, left - u64::from(taken));
    }
    (state.memory.stack, state.memory.fp) = (dispatcher.stack, dispatcher.fp);
    state.pc = pc;
    state.steps += steps - left;
}

impl<G: Guard> Dispatcher<'_, G> {
    #[inline(always)]
    fn take(&mut self, superinstruction: &Superinstruction, pc: usize) -> Taken {
        match *superinstruction {
            Superinstruction::Push(value) => self.push(value)?,
            Superinstruction::PushFp => self.push(Value::StackAddress(self.fp as i64))?,
            Superinstruction::PushCell(cell) => self.push(*self.stack.get(self.index(cell))?)?,
            Superinstruction::PopInto(cell) => self.store(self.index(cell), self.peek(1)?, 1)?,
            Superinstruction::PushZeros(count) => {
                require(self.stack.capacity() - self.stack.len() >= count)?;
                (0..count).try_for_each(|above| self.may_write(self.stack.len() + above))?;
                (0..count).try_for_each(|_| self.push(Value::finite_whole(0.0)))?;
            }
            Superinstruction::Pop(count) => self.need(count).map(|()| self.drop(count))?,
            Superinstruction::Dup => self.push(self.peek(1)?)?,
            Superinstruction::Swap => {
                let (a, b, length) = (self.peek(2)?, self.peek(1)?, self.stack.len());
                self.may_write(length - 2).and(self.may_write(length - 1))?;
                put(&mut self.stack[length - 2], b);
                put(&mut self.stack[length - 1], a);
            }

            Superinstruction::Add(ref formula) => {
                return self.work_out(formula, pc, |a, b| finite(a + b));
            }
            Superinstruction::Sub(ref formula) => {
                return self.work_out(formula, pc, |a, b| finite(a - b));
            }
            Superinstruction::Mul(ref formula) => {
                return self.work_out(formula, pc, |a, b| finite(a * b));
            }
            Superinstruction::Div(ref formula) => {
                return self.work_out(formula, pc, |a, b| (b != 0.0).then(|| int32(a / b).into()));
            }
            Superinstruction::Mod(ref formula) => {
                return self.work_out(formula, pc, |a, b| (b != 0.0).then(|| remainder(a, b)));
            }
            Superinstruction::And(ref formula) => {
                return self.work_out(formula, pc, |a, b| Some((a != 0.0 && b != 0.0).into()));
            }
            Superinstruction::Or(ref formula) => {
                return self.work_out(formula, pc, |a, b| Some((a != 0.0 || b != 0.0).into()));
            }
            Superinstruction::Compare(ref formula, outcomes) => {
                return self.work_out(formula, pc, |a, b| Some(holds(a, b, outcomes).into()));
            }
            Superinstruction::Real(operator) => {
                self.replace(2, operator(self.peek(2)?.as_number()?, self.peek(1)?.as_number()?))?;
            }
            Superinstruction::Itof => {
                self.replace(1, Value::finite_whole(self.integer(1)? + 0.0))?
            }
            Superinstruction::Check(low, high) => {
                require((low..=high).contains(&self.integer(1)?))?
            }

            Superinstruction::AddressOfGlobal => {
                self.replace(1, Value::StackAddress(self.distance(1)?))?;
                return Some((pc + 3, 3));
            }
            Superinstruction::Padd => {
                let distance = self.distance(1)?;
                let moved = match self.peek(2)? {
                    Value::StackAddress(index) => Value::StackAddress(index.checked_add(distance)?),
                    Value::HeapAddress(address) => {
                        self.addressed(distance, 2)?;
                        Value::HeapAddress(address.moved(distance))
                    }
                    _ => return None,
                };
                self.replace(2, moved)?;
            }
            Superinstruction::Load(distance) => self.load(distance, 1)?,
            Superinstruction::Loadn => self.load(self.distance(1)?, 2)?,
            Superinstruction::Store(distance) => {
                self.store_at_address(distance, self.peek(1)?, 2)?
            }
            Superinstruction::Storen => {
                let number = self.peek(1).filter(|value| value.as_number().is_some())?;
                self.store_at_address(self.distance(2)?, number, 3)?;
            }

            Superinstruction::Branch(ref formula, outcomes, target) => {
                let (a, b) = self.operands(formula)?;
                self.drop(formula.pops.into());
                let next = pc + usize::from(formula.length);
                return Some((branch(!holds(a, b, outcomes), target as _, next), formula.length));
            }
            Superinstruction::Jz(target) => {
                let is_zero = self.peek(1)?.is_zero();
                self.drop(1);
                return Some((branch(is_zero, target, pc + 1), 1));
            }
            Superinstruction::Jump(target) => return Some((target, 1)),
            Superinstruction::Call(target) => {
                push_in_place(
                    &mut self.memory.calls,
                    Call { return_address: pc + 2, fp: self.fp },
                )?;
                self.fp = self.stack.len();
                return Some((target, 2));
            }
            Superinstruction::Return => {
                let call = self.memory.calls.pop()?;
                self.fp = call.fp;
                return Some((call.return_address, 1));
            }
            Superinstruction::None => return None,
        }
        Some((pc + 1, 1))
    }

    #[inline(always)]
    fn work_out(
        &mut self,
        formula: &Formula,
        pc: usize,
        operation: impl Fn(f64, f64) -> Option<f64>,
    ) -> Taken {
        let (a, b) = self.operands(formula)?;
        let mut result = operation(a, b)?;
        if formula.wraps && exact_int32(result).is_none() {
            result = int32(result).into();
        }
        let (result, pops) = (Value::finite_whole(result), formula.pops.into());
        match formula.store {
            Some(cell) => self.store(self.index(cell), result, pops)?,
            None if pops == 0 => self.push(result)?,
            None => self.replace(pops, result)?,
        }
        Some((pc + usize::from(formula.length), formula.length))
    }

    #[inline(always)]
    fn operands(&self, formula: &Formula) -> Option<(f64, f64)> {
        Some((self.operand(formula.a)?, self.operand(formula.b)?))
    }

    #[inline(always)]
    fn operand(&self, source: Source) -> Option<f64> {
        match source {
            Source::Constant(number) => Some(number.into()),
            Source::Cell(cell) => self.stack.get(self.index(cell))?.as_integer(),
            Source::Stack(depth) => self.integer(depth.into()),
        }
    }

    /// Replaces the top `operands`, of which the lowest is an address, by the cell there.
    #[inline(always)]
    fn load(&mut self, distance: i64, operands: usize) -> Option<()> {
        let value = *self.addressed(distance, operands)?;
        self.replace(operands, value)
    }

    #[inline(always)]
    fn store_at_address(&mut self, distance: i64, value: Value, operands: usize) -> Option<()> {
        require(match self.peek(operands)? {
            Value::StackAddress(index) => {
                self.guard.allows(Slot::Stack(index.wrapping_add(distance)))
            }
            Value::HeapAddress(address) => self.guard.allows(address.slot(distance)),
            _ => true,
        })?;
        put(self.addressed(distance, operands)?, value);
        self.drop(operands);
        Some(())
    }

    #[inline(always)]
    fn addressed(&mut self, distance: i64, operands: usize) -> Option<&mut Value> {
        match self.peek(operands)? {
            Value::StackAddress(index) => {
                self.under(operands, usize::try_from(index.checked_add(distance)?).ok()?)
            }
            Value::HeapAddress(address) => {
                let block = self.memory.blocks.get_mut(address.block())?.as_mut()?;
                block.get_mut(usize::try_from(distance + i64::from(address.offset())).ok()?)
            }
            _ => None,
        }
    }

    #[inline(always)]
    fn store(&mut self, index: usize, value: Value, operands: usize) -> Option<()> {
        self.may_write(index)?;
        put(self.under(operands, index)?, value);
        self.drop(operands);
        Some(())
    }

    #[inline(always)]
    fn may_write(&self, index: usize) -> Option<()> {
        require(self.guard.allows(Slot::Stack(index as i64)))
    }

    /// A cell of the stack, if it is none of the top `operands`.
    #[inline(always)]
    fn under(&mut self, operands: usize, index: usize) -> Option<&mut Value> {
        require(index < self.stack.len() - operands)?;
        self.stack.get_mut(index)
    }

    #[inline(always)]
    fn index(&self, Cell { offset, is_local }: Cell) -> usize {
        (if is_local { self.fp } else { 0 }).wrapping_add_signed(offset as isize)
    }

    #[inline(always)]
    fn need(&self, values: usize) -> Option<()> {
        require(self.stack.len() - self.fp >= values)
    }

    /// A value of the frame, where 1 is the top.
    #[inline(always)]
    fn peek(&self, depth: usize) -> Option<Value> {
        self.need(depth)?;
        self.stack.get(self.stack.len() - depth).copied()
    }

    #[inline(always)]
    fn integer(&self, depth: usize) -> Option<f64> {
        self.peek(depth)?.as_integer()
    }

    #[inline(always)]
    fn distance(&self, depth: usize) -> Option<i64> {
        exact_int32(self.integer(depth)?).map(i64::from)
    }

    #[inline(always)]
    fn push(&mut self, value: Value) -> Option<()> {
        self.may_write(self.stack.len())?;
        push_in_place(&mut self.stack, Value::Unset)?;
        self.stack.last_mut().map(|top| put(top, value))
    }

    #[inline(always)]
    fn drop(&mut self, values: usize) {
        self.stack.truncate(self.stack.len() - values);
    }

    #[inline(always)]
    fn replace(&mut self, operands: usize, result: Value) -> Option<()> {
        let first = self.stack.len() - operands;
        self.may_write(first)?;
        put(&mut self.stack[first], result);
        self.stack.truncate(first + 1);
        Some(())
    }
}

/// `*cell = value`. An integer was written in two halves, and to copy it whole stalls a processor.
#[inline(always)]
fn put(cell: &mut Value, value: Value) {
    match value.as_integer() {
        Some(number) => *cell = Value::finite_whole(number),
        None => {
            std::hint::cold_path();
            *cell = value;
        }
    }
}

#[inline(always)]
fn require(condition: bool) -> Option<()> {
    condition.then_some(())
}

#[inline(always)]
fn finite(number: f64) -> Option<f64> {
    number.is_finite().then_some(number)
}

#[inline(always)]
fn holds(a: f64, b: f64, outcomes: Outcomes) -> bool {
    outcomes >> (u8::from(a >= b) + u8::from(a > b)) & 1 == 1
}
