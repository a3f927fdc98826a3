//! Turns expressions into values, by looking up their names.

use crate::error::Checked;
use crate::flatten::Flattener;
use crate::operator::Operator;
use crate::symbols::Symbol;
use crate::tree::{Expression, Name, Place};
use crate::value::Value;

impl Flattener<'_> {
    pub fn expression(&mut self, expression: &Expression) -> Checked<Value> {
        Ok(match expression {
            Expression::Number(number) => Value::Number(*number),
            Expression::Place(Place { name, index: None }) => self.value_of(name)?,
            Expression::Place(Place { name, index: Some(index) }) => {
                Value::Cell(Box::new(self.address(name, index)?))
            }
            Expression::Negate(inner) => Value::Negate(Box::new(self.expression(inner)?)),
            Expression::Binary(operator, left, right) => {
                Value::binary(*operator, self.expression(left)?, self.expression(right)?)
            }
        })
    }

    pub fn address(&mut self, base: &Name, index: &Expression) -> Checked<Value> {
        Ok(Value::binary(Operator::Add, self.value_of(base)?, self.expression(index)?))
    }

    fn value_of(&mut self, name: &Name) -> Checked<Value> {
        Ok(match self.symbols.look_up(name)? {
            Symbol::Constant(number) | Symbol::Array { base: number } => Value::Number(number),
            Symbol::Variable(variable) => Value::Variable(variable),
        })
    }
}
