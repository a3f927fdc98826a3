//! EWVM's two stacks and two heaps, and the limit on all of them together.
//!
//! Nothing here changes before it knows that it will succeed.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::fault::Fault;
use super::value::{HeapAddress, Value};

const CELL_BYTES: usize = size_of::<Value>();
/// About what the bookkeeping of one string, block or cell below the stack takes.
const OVERHEAD_BYTES: usize = 48;
/// A program may take this much before its first unused strings are looked for.
const FIRST_ROOM: usize = 1 << 20;

#[derive(Clone, Copy)]
pub(super) struct Call {
    pub return_address: usize,
    pub fp: usize,
}

#[derive(Clone, Default)]
pub(super) struct Memory {
    pub stack: Vec<Value>,
    /// The first cell of the frame. Never above the top of the stack.
    pub fp: usize,
    pub calls: Vec<Call>,
    /// What has been written to negative indexes of the stack.
    pub below_stack: BTreeMap<i64, Value>,
    /// The struct heap. A freed block keeps its number.
    pub blocks: Vec<Option<Vec<Value>>>,
    /// The string heap, with gaps where unused strings were collected.
    pub strings: Vec<Option<Rc<[u16]>>>,
    gaps: Vec<usize>,
    /// The bytes that the two stacks may fill before everything has to be counted again.
    room: usize,
    pub limit: usize,
}

impl Memory {
    pub fn new(limit: usize) -> Memory {
        Memory { limit, ..Memory::default() }
    }

    /// Checks that the frame holds `needed` values.
    pub fn need(&self, needed: usize) -> Result<(), Fault> {
        let found = self.stack.len() - self.fp;
        if found >= needed { Ok(()) } else { Err(Fault::TooFewValues { needed, found }) }
    }

    /// The top `N` values of the frame, which stay where they are.
    pub fn top<const N: usize>(&self) -> Result<[Value; N], Fault> {
        self.need(N)?;
        let values = &self.stack[self.stack.len() - N..];
        Ok(std::array::from_fn(|index| values[index]))
    }

    pub fn drop(&mut self, values: usize) {
        self.stack.truncate(self.stack.len() - values);
    }

    /// Puts `result` in the place of the top `operands` values, which are at least one.
    pub fn replace(&mut self, operands: usize, result: Value) {
        let first = self.stack.len() - operands;
        self.stack[first] = result;
        self.stack.truncate(first + 1);
    }

    pub fn push(&mut self, value: Value) -> Result<(), Fault> {
        self.reserve_cells(1)?;
        self.stack.push(value);
        Ok(())
    }

    /// A cell of the stack, as it is once the top `operands` values are gone.
    pub fn read(&self, index: i64, operands: usize) -> Value {
        match usize::try_from(index) {
            Ok(index) if index < self.stack.len() - operands => self.stack[index],
            Ok(_) => Value::Unset,
            Err(_) => self.below_stack.get(&index).copied().unwrap_or(Value::Unset),
        }
    }

    /// Drops the top `operands` values, and writes a cell of the stack.
    pub fn write(&mut self, index: i64, value: Value, operands: usize) -> Result<(), Fault> {
        match usize::try_from(index) {
            Ok(index) if index < self.stack.len() - operands => {
                self.stack[index] = value;
                self.drop(operands);
                Ok(())
            }
            _ => self.write_outside(index, value, operands),
        }
    }

    /// Compilers for EWVM do count on this: a write above the top makes the stack grow.
    fn write_outside(&mut self, index: i64, value: Value, operands: usize) -> Result<(), Fault> {
        if let Ok(index) = usize::try_from(index) {
            self.reserve_cells((index + 1).saturating_sub(self.stack.len()))?;
            self.drop(operands);
            self.stack.resize(index, Value::Unset);
            self.stack.push(value);
        } else {
            if !self.below_stack.contains_key(&index) {
                self.spend(OVERHEAD_BYTES)?;
            }
            self.drop(operands);
            self.below_stack.insert(index, value);
        }
        Ok(())
    }

    pub fn block(&mut self, number: usize) -> Result<&mut Vec<Value>, Fault> {
        let block = self.blocks.get_mut(number).ok_or(Fault::NoBlock(number as i64))?;
        block.as_mut().ok_or(Fault::Freed(number))
    }

    /// The heap cell `distance` cells after `address`.
    pub fn cell(&mut self, address: HeapAddress, distance: i64) -> Result<&mut Value, Fault> {
        let offset = distance.saturating_add(address.offset().into());
        let block = self.block(address.block())?;
        let size = block.len();
        let cell = usize::try_from(offset).ok().and_then(|offset| block.get_mut(offset));
        cell.ok_or(Fault::OutsideBlock { offset, size })
    }

    /// Drops the top `operands` values, and pushes the address of a new block.
    pub fn allocate(&mut self, size: i64, operands: usize) -> Result<(), Fault> {
        let size = usize::try_from(size).map_err(|_| Fault::NegativeSize(size))?;
        self.spend(size.saturating_mul(CELL_BYTES).saturating_add(OVERHEAD_BYTES))?;
        self.drop(operands);
        self.stack.push(Value::HeapAddress(HeapAddress::start_of(self.blocks.len())));
        self.blocks.push(Some(vec![Value::Unset; size]));
        Ok(())
    }

    pub fn string(&self, identity: usize) -> &[u16] {
        self.strings[identity].as_deref().unwrap_or_default()
    }

    /// Drops the top `operands` values, and pushes a new string. `make` is asked for its `length`
    /// units only when there is room for them.
    pub fn push_string(
        &mut self,
        operands: usize,
        length: usize,
        make: impl FnOnce(&Memory) -> Rc<[u16]>,
    ) -> Result<(), Fault> {
        self.spend(string_bytes(length))?;
        let string = Some(make(self));
        let identity = self.gaps.pop().unwrap_or_else(|| {
            self.strings.push(None);
            self.strings.len() - 1
        });
        self.strings[identity] = string;
        self.drop(operands);
        self.stack.push(Value::String(identity));
        Ok(())
    }

    /// How many cells the two stacks may gain before anything has to be counted.
    pub fn free_cells(&self) -> usize {
        self.room.saturating_sub(self.stack_bytes()) / CELL_BYTES
    }

    /// Checks that the stack may grow by `cells`.
    pub fn reserve_cells(&mut self, cells: usize) -> Result<(), Fault> {
        self.reserve(cells.saturating_mul(CELL_BYTES))
    }

    fn reserve(&mut self, bytes: usize) -> Result<(), Fault> {
        let fits = self.stack_bytes().saturating_add(bytes) <= self.room;
        if fits || self.make_room(bytes) { Ok(()) } else { Err(Fault::OutOfMemory(self.limit)) }
    }

    /// Takes `bytes` for one of the heaps. What is given back shows at the next count.
    fn spend(&mut self, bytes: usize) -> Result<(), Fault> {
        self.reserve(bytes)?;
        self.room -= bytes;
        Ok(())
    }

    fn stack_bytes(&self) -> usize {
        size_of_val(&*self.stack) + size_of_val(&*self.calls)
    }

    fn heap_bytes(&self) -> usize {
        let cells: usize = self.blocks.iter().flatten().map(Vec::len).sum();
        let strings: usize = self.strings.iter().flatten().map(|s| string_bytes(s.len())).sum();
        let entries = self.blocks.len() + self.below_stack.len();
        cells * CELL_BYTES + entries * OVERHEAD_BYTES + strings
    }

    /// What a copy takes, at most.
    pub fn bytes(&self) -> usize {
        let tables = size_of_val(&*self.strings) + size_of_val(&*self.gaps);
        self.stack_bytes() + self.heap_bytes() + tables
    }

    /// Counts what is in use, and says whether `bytes` more are within the limit.
    #[cold]
    fn make_room(&mut self, bytes: usize) -> bool {
        let collected = self.collect_strings();
        let heaps = self.heap_bytes();
        let needed = (heaps + self.stack_bytes()).saturating_add(bytes);
        if needed > self.limit {
            self.room = 0;
            return false;
        }
        // Doubling keeps the time spent on counting in line with the memory taken. Garbage may
        // overshoot the limit a little, or a program close to it would do nothing but count.
        let overshoot = collected.min(self.limit / 16);
        let doubled = needed.saturating_mul(2).saturating_add(FIRST_ROOM);
        self.room = doubled.min(self.limit.saturating_add(overshoot)) - heaps;
        true
    }

    /// Removes the strings that no cell refers to, and gives the bytes that they took.
    fn collect_strings(&mut self) -> usize {
        if self.strings.is_empty() {
            return 0;
        }
        let mut in_use = vec![false; self.strings.len()];
        let in_blocks = self.blocks.iter().flatten().flatten();
        for value in self.stack.iter().chain(self.below_stack.values()).chain(in_blocks) {
            if let &Value::String(identity) = value {
                in_use[identity] = true;
            }
        }
        let mut collected = 0;
        for (identity, string) in self.strings.iter_mut().enumerate().rev() {
            if let Some(unused) = string.take_if(|_| !in_use[identity]) {
                collected += string_bytes(unused.len());
                self.gaps.push(identity);
            }
        }
        collected
    }
}

fn string_bytes(length: usize) -> usize {
    length * size_of::<u16>() + OVERHEAD_BYTES
}
