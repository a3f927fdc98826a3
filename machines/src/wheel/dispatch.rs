//! The dispatch loop, which runs superinstructions.
//!
//! It adds no meaning. At anything unusual, a fault included, it changes nothing and leaves the
//! command to `run.rs`. It gains by keeping `code`, `stack` and `ptr` as integers.

use super::command::{CODE, FLAGS, PTR, RANGE_INDEX, RANGE_SIZE, REGISTERS, RETURN, SRC, STACK};
use super::memory::{MOST_CELLS, as_index};
use super::modules::{bit_or, is_out_of_range};
use super::run::{HEAP_MARGIN, State, and, compare, has_flags, or};
use super::superinstructions::{Base, LONGEST, Place, Source, Superinstruction, Update};
use crate::javascript::{exact_int32, int32};
use crate::shared::branch;

/// A base from which no cell is found, so that its commands go the slow way.
const NOWHERE: usize = 2 * MOST_CELLS;

/// Where to go on, and how many commands were carried out.
type Taken = Option<(usize, u64)>;

struct Dispatcher<'a> {
    cells: &'a mut [f64],
    /// In the order of [`Base`].
    bases: &'a mut [usize; 4],
    highest_stack: f64,
    depth: &'a mut usize,
    keep_return: &'a mut bool,
}

/// Takes at most `steps`, from a state that is neither stuck nor at its end.
#[inline(never)]
pub(super) fn run(
    state: &mut State,
    superinstructions: &[Superinstruction],
    heap: usize,
    steps: u64,
) {
    assert!(state.memory.cells.len() >= REGISTERS.len(), "this saves a check at each register");
    let mut dispatcher = Dispatcher {
        cells: &mut state.memory.cells,
        bases: &mut [0; 4],
        highest_stack: heap as f64 - HEAP_MARGIN,
        depth: &mut state.depth,
        keep_return: &mut state.keep_return,
    };
    dispatcher.follow_stack();
    dispatcher.follow_ptr();
    let (mut at, mut left) = (state.at, steps);
    while left >= LONGEST
        && let Some(superinstruction) = superinstructions.get(at)
        && let Some((next, taken)) = dispatcher.take(superinstruction, at)
    {
        (at, left) = (next, left - taken);
    }
    dispatcher.cells[CODE] = at as f64;
    state.at = at.min(superinstructions.len());
    state.steps += steps - left;
}

impl Dispatcher<'_> {
    #[inline(always)]
    fn take(&mut self, superinstruction: &Superinstruction, at: usize) -> Taken {
        let (one, two) = ((at + 1, 1), (at + 2, 2));
        match superinstruction {
            Superinstruction::Set(set) => self.update(set, |_, y| Some(y)).and(Some(one)),
            Superinstruction::Add(add) => self.update(add, |x, y| Some(x + y)).and(Some(one)),
            Superinstruction::Sub(sub) => self.update(sub, |x, y| Some(x - y)).and(Some(one)),
            Superinstruction::Mul(mul) => self.update(mul, |x, y| Some(x * y)).and(Some(one)),
            Superinstruction::Div(div) => self.update(div, divide).and(Some(one)),
            Superinstruction::And(both) => self.update(both, |x, y| Some(and(x, y))).and(Some(one)),
            Superinstruction::Or(either) => {
                self.update(either, |x, y| Some(or(x, y))).and(Some(one))
            }
            Superinstruction::Setf(set) => {
                let flags = self.cells[FLAGS];
                self.update(set, |_, mask| Some(has_flags(flags, mask).into())).and(Some(one))
            }
            Superinstruction::SetAdd(x, add) => {
                self.update_from(x, add, |x, y| Some(x + y)).and(Some(two))
            }
            Superinstruction::SetSub(x, sub) => {
                self.update_from(x, sub, |x, y| Some(x - y)).and(Some(two))
            }
            Superinstruction::SetMul(x, mul) => {
                self.update_from(x, mul, |x, y| Some(x * y)).and(Some(two))
            }
            Superinstruction::SetDiv(x, div) => self.update_from(x, div, divide).and(Some(two)),
            Superinstruction::Cmp(x, y) => self.compare(x, y).and(Some(one)),
            Superinstruction::CmpJmpc(x, y, mask, target) => {
                Some((branch(self.compare(x, y)? & mask == *mask, *target as usize, at + 2), 2))
            }
            &Superinstruction::Jmpc(mask, target) => {
                let flags = int32(self.cells[FLAGS]) as u8;
                Some((branch(flags & mask == mask, target as usize, at + 1), 1))
            }
            &Superinstruction::Jump(target) => Some((target as usize, 1)),
            &Superinstruction::Call(target, cells) => {
                self.call(cells, at).and(Some((target as usize, 1)))
            }
            Superinstruction::Ret(result) => Some((self.ret(result)?, 1)),
            Superinstruction::CheckRange => {
                (!is_out_of_range(self.cells[RANGE_INDEX], self.cells[RANGE_SIZE])).then_some(one)
            }
            Superinstruction::BitOr => self.apply(bit_or).and(Some(one)),
            Superinstruction::BitOrSet(to) => {
                let to = self.address(to)?;
                self.cells[to] = self.apply(bit_or)?;
                Some(two)
            }
            Superinstruction::Apply(function) => self.apply(function).and(Some(one)),
            Superinstruction::None => None,
        }
    }

    #[inline(always)]
    fn address(&self, &Place { base, offset }: &Place) -> Option<usize> {
        Some(self.bases[base as usize] + offset as usize).filter(|&at| at < self.cells.len())
    }

    #[inline(always)]
    fn read(&self, source: &Source) -> Option<f64> {
        match source {
            Source::Constant(number) => Some(*number),
            Source::Cell(place) => Some(self.cells[self.address(place)?]),
        }
    }

    #[inline(always)]
    fn update(
        &mut self,
        update: &Update,
        operation: impl Fn(f64, f64) -> Option<f64>,
    ) -> Option<()> {
        let to = self.address(&update.to)?;
        self.cells[to] = operation(self.cells[to], self.read(&update.by)?)?;
        if update.moves_ptr {
            self.follow_ptr();
        }
        Some(())
    }

    #[inline(always)]
    fn update_from(
        &mut self,
        first: &Source,
        update: &Update,
        operation: impl Fn(f64, f64) -> Option<f64>,
    ) -> Option<()> {
        match &update.by {
            // The `set` would have changed this operand.
            Source::Cell(by) if self.address(by)? == self.address(&update.to)? => None,
            _ => {
                let x = self.read(first)?;
                self.update(update, |_, y| operation(x, y))
            }
        }
    }

    #[inline(always)]
    fn compare(&mut self, x: &Source, y: &Source) -> Option<u8> {
        let flags = compare(self.read(x)?, self.read(y)?);
        self.cells[FLAGS] = flags.into();
        Some(flags)
    }

    #[inline(always)]
    fn apply(&mut self, function: impl Fn(f64, f64) -> f64) -> Option<f64> {
        let &[x, y] = self.cells.get(base(self.cells[SRC], REGISTERS.len())..)?.first_chunk()?;
        self.cells[RETURN] = function(x, y);
        *self.keep_return = true;
        Some(self.cells[RETURN])
    }

    #[inline(always)]
    fn call(&mut self, distance: u32, at: usize) -> Option<()> {
        let (stack, frame) =
            (self.cells[STACK], self.bases[Base::Stack as usize] + distance as usize);
        let moved =
            Some(stack + f64::from(distance)).filter(|&moved| moved <= self.highest_stack)?;
        *self.cells.get_mut(..frame)?.last_chunk_mut()? = [stack, f64::from(at as u32)];
        (self.cells[STACK], self.bases[Base::Stack as usize]) = (moved, frame);
        *self.depth += 1;
        Some(())
    }

    #[inline(always)]
    fn ret(&mut self, result: &Source) -> Option<usize> {
        let &[stack, code] = self.cells.get(..self.bases[Base::Stack as usize])?.last_chunk()?;
        let next = as_index(code + 1.0).filter(|_| stack <= self.highest_stack)?;
        let result = self.read(result)?;
        if !std::mem::take(self.keep_return) {
            self.cells[RETURN] = result;
        }
        self.cells[STACK] = stack;
        self.follow_stack();
        *self.depth = self.depth.saturating_sub(1);
        Some(next)
    }

    #[inline(always)]
    fn follow_stack(&mut self) {
        self.bases[Base::Stack as usize] = base(self.cells[STACK], REGISTERS.len());
    }

    #[inline(always)]
    fn follow_ptr(&mut self) {
        self.bases[Base::Record as usize] = base(self.cells[PTR], REGISTERS.len());
        self.bases[Base::Array as usize] = base(self.cells[PTR], 0);
    }
}

/// A register's `value` as a base, which must not be below `lowest`.
#[inline(always)]
fn base(value: f64, lowest: usize) -> usize {
    let address = exact_int32(value).map(|address| address as usize);
    address.filter(|address| (lowest..MOST_CELLS).contains(address)).unwrap_or(NOWHERE)
}

#[inline(always)]
fn divide(x: f64, y: f64) -> Option<f64> {
    (y != 0.0).then(|| x / y)
}
