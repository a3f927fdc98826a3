//! LSCVM's state, and what each byte does to it.

use enkel_source::Diagnostic;
use enkel_source::words::counted;
use enkel_vm::{Host, Limits, Stop};

use super::{Program, dispatch};
use crate::shared::out_of_memory;

const HEAP_WORDS: usize = 16_384;

pub(super) type Heap = [i32; HEAP_WORDS];

#[derive(Clone)]
pub(super) struct State {
    pub ip: usize,
    pub steps: u64,
    pub stack: Vec<i32>,
    /// Return addresses.
    pub calls: Vec<usize>,
    pub heap: Box<Heap>,
    memory_limit: usize,
}

impl State {
    pub fn new(limits: Limits) -> State {
        State {
            ip: 0,
            steps: 0,
            stack: Vec::new(),
            calls: Vec::new(),
            heap: Box::new([0; HEAP_WORDS]),
            memory_limit: limits.memory_bytes,
        }
    }

    pub fn run(&mut self, program: &Program, host: &mut dyn Host, steps: u64) -> Stop {
        let last_step = self.steps.saturating_add(steps);
        while let Some(&byte) = program.code.get(self.ip) {
            if self.steps == last_step {
                return Stop::Paused;
            }
            match self.execute(byte, self.ip + 1, program.code.len(), host) {
                Ok(next) => self.ip = next,
                Err(stop) => return stop,
            }
            self.steps += 1;
            if self.steps < last_step {
                dispatch::run(self, &program.superinstructions, last_step - self.steps);
            }
        }
        Stop::Finished
    }

    /// What the two stacks and the heap take.
    pub fn bytes(&self) -> usize {
        size_of::<Heap>() + size_of_val(&*self.stack) + size_of_val(&*self.calls)
    }

    pub fn free_bytes(&self) -> usize {
        self.memory_limit.saturating_sub(self.bytes())
    }

    /// Carries out `byte` and says where to go on: at `next`, unless it jumps. All that can fail
    /// comes before any change.
    fn execute(
        &mut self,
        byte: u8,
        next: usize,
        end: usize,
        host: &mut dyn Host,
    ) -> Result<usize, Stop> {
        match byte {
            b'a'..=b'j' => {
                self.check_room()?;
                self.stack.push(i32::from(byte - b'a'));
            }
            b'A' => self.combine(i32::wrapping_add)?,
            b'S' => self.combine(i32::wrapping_sub)?,
            b'M' => self.combine(i32::wrapping_mul)?,
            b'V' => match self.top()? {
                [_, 0] => return Err(Fault::DivisionByZero.into()),
                _ => self.combine(i32::wrapping_div)?,
            },
            b'J' => self.combine(|x, y| x.cmp(&y) as i32)?,
            b'D' => {
                self.top::<1>()?;
                self.drop(1);
            }
            b'F' => {
                let from = self.place_under_top()?;
                self.replace_top(self.stack[from]);
            }
            b'H' => {
                let from = self.place_under_top()?;
                self.drop(1);
                for at in from..self.stack.len() - 1 {
                    self.stack.swap(at, at + 1);
                }
            }
            b'E' => {
                let [address] = self.top()?;
                self.replace_top(self.heap[heap_index(address)?]);
            }
            b'K' => {
                let [value, address] = self.top()?;
                self.heap[heap_index(address)?] = value;
                self.drop(2);
            }
            b'G' => {
                let [distance] = self.top()?;
                let target = target(next, distance, end)?;
                self.drop(1);
                return Ok(target);
            }
            b'Z' => {
                let [condition, distance] = self.top()?;
                let target = if condition == 0 { target(next, distance, end)? } else { next };
                self.drop(2);
                return Ok(target);
            }
            b'C' => {
                let [address] = self.top()?;
                let target = target(0, address, end)?;
                self.check_room()?;
                self.drop(1);
                self.calls.push(next);
                return Ok(target);
            }
            b'R' => return Ok(self.calls.pop().ok_or(Fault::NoCall)?),
            b'B' => return Ok(end),
            b'I' => {
                let [number] = self.top()?;
                host.write(itoa::Buffer::new().format(number).as_bytes())?;
                self.drop(1);
            }
            b'P' => {
                let [character] = self.top()?;
                host.write(&[character as u8 & 0x7F])?;
                self.drop(1);
            }
            _ => {}
        }
        Ok(next)
    }

    /// The top `N` values, which stay where they are.
    fn top<const N: usize>(&self) -> Result<[i32; N], Fault> {
        let found = self.stack.len();
        self.stack.last_chunk().copied().ok_or(Fault::TooFewValues { needed: N, found })
    }

    fn drop(&mut self, values: usize) {
        self.stack.truncate(self.stack.len() - values);
    }

    fn replace_top(&mut self, value: i32) {
        let top = self.stack.len() - 1;
        self.stack[top] = value;
    }

    fn combine(&mut self, operation: impl Fn(i32, i32) -> i32) -> Result<(), Fault> {
        let [x, y] = self.top()?;
        self.drop(1);
        self.replace_top(operation(x, y));
        Ok(())
    }

    /// The index of the value that `F` or `H` is asked for.
    fn place_under_top(&self) -> Result<usize, Fault> {
        let [places] = self.top()?;
        let found = self.stack.len() - 1;
        match usize::try_from(places) {
            Ok(places) if places < found => Ok(found - 1 - places),
            _ => Err(Fault::OutsideStack { places, found }),
        }
    }

    fn check_room(&self) -> Result<(), Fault> {
        if self.free_bytes() > 0 { Ok(()) } else { Err(Fault::OutOfMemory(self.memory_limit)) }
    }
}

pub(super) fn heap_index(address: i32) -> Result<usize, Fault> {
    usize::try_from(address).ok().filter(|&at| at < HEAP_WORDS).ok_or(Fault::OutsideHeap(address))
}

/// The address `distance` bytes after `base`. The very `end` is allowed, and stops the program.
pub(super) fn target(base: usize, distance: i32, end: usize) -> Result<usize, Fault> {
    let target = base as i64 + i64::from(distance);
    usize::try_from(target).ok().filter(|&at| at <= end).ok_or(Fault::OutsideCode { target, end })
}

pub(super) enum Fault {
    TooFewValues { needed: usize, found: usize },
    OutsideStack { places: i32, found: usize },
    DivisionByZero,
    OutsideHeap(i32),
    OutsideCode { target: i64, end: usize },
    NoCall,
    OutOfMemory(usize),
}

impl From<Fault> for Stop {
    #[cold]
    fn from(fault: Fault) -> Stop {
        let error = Diagnostic::error;
        Stop::from(match fault {
            Fault::TooFewValues { needed, found } => {
                let needed = counted(needed, "value");
                error("E1301", format!("the instruction needs {needed}, and the stack has {found}"))
            }
            Fault::OutsideStack { places, found } => {
                let found = counted(found, "value");
                error("E1301", format!("there is no place {places} in a stack of {found}"))
                    .with_help("places count from the top, which is 0")
            }
            Fault::DivisionByZero => error("E1302", "division by zero".to_owned()),
            Fault::OutsideHeap(address) => {
                error("E1303", format!("address {address} is outside the heap"))
                    .with_help(format!("the heap's addresses are 0 to {}", HEAP_WORDS - 1))
            }
            Fault::OutsideCode { target, end } => {
                error("E1304", format!("address {target} is outside the code, which ends at {end}"))
                    .with_help("every byte has an address, blanks and line ends too")
            }
            Fault::NoCall => error("E1305", "there is no call to return from".to_owned()),
            Fault::OutOfMemory(limit) => out_of_memory(limit),
        })
    }
}
