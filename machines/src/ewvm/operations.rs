//! The steps that EWVM's instructions are made of: operands are checked, then replaced by results.

use super::fault::Fault;
use super::memory::{Call, Memory};
use super::value::{HeapAddress, Value};
use crate::javascript::number_text;

impl Memory {
    pub fn unary(
        &mut self,
        read: impl Fn(Value) -> Result<f64, Fault>,
        operation: impl Fn(f64) -> Value,
    ) -> Result<(), Fault> {
        let [a] = self.top()?;
        self.replace(1, operation(read(a)?));
        Ok(())
    }

    pub fn binary<T>(
        &mut self,
        read: impl Fn(Value) -> Result<T, Fault>,
        operation: impl Fn(T, T) -> Value,
    ) -> Result<(), Fault> {
        let [a, b] = self.top()?;
        self.replace(2, operation(read(a)?, read(b)?));
        Ok(())
    }

    pub fn divide(&mut self, operation: impl Fn(f64, f64) -> f64) -> Result<(), Fault> {
        let [a, b] = self.top()?;
        let (a, b) = (integer(a)?, integer(b)?);
        if b == 0.0 {
            return Err(Fault::DivisionByZero);
        }
        self.replace(2, Value::whole(operation(a, b)));
        Ok(())
    }

    pub fn check(&self, bounds: &[Value]) -> Result<(), Fault> {
        let [value] = self.top()?;
        let (number, low, high) = (number(value)?, number(bounds[0])?, number(bounds[1])?);
        let within = (low..=high).contains(&number);
        if within { Ok(()) } else { Err(Fault::OutsideBounds { number, low, high }) }
    }

    pub fn top_integer(&self) -> Result<i64, Fault> {
        let [value] = self.top()?;
        Ok(integer(value)? as i64)
    }

    pub fn push_zeros(&mut self, count: usize) -> Result<(), Fault> {
        self.reserve_cells(count)?;
        self.stack.resize(self.stack.len() + count, Value::whole(0.0));
        Ok(())
    }

    pub fn push_cell(&mut self, index: i64) -> Result<(), Fault> {
        let length = self.stack.len();
        if index > length as i64 {
            return Err(Fault::AboveStack { index, length });
        }
        self.push(self.read(index, 0))
    }

    pub fn pop_into(&mut self, index: i64) -> Result<(), Fault> {
        let [value] = self.top()?;
        self.write(index, value, 1)
    }

    pub fn move_address(&mut self) -> Result<(), Fault> {
        let [address, distance] = self.top()?;
        let distance = integer(distance)? as i64;
        let moved = match address {
            Value::StackAddress(index) => Value::StackAddress(index.saturating_add(distance)),
            Value::HeapAddress(address) => {
                self.cell(address, distance)?;
                Value::HeapAddress(address.moved(distance))
            }
            found => return Err(Fault::WrongKind { needed: DATA_ADDRESS, found }),
        };
        self.replace(2, moved);
        Ok(())
    }

    pub fn load(&mut self, address: Value, distance: i64, operands: usize) -> Result<(), Fault> {
        let value = match address {
            Value::StackAddress(index) => self.read(index.saturating_add(distance), operands),
            Value::HeapAddress(address) => *self.cell(address, distance)?,
            found => return Err(Fault::WrongKind { needed: DATA_ADDRESS, found }),
        };
        self.replace(operands, value);
        Ok(())
    }

    pub fn store(
        &mut self,
        address: Value,
        distance: i64,
        value: Value,
        operands: usize,
    ) -> Result<(), Fault> {
        match address {
            Value::StackAddress(index) => {
                self.write(index.saturating_add(distance), value, operands)
            }
            Value::HeapAddress(address) => {
                *self.cell(address, distance)? = value;
                self.drop(operands);
                Ok(())
            }
            found => Err(Fault::WrongKind { needed: DATA_ADDRESS, found }),
        }
    }

    /// Drops the top `operands` values, if `count` values lie under them and may be pushed again.
    fn prepare_to_repeat(&mut self, count: usize, operands: usize) -> Result<usize, Fault> {
        self.need(count + operands)?;
        self.reserve_cells(count)?;
        self.drop(operands);
        Ok(self.stack.len())
    }

    pub fn duplicate(&mut self, count: usize, operands: usize) -> Result<(), Fault> {
        let length = self.prepare_to_repeat(count, operands)?;
        (0..count).for_each(|_| self.stack.push(self.stack[length - 1]));
        Ok(())
    }

    pub fn copy(&mut self, count: usize, operands: usize) -> Result<(), Fault> {
        let length = self.prepare_to_repeat(count, operands)?;
        (length - count..length).for_each(|index| self.stack.push(self.stack[index]));
        Ok(())
    }

    pub fn pop(&mut self, count: usize) -> Result<(), Fault> {
        self.need(count)?;
        self.drop(count);
        Ok(())
    }

    pub fn swap(&mut self) -> Result<(), Fault> {
        let [a, b] = self.top()?;
        let length = self.stack.len();
        (self.stack[length - 2], self.stack[length - 1]) = (b, a);
        Ok(())
    }

    pub fn push_block(&mut self, number: i64) -> Result<(), Fault> {
        let block = usize::try_from(number).ok().filter(|&block| block < self.blocks.len());
        self.push(Value::HeapAddress(HeapAddress::start_of(block.ok_or(Fault::NoBlock(number))?)))
    }

    pub fn free(&mut self) -> Result<(), Fault> {
        let address = match self.top()? {
            [Value::HeapAddress(address)] => address,
            [found] => return Err(Fault::WrongKind { needed: "a heap address", found }),
        };
        self.block(address.block())?;
        self.blocks[address.block()] = None;
        self.drop(1);
        Ok(())
    }

    /// A call takes as much memory as the address that it pops, so it needs no room.
    pub fn call(&mut self, return_address: usize) -> Result<usize, Fault> {
        let target = match self.top()? {
            [Value::CodeAddress(target)] => target,
            [found] => return Err(Fault::WrongKind { needed: "a code address", found }),
        };
        self.drop(1);
        self.calls.push(Call { return_address, fp: self.fp });
        self.fp = self.stack.len();
        Ok(target)
    }
}

const DATA_ADDRESS: &str = "a stack or heap address";

/// A count below 1 does nothing.
pub(super) fn count(operand: i64) -> usize {
    operand.max(0) as usize
}

pub(super) fn integer(found: Value) -> Result<f64, Fault> {
    found.as_integer().ok_or(Fault::WrongKind { needed: "an integer", found })
}

pub(super) fn number(found: Value) -> Result<f64, Fault> {
    found.as_number().ok_or(Fault::WrongKind { needed: "a number", found })
}

pub(super) fn finite(value: Value) -> Result<f64, Fault> {
    match number(value)? {
        number if number.is_finite() => Ok(number),
        number => Err(Fault::NoConversion(number_text(number), "an integer")),
    }
}

pub(super) fn no_address(value: Value) -> Result<Value, Fault> {
    match value {
        Value::StackAddress(_) | Value::HeapAddress(_) | Value::CodeAddress(_) => {
            Err(Fault::AddressInStoren)
        }
        _ => Ok(value),
    }
}
