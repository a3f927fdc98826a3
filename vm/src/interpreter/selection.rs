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
    Sum(Sum),
    /// The array cell at this address.
    Element(Sum),
    /// Of a sum with no factor, by a positive constant.
    Quotient(Sum, i32),
    Remainder(Sum, i32),
    Result(Opcode, Cell, Cell),
}

/// `scaled * factor + cell + constant`. It is not packed as [`Linear`] is, so it is quick to copy.
#[derive(Clone, Copy)]
struct Sum {
    scaled: Cell,
    factor: i32,
    cell: Cell,
    constant: i32,
}

impl Sum {
    fn linear(self) -> Linear {
        Linear { scaled: Slot::of(self.scaled), factor: self.factor, rest: self.offset() }
    }

    /// All of it, if the factor is 0.
    fn offset(self) -> Offset {
        Offset { slot: Slot::of(self.cell), constant: self.constant }
    }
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
    zero: Cell,
}

impl Selector<'_> {
    pub fn new(memory: &Memory) -> Selector<'_> {
        let (scratch, zero) = (vec![0; TEMPORARIES + 1], scratch_cell(memory, TEMPORARIES));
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
    #[inline(always)]
    pub fn push(&mut self, instruction: Instruction) -> Option<()> {
        let value = match instruction.opcode {
            Opcode::Getc => return None,
            Opcode::Set => Value::Sum(self.sum(self.zero, instruction.operand)),
            Opcode::Ld | Opcode::Ldarg | Opcode::Load => {
                Value::Sum(self.sum(Cell::of(instruction, self.memory)?, 0))
            }
            Opcode::Rload => Value::Element(self.pop_sum()?),
            Opcode::Check => {
                let index = self.pop_sum().and_then(|sum| self.cell(Value::Sum(sum)))?;
                self.actions.push(Action::Check(Slot::of(index), instruction.operand));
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
        self.stack.pop().map(|value| assign(variable, value))
    }

    /// The same for `RSTORE`.
    pub fn store_element(&mut self) -> Option<Action> {
        let (address, value) = (self.pop_sum()?, self.pop_sum()?);
        let value = self.without_factor(value)?.offset();
        Some(match address.factor {
            0 => Action::Store(address.offset(), value),
            _ => Action::StoreLinear(address.linear(), value),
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
            (Value::Element(at @ Sum { factor: 0, .. }), Some(interval)) => {
                Action::JumpIfElementWithin(target, at.offset(), interval)
            }
            (Value::Element(at), _) => {
                Action::JumpIfElement(target, at.linear(), comparison, self.slot(b)?)
            }
            (Value::Remainder(Sum { cell, constant: 0, .. }, divisor), Some(interval)) => {
                Action::JumpIfRemainderWithin(
                    target,
                    Slot::of(cell),
                    Divisor::new(divisor),
                    interval,
                )
            }
            (_, Some(interval)) => Action::JumpIfWithin(target, self.slot(a)?, interval),
            (_, None) => Action::JumpIf(target, self.slot(a)?, comparison, self.slot(b)?),
        })
    }

    #[inline(always)]
    fn combine(&mut self, opcode: Opcode, a: Sum, b: Sum) -> Option<Value> {
        let constants = (self.constant(Value::Sum(a)), self.constant(Value::Sum(b)));
        Some(match (opcode, constants) {
            (Opcode::Add, _) => Value::Sum(self.add(a, b)?),
            (Opcode::Sub, _) => {
                let negated = self.multiply(b, -1)?;
                Value::Sum(self.add(a, negated)?)
            }
            (Opcode::Mul, (_, Some(factor))) => Value::Sum(self.multiply(a, factor)?),
            (Opcode::Mul, (Some(factor), _)) => Value::Sum(self.multiply(b, factor)?),
            (Opcode::Div, (_, Some(b @ 1..))) => Value::Quotient(self.without_factor(a)?, b),
            (Opcode::Mod, (_, Some(b @ 1..))) => Value::Remainder(self.without_factor(a)?, b),
            _ => Value::Result(opcode, self.cell(Value::Sum(a))?, self.cell(Value::Sum(b))?),
        })
    }

    /// Wrapping sums and products can be regrouped at will. Only `a` gets to keep its factor.
    #[inline(always)]
    fn add(&mut self, mut a: Sum, mut b: Sum) -> Option<Sum> {
        if self.terms(a) == 0 || self.terms(b) == 1 && b.factor != 0 {
            (a, b) = (b, a);
        }
        if self.terms(b) > 0 {
            a = self.only_scaled(a)?;
            b = self.without_factor(b)?;
            a.cell = b.cell;
        }
        Some(Sum { constant: a.constant.wrapping_add(b.constant), ..a })
    }

    fn multiply(&mut self, a: Sum, by: i32) -> Option<Sum> {
        let a = if self.terms(a) == 0 { a } else { self.only_scaled(a)? };
        Some(Sum { factor: a.factor.wrapping_mul(by), constant: a.constant.wrapping_mul(by), ..a })
    }

    /// `sum` as `scaled * factor + constant`.
    fn only_scaled(&mut self, sum: Sum) -> Option<Sum> {
        if sum.cell == self.zero {
            return Some(sum);
        }
        let Sum { cell, constant, .. } = self.without_factor(sum)?;
        Some(Sum { scaled: cell, factor: 1, cell: self.zero, constant })
    }

    /// `sum` as `cell + constant`.
    fn without_factor(&mut self, sum: Sum) -> Option<Sum> {
        match sum.factor {
            0 => Some(sum),
            _ => self.cell(Value::Sum(sum)).map(|cell| self.sum(cell, 0)),
        }
    }

    fn terms(&self, sum: Sum) -> usize {
        usize::from(sum.factor != 0) + usize::from(sum.cell != self.zero)
    }

    fn constant(&self, value: Value) -> Option<i32> {
        match value {
            Value::Sum(sum) if self.terms(sum) == 0 => Some(sum.constant),
            _ => None,
        }
    }

    fn sum(&self, cell: Cell, constant: i32) -> Sum {
        Sum { scaled: self.zero, factor: 0, cell, constant }
    }

    #[inline(always)]
    fn pop_sum(&mut self) -> Option<Sum> {
        match self.stack.pop()? {
            Value::Sum(sum) => Some(sum),
            other => self.cell(other).map(|cell| self.sum(cell, 0)),
        }
    }

    /// A cell that holds `value`, which is computed if it is in none yet.
    fn cell(&mut self, value: Value) -> Option<Cell> {
        if let Value::Sum(Sum { factor: 0, cell, constant: 0, .. }) = value {
            return Some(cell);
        }
        if let Some(constant) = self.constant(value) {
            self.scratch.push(constant);
            return Some(scratch_cell(self.memory, self.scratch.len() - 1));
        }
        let cell = scratch_cell(self.memory, self.temporaries);
        self.temporaries += 1;
        self.actions.push(assign(cell, value));
        (self.temporaries <= TEMPORARIES).then_some(cell)
    }

    fn slot(&mut self, value: Value) -> Option<Slot> {
        self.cell(value).map(Slot::of)
    }
}

fn scratch_cell(memory: &Memory, index: usize) -> Cell {
    Cell((memory.globals + memory.arguments) as i32 + index as i32)
}

fn assign(to: Cell, value: Value) -> Action {
    let to = Slot::of(to);
    match value {
        Value::Sum(a @ Sum { factor: 0, .. }) => {
            Action::Assign(Assignment { to, from: a.offset() })
        }
        Value::Sum(a) => Action::AssignLinear(to, a.linear()),
        Value::Element(at @ Sum { factor: 0, .. }) => Action::Load(to, at.offset()),
        Value::Element(at) => Action::LoadLinear(to, at.linear()),
        Value::Quotient(a, b) => Action::DivConstant(to, a.offset(), Divisor::new(b)),
        Value::Remainder(a, b) => Action::ModConstant(to, a.offset(), Divisor::new(b)),
        Value::Result(opcode, a, b) => {
            let (a, b) = (Slot::of(a), Slot::of(b));
            match opcode {
                Opcode::Mul => Action::Mul(to, a, b),
                Opcode::Div => Action::Div(to, a, b),
                Opcode::Mod => Action::Mod(to, a, b),
                Opcode::And => Action::And(to, a, b),
                Opcode::Xor => Action::Xor(to, a, b),
                _ => Action::Apply(opcode, to, a, b),
            }
        }
    }
}
