//! The dispatch loop, which runs superinstructions.
//!
//! It adds no meaning. At anything unusual, a fault included, it changes nothing and leaves the
//! byte to `run.rs`.

use super::run::{Heap, State};
use super::superinstructions::{Action, Superinstruction};
use crate::shared::{branch, push_in_place};

/// The stack is moved here for a while, so that its length can stay in a register.
struct Dispatcher<'a> {
    stack: Vec<i32>,
    calls: &'a mut Vec<usize>,
    heap: &'a mut Heap,
}

/// Takes at most `steps`.
#[inline(never)]
pub(super) fn run(state: &mut State, superinstructions: &[Superinstruction], steps: u64) {
    // So few steps cannot reach the memory limit, and no push has to look.
    let steps = steps.min((state.free_bytes() / size_of::<usize>()) as u64);
    let stack = std::mem::take(&mut state.stack);
    let mut dispatcher = Dispatcher { stack, calls: &mut state.calls, heap: &mut state.heap };
    let (mut ip, mut left) = (state.ip, steps);
    while let Some(superinstruction) = superinstructions.get(ip)
        && let Some(left_after) = left.checked_sub(superinstruction.length.into())
        && let Some(next) =
            dispatcher.take(superinstruction, ip + usize::from(superinstruction.length))
    {
        (ip, left) = (next, left_after);
    }
    (state.stack, state.ip) = (dispatcher.stack, ip);
    state.steps += steps - left;
}

impl Dispatcher<'_> {
    /// Says where to go on: at `next`, unless it jumps.
    #[inline(always)]
    fn take(
        &mut self,
        &Superinstruction { action, number, .. }: &Superinstruction,
        next: usize,
    ) -> Option<usize> {
        let Dispatcher { stack, calls, heap } = self;
        let index = number as usize;
        match action {
            Action::Push => push_in_place(stack, number)?,
            Action::AddNumber => change_top(stack, |x| Some(x.wrapping_add(number)))?,
            Action::MulNumber => change_top(stack, |x| Some(x.wrapping_mul(number)))?,
            Action::DivNumber => change_top(stack, |x| x.checked_div(number))?,
            Action::CmpNumber => change_top(stack, |x| Some(x.cmp(&number) as i32))?,
            Action::Copy => {
                let value = *stack.iter().nth_back(index)?;
                push_in_place(stack, value)?;
            }
            Action::Swap => {
                let [x, y] = stack.last_chunk_mut()?;
                std::mem::swap(x, y);
            }
            Action::LoadAt => push_in_place(stack, heap[index])?,
            Action::StoreAt => heap[index] = stack.pop()?,
            Action::Jump => return Some(index),
            Action::Jz => return Some(branch(stack.pop()? == 0, index, next)),
            Action::Call => return push_in_place(calls, next).map(|()| index),
            Action::Add => combine(stack, |x, y| Some(x.wrapping_add(y)))?,
            Action::Sub => combine(stack, |x, y| Some(x.wrapping_sub(y)))?,
            Action::Mul => combine(stack, |x, y| Some(x.wrapping_mul(y)))?,
            Action::Div => combine(stack, i32::checked_div)?,
            Action::Cmp => combine(stack, |x, y| Some(x.cmp(&y) as i32))?,
            Action::Drop => _ = stack.pop()?,
            Action::Load => change_top(stack, |address| heap.get(address as usize).copied())?,
            Action::Store => {
                let &[value, address] = stack.last_chunk()?;
                *heap.get_mut(address as usize)? = value;
                stack.truncate(stack.len() - 2);
            }
            Action::Ret => return calls.pop(),
            Action::Nop => {}
            Action::None => return None,
        }
        Some(next)
    }
}

#[inline(always)]
fn change_top(stack: &mut [i32], operation: impl Fn(i32) -> Option<i32>) -> Option<()> {
    let top = stack.last_mut()?;
    *top = operation(*top)?;
    Some(())
}

#[inline(always)]
fn combine(stack: &mut Vec<i32>, operation: impl Fn(i32, i32) -> Option<i32>) -> Option<()> {
    let [x, y] = stack.last_chunk_mut()?;
    *x = operation(*x, *y)?;
    stack.pop().map(drop)
}
