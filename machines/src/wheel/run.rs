//! Wheel's state, and what each command does to it.

use std::cmp::Ordering;

use enkel_vm::{Host, Limits, Stop};

use super::command::{CODE, Command, DEST, FLAGS, Op, RETURN, SRC, STACK};
use super::console::Console;
use super::fault::Fault;
use super::memory::{Memory, address, addresses, as_index};
use super::{Program, dispatch};
use crate::javascript::{int32, is_true};

/// `stack` must stay this many cells below the end of the heap.
pub(super) const HEAP_MARGIN: f64 = 64.0;

#[derive(Clone)]
pub(super) struct State {
    pub memory: Memory,
    /// The command that is next, or the one that has made it impossible to go on.
    pub at: usize,
    pub steps: u64,
    /// Calls less returns. The machine itself keeps no count.
    pub depth: usize,
    /// Set by a module's result, so that the next `ret` leaves `return` alone.
    pub keep_return: bool,
    pub console: Console,
    pub stopped: bool,
    /// What the machine finds wrong between two commands.
    pub stuck: Option<Fault>,
}

impl State {
    pub fn new(program: &Program, limits: Limits) -> State {
        let mut memory = Memory::new(program.strings.clone(), limits.memory_bytes);
        memory.cells[STACK] = program.first_stack;
        let written = program.constants.iter().try_for_each(|(start, values)| {
            let cells = addresses(*start as f64, values.len() as f64)?;
            memory.reach(cells.end)?;
            memory.cells[cells].copy_from_slice(values);
            Ok(())
        });
        memory.cells[CODE] = program.entry as f64;
        State {
            memory,
            at: program.entry,
            steps: 0,
            depth: 0,
            keep_return: false,
            console: Console::default(),
            stopped: false,
            stuck: written.err(),
        }
    }

    pub fn run(&mut self, program: &Program, host: &mut dyn Host, steps: u64) -> Stop {
        let last_step = self.steps.saturating_add(steps);
        loop {
            if let Some(fault) = self.stuck {
                return fault.into();
            }
            let Some(&command) = program.code.get(self.at) else { return Stop::Finished };
            if self.steps == last_step {
                return Stop::Paused;
            }
            if let Err(stop) = self.execute(command, host) {
                return stop;
            }
            self.steps += 1;
            match self.next_command(program) {
                Ok(next) => self.at = next,
                Err(fault) => self.stuck = Some(fault),
            }
            if self.stuck.is_none() && self.at < program.code.len() && self.steps < last_step {
                dispatch::run(
                    self,
                    &program.superinstructions,
                    program.heap,
                    last_step - self.steps,
                );
            }
        }
    }

    /// What follows every command, a jump too: the heap is tested, and `code` goes up by 1.
    fn next_command(&mut self, program: &Program) -> Result<usize, Fault> {
        let (cells, end) = (&mut self.memory.cells, program.code.len());
        if self.stopped {
            return Ok(end);
        }
        if cells[STACK] + HEAP_MARGIN > program.heap as f64 {
            return Err(Fault::HeapOverflow { stack: cells[STACK], heap: program.heap });
        }
        cells[CODE] += 1.0;
        let code = cells[CODE];
        if code >= end as f64 { Ok(end) } else { as_index(code).ok_or(Fault::BadTarget(code)) }
    }

    fn execute(&mut self, Command { op, a, b }: Command, host: &mut dyn Host) -> Result<(), Stop> {
        let memory = &mut self.memory;
        let x = if op == Op::Copy { 0.0 } else { memory.read(a)? };
        let y = if matches!(op, Op::Call | Op::Ret) { b.number } else { memory.read(b)? };
        match op {
            Op::Call => self.call(x, y)?,
            Op::Ret => self.ret(x)?,
            Op::Copy => self.copy(y)?,
            Op::Jmpc if has_flags(memory.cells[FLAGS], x) => memory.cells[CODE] = y - 1.0,
            Op::Jmpc => {}
            Op::Mod => self.run_module(x, y, host)?,
            Op::Set => memory.write(a, y)?,
            Op::Add => memory.write(a, x + y)?,
            Op::Sub => memory.write(a, x - y)?,
            Op::Mul => memory.write(a, x * y)?,
            Op::Div if y == 0.0 => return Err(Fault::DivisionByZero.into()),
            Op::Div => memory.write(a, x / y)?,
            Op::And => memory.write(a, and(x, y))?,
            Op::Or => memory.write(a, or(x, y))?,
            Op::Cmp => memory.cells[FLAGS] = compare(x, y).into(),
            Op::Setf => memory.write(a, has_flags(memory.cells[FLAGS], y).into())?,
            Op::Sets => memory.set_string(x, memory.string(y)?.to_vec())?,
            Op::Adds => memory.append_string(x, y)?,
        }
        Ok(())
    }

    /// The caller's `stack` and `code` go into the two cells below the new frame.
    fn call(&mut self, target: f64, distance: f64) -> Result<(), Fault> {
        let stack = self.memory.cells[STACK];
        let link = addresses(stack + distance - 2.0, 2.0)?;
        self.memory.reach(link.end)?;
        let cells = &mut self.memory.cells;
        cells[STACK] = stack + distance;
        cells[link.start] = stack;
        cells[link.start + 1] = cells[CODE];
        cells[CODE] = target;
        self.depth += 1;
        Ok(())
    }

    fn ret(&mut self, result: f64) -> Result<(), Fault> {
        let memory = &mut self.memory;
        let stack = memory.cells[STACK];
        let (saved_stack, saved_code) = (address(stack - 2.0)?, address(stack - 1.0)?);
        if !std::mem::take(&mut self.keep_return) {
            memory.cells[RETURN] = result;
        }
        memory.cells[STACK] = memory.cell(saved_stack);
        memory.cells[CODE] = memory.cell(saved_code);
        self.depth = self.depth.saturating_sub(1);
        Ok(())
    }

    /// One cell at a time and upward, so an overlap repeats values.
    fn copy(&mut self, count: f64) -> Result<(), Fault> {
        let memory = &mut self.memory;
        let from = addresses(memory.cells[SRC], count)?;
        let to = addresses(memory.cells[DEST], count)?;
        memory.reach(to.end)?;
        for (from, to) in from.zip(to) {
            memory.cells[to] = memory.cell(from);
        }
        Ok(())
    }
}

pub(super) fn and(x: f64, y: f64) -> f64 {
    if is_true(x) { y } else { x }
}

pub(super) fn or(x: f64, y: f64) -> f64 {
    if is_true(x) { x } else { y }
}

/// The flags that `cmp` sets: 1 for `==`, 2 for `!=`, 4 for `<`, 8 for `<=`, 16 for `>`, 32 for `>=`.
#[inline(always)]
pub(super) fn compare(x: f64, y: f64) -> u8 {
    match x.partial_cmp(&y) {
        Some(Ordering::Equal) => 1 | 8 | 32,
        Some(Ordering::Less) => 2 | 4 | 8,
        Some(Ordering::Greater) => 2 | 16 | 32,
        None => 2,
    }
}

#[inline(always)]
pub(super) fn has_flags(flags: f64, mask: f64) -> bool {
    f64::from(int32(flags) & int32(mask)) == mask
}
