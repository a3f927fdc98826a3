//! Instruction selection: the fewest superinstructions for the values of one statement.
//!
//! A push happens now, on a stack of descriptions of values. A value is computed only once its user
//! turns out not to have an [addressing mode](super::operands) for it.

use enkel_bytecode::{Address, Instruction, Memory, Opcode};

use super::actions::{Action, Assignment};
use super::operands::{Comparison, Divisor, Linear, Offset, Slot};
use crate::state::Cell;

/// How many intermediate values a statement may have. Their scratch cells come first, then a
/// cell that holds 0, then other constants.
const TEMPORARIES: usize = 128;

/// What an instruction would have pushed.
#[derive(Clone, Copy)]
enum Value {
    Sum(Linear),
    /// The array cell at this address.
    Element(Linear),
    Quotient(Offset, Divisor),
    Remainder(Offset, Divisor),
    Result(Opcode, Slot, Slot),
}

pub(super) struct Selector<'a> {
    memory: &'a Memory,
    /// The first contents of the scratch cells.
    pub scratch: Vec<i32>,
    /// The operations of the current statement.
    pub actions: Vec<Action>,
    stack: Vec<Value>,
    temporaries: usize,
    /// Stands for a term that a sum lacks.
    zero: Slot,
}

impl Selector<'_> {
    pub fn new(memory: &Memory) -> Selector<'_> {
        let (scratch, zero) = (vec![0; TEMPORARIES + 1], scratch_slot(memory, TEMPORARIES));
        Selector { memory, scratch, actions: Vec::new(), stack: Vec::new(), temporaries: 0, zero }
    }

    pub fn begin_statement(&mut self) {
        self.actions.clear();
        self.stack.clear();
        self.temporaries = 0;
    }

    pub fn depth(&self) -> usize {
        self.stack.len()
    }

    /// Takes in an instruction that pushes a value.
    pub fn push(&mut self, instruction: Instruction) -> Option<()> {
        let value = match instruction.opcode {
            Opcode::Getc => return None,
            Opcode::Set => Value::Sum(self.sum(self.zero, instruction.operand)),
            Opcode::Ld | Opcode::Ldarg | Opcode::Load => {
                Value::Sum(self.sum(Slot::of(Cell::of(instruction, self.memory)?), 0))
            }
            Opcode::Rload => Value::Element(self.pop_sum()?),
            Opcode::Check => {
                let index = self.pop_slot()?;
                self.actions.push(Action::Check(index, instruction.operand));
                Value::Sum(self.sum(index, 0))
            }
            Opcode::Umin => {
                let a = self.pop_sum()?;
                Value::Sum(self.multiply(a, -1)?)
            }
            opcode => {
                let (b, a) = (self.pop_sum()?, self.pop_sum()?);
                self.combine(opcode, a, b)?
            }
        };
        self.stack.push(value);
        Some(())
    }

    /// The last operation of a statement that stores into `variable`.
    pub fn store(&mut self, variable: Cell) -> Option<Action> {
        self.stack.pop().map(|value| assign(Slot::of(variable), value))
    }

    /// The same for `RSTORE`.
    pub fn store_element(&mut self) -> Option<Action> {
        let (address, value) = (self.pop_sum()?, self.pop_sum()?);
        let value = self.offset(value)?;
        Some(match address.factor {
            0 => Action::Store(address.rest, value),
            _ => Action::StoreLinear(address, value),
        })
    }

    /// The same for a jump that is taken if the top two values compare so.
    pub fn jump_if(&mut self, mut comparison: Comparison, target: Address) -> Option<Action> {
        let (mut b, mut a) = (self.stack.pop()?, self.stack.pop()?);
        let is_element = |value| matches!(value, Value::Element(_));
        if self.constant(a).is_some() || is_element(b) && !is_element(a) {
            (a, b, comparison) = (b, a, comparison.mirrored());
        }
        let interval = self.constant(b).and_then(|constant| comparison.with(constant));
        Some(match (a, interval) {
            (Value::Element(Linear { factor: 0, rest, .. }), Some(interval)) => {
                Action::JumpIfElementWithin(target, rest, interval)
            }
            (Value::Element(at), _) => Action::JumpIfElement(target, at, comparison, self.slot(b)?),
            (Value::Remainder(Offset { slot, constant: 0 }, divisor), Some(interval)) => {
                Action::JumpIfRemainderWithin(target, slot, divisor, interval)
            }
            (_, Some(interval)) => Action::JumpIfWithin(target, self.slot(a)?, interval),
            (_, None) => Action::JumpIf(target, self.slot(a)?, comparison, self.slot(b)?),
        })
    }

    fn combine(&mut self, opcode: Opcode, a: Linear, b: Linear) -> Option<Value> {
        let constants = (self.constant(Value::Sum(a)), self.constant(Value::Sum(b)));
        Some(match (opcode, constants) {
            (Opcode::Add, _) => Value::Sum(self.add(a, b)?),
            (Opcode::Sub, _) => {
                let negated = self.multiply(b, -1)?;
                Value::Sum(self.add(a, negated)?)
            }
            (Opcode::Mul, (_, Some(factor))) => Value::Sum(self.multiply(a, factor)?),
            (Opcode::Mul, (Some(factor), _)) => Value::Sum(self.multiply(b, factor)?),
            (Opcode::Div, (_, Some(b @ 1..))) => Value::Quotient(self.offset(a)?, Divisor::new(b)?),
            (Opcode::Mod, (_, Some(b @ 1..))) => {
                Value::Remainder(self.offset(a)?, Divisor::new(b)?)
            }
            _ => Value::Result(opcode, self.slot(Value::Sum(a))?, self.slot(Value::Sum(b))?),
        })
    }

    /// Wrapping sums and products can be regrouped at will. Only `a` gets to keep its factor.
    fn add(&mut self, mut a: Linear, mut b: Linear) -> Option<Linear> {
        if self.terms(a) == 0 || self.terms(b) == 1 && b.factor != 0 {
            (a, b) = (b, a);
        }
        if self.terms(b) == 0 {
            a.rest.constant = a.rest.constant.wrapping_add(b.rest.constant);
            return Some(a);
        }
        let (scaled, factor, constant) = self.single_term(a)?;
        let mut rest = self.offset(b)?;
        rest.constant = rest.constant.wrapping_add(constant);
        Some(Linear { scaled, factor, rest })
    }

    fn multiply(&mut self, a: Linear, by: i32) -> Option<Linear> {
        let (scaled, factor, constant) = self.single_term(a)?;
        let factor = if scaled == self.zero { 0 } else { factor.wrapping_mul(by) };
        Some(Linear { scaled, factor, ..self.sum(self.zero, constant.wrapping_mul(by)) })
    }

    /// `sum` as `slot * factor + constant`.
    fn single_term(&mut self, sum: Linear) -> Option<(Slot, i32, i32)> {
        if sum.factor != 0 && sum.rest.slot == self.zero {
            return Some((sum.scaled, sum.factor, sum.rest.constant));
        }
        self.offset(sum).map(|Offset { slot, constant }| (slot, 1, constant))
    }

    fn terms(&self, sum: Linear) -> usize {
        usize::from(sum.factor != 0) + usize::from(sum.rest.slot != self.zero)
    }

    fn constant(&self, value: Value) -> Option<i32> {
        match value {
            Value::Sum(sum) if self.terms(sum) == 0 => Some(sum.rest.constant),
            _ => None,
        }
    }

    fn sum(&self, slot: Slot, constant: i32) -> Linear {
        Linear { scaled: self.zero, factor: 0, rest: Offset { slot, constant } }
    }

    fn pop_sum(&mut self) -> Option<Linear> {
        match self.stack.pop()? {
            Value::Sum(sum) => Some(sum),
            other => self.slot(other).map(|slot| self.sum(slot, 0)),
        }
    }

    fn pop_slot(&mut self) -> Option<Slot> {
        let value = self.stack.pop()?;
        self.slot(value)
    }

    fn offset(&mut self, sum: Linear) -> Option<Offset> {
        match sum.factor {
            0 => Some(sum.rest),
            _ => Some(Offset { slot: self.slot(Value::Sum(sum))?, constant: 0 }),
        }
    }

    /// A cell that holds `value`, which is computed if it is in none yet.
    fn slot(&mut self, value: Value) -> Option<Slot> {
        if let Value::Sum(Linear { factor: 0, rest: Offset { slot, constant: 0 }, .. }) = value {
            return Some(slot);
        }
        if let Some(constant) = self.constant(value) {
            self.scratch.push(constant);
            return Some(scratch_slot(self.memory, self.scratch.len() - 1));
        }
        let slot = scratch_slot(self.memory, self.temporaries);
        self.temporaries += 1;
        self.actions.push(assign(slot, value));
        (self.temporaries <= TEMPORARIES).then_some(slot)
    }
}

fn scratch_slot(memory: &Memory, index: usize) -> Slot {
    Slot::of(Cell((memory.globals + memory.arguments) as i32 + index as i32))
}

fn assign(to: Slot, value: Value) -> Action {
    match value {
        Value::Sum(Linear { factor: 0, rest, .. }) => Action::Assign(Assignment { to, from: rest }),
        Value::Sum(sum) => Action::AssignLinear(to, sum),
        Value::Element(Linear { factor: 0, rest, .. }) => Action::Load(to, rest),
        Value::Element(address) => Action::LoadLinear(to, address),
        Value::Quotient(a, divisor) => Action::DivConstant(to, a, divisor),
        Value::Remainder(a, divisor) => Action::ModConstant(to, a, divisor),
        Value::Result(Opcode::Mul, a, b) => Action::Mul(to, a, b),
        Value::Result(Opcode::Div, a, b) => Action::Div(to, a, b),
        Value::Result(Opcode::Mod, a, b) => Action::Mod(to, a, b),
        Value::Result(Opcode::And, a, b) => Action::And(to, a, b),
        Value::Result(Opcode::Xor, a, b) => Action::Xor(to, a, b),
        Value::Result(opcode, a, b) => Action::Apply(opcode, to, a, b),
    }
}
