//! Wheel's cells and its table of strings, and the limit on both together.
//!
//! Nothing here changes before it knows that it will succeed.

use std::ops::Range;

use super::command::{Kind, Operand, PTR, SRC, STACK};
use super::fault::Fault;
use crate::javascript::exact_int32;

/// How many addresses there are, and how many indexes of strings.
pub(super) const MOST_CELLS: usize = 1 << 24;
const FIRST_CELLS: usize = 1024;
const ENTRY_BYTES: usize = size_of::<Vec<u16>>();

#[derive(Clone)]
pub(super) struct Memory {
    /// The registers, and at least as many more cells as have been written.
    pub cells: Vec<f64>,
    pub strings: Vec<Vec<u16>>,
    /// The length of all strings together.
    units: usize,
    limit: usize,
}

/// `number` as an address or an index, if it can be one.
#[inline(always)]
pub(super) fn as_index(number: f64) -> Option<usize> {
    // Adding 0 turns -0 into 0.
    exact_int32(number + 0.0).map(|index| index as usize).filter(|&index| index < MOST_CELLS)
}

pub(super) fn address(number: f64) -> Result<usize, Fault> {
    as_index(number).ok_or(Fault::BadAddress(number))
}

/// The addresses `start + i`, for as long as `i < count`.
pub(super) fn addresses(start: f64, count: f64) -> Result<Range<usize>, Fault> {
    if count > 0.0 {
        Ok(address(start)?..address(start + (count.ceil() - 1.0))? + 1)
    } else {
        Ok(0..0)
    }
}

impl Memory {
    pub fn new(strings: Vec<Vec<u16>>, limit: usize) -> Memory {
        let units = strings.iter().map(Vec::len).sum();
        Memory { cells: vec![0.0; FIRST_CELLS], strings, units, limit }
    }

    pub fn cell(&self, address: usize) -> f64 {
        self.cells.get(address).copied().unwrap_or(0.0)
    }

    /// The address that `operand` stands for; `None` for a constant.
    fn place(&self, Operand { kind, number }: Operand) -> Result<Option<usize>, Fault> {
        let base = match kind {
            Kind::Constant => return Ok(None),
            Kind::Global => 0.0,
            Kind::Local => self.cells[STACK],
            Kind::Pointer => self.cells[PTR],
        };
        address(base + number).map(Some)
    }

    pub fn read(&self, operand: Operand) -> Result<f64, Fault> {
        Ok(self.place(operand)?.map_or(operand.number, |address| self.cell(address)))
    }

    /// A write to a constant is dropped.
    pub fn write(&mut self, operand: Operand, value: f64) -> Result<(), Fault> {
        if let Some(address) = self.place(operand)? {
            self.reach(address + 1)?;
            self.cells[address] = value;
        }
        Ok(())
    }

    /// The first `N` arguments of a module's procedure.
    pub fn arguments<const N: usize>(&self) -> Result<[f64; N], Fault> {
        let first = addresses(self.cells[SRC], N as f64)?.start;
        Ok(std::array::from_fn(|offset| self.cell(first + offset)))
    }

    /// Makes sure that the cells below `end` can be written.
    pub fn reach(&mut self, end: usize) -> Result<(), Fault> {
        if end > self.cells.len() {
            let length = end.next_power_of_two();
            self.check_room((length - self.cells.len()) * size_of::<f64>())?;
            self.cells.resize(length, 0.0);
        }
        Ok(())
    }

    /// The index of a string that exists.
    pub fn string_index(&self, index: f64) -> Result<usize, Fault> {
        let length = self.strings.len();
        as_index(index).filter(|&index| index < length).ok_or(Fault::NoString { index, length })
    }

    pub fn string(&self, index: f64) -> Result<&[u16], Fault> {
        Ok(&self.strings[self.string_index(index)?])
    }

    /// Replaces a string. The table grows to hold it.
    pub fn set_string(&mut self, index: f64, string: Vec<u16>) -> Result<(), Fault> {
        let index = as_index(index).ok_or(Fault::NoString { index, length: self.strings.len() })?;
        let replaced = self.strings.get(index).map_or(0, Vec::len);
        let added = (index + 1).saturating_sub(self.strings.len());
        self.check_room(added * ENTRY_BYTES + 2 * string.len().saturating_sub(replaced))?;
        self.strings.resize(self.strings.len() + added, Vec::new());
        self.units = self.units - replaced + string.len();
        self.strings[index] = string;
        Ok(())
    }

    pub fn append_string(&mut self, to: f64, from: f64) -> Result<(), Fault> {
        let (to, from) = (self.string_index(to)?, self.string_index(from)?);
        let length = self.strings[from].len();
        self.check_room(2 * length)?;
        match self.strings.get_disjoint_mut([to, from]) {
            Ok([to, from]) => to.extend_from_slice(from),
            Err(_) => self.strings[to].extend_from_within(..),
        }
        self.units += length;
        Ok(())
    }

    /// Appends an empty string for each of `cells`, which gets its index.
    pub fn allocate_strings(&mut self, cells: Range<usize>) -> Result<(), Fault> {
        self.reach(cells.end)?;
        self.check_room(cells.len() * ENTRY_BYTES)?;
        for cell in &mut self.cells[cells] {
            *cell = self.strings.len() as f64;
            self.strings.push(Vec::new());
        }
        Ok(())
    }

    pub fn release_strings(&mut self, count: usize) {
        let released = self.strings.drain(self.strings.len().saturating_sub(count)..);
        self.units -= released.map(|string| string.len()).sum::<usize>();
    }

    /// What the cells and the strings take.
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.cells) + size_of_val(&*self.strings) + 2 * self.units
    }

    /// Checks that `bytes` more are within the limit.
    pub fn check_room(&self, bytes: usize) -> Result<(), Fault> {
        if self.bytes() + bytes <= self.limit {
            Ok(())
        } else {
            Err(Fault::OutOfMemory(self.limit))
        }
    }
}
