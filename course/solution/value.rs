//! Values: expressions whose names have been looked up.

use crate::operator::Operator;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Variable {
    Global(usize),
    Local(usize),
}

pub const RVAL: Variable = Variable::Global(0);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Number(i32),
    Variable(Variable),
    /// Only a prologue reads these.
    Argument(usize),
    /// The contents of the array cell at this address.
    Cell(Box<Value>),
    Negate(Box<Value>),
    Binary(Operator, Box<Value>, Box<Value>),
}

impl Value {
    pub fn binary(operator: Operator, left: Value, right: Value) -> Value {
        Value::Binary(operator, Box::new(left), Box::new(right))
    }

    /// Whether working it out might divide by 0.
    pub fn can_fail(&self) -> bool {
        match self {
            Value::Number(_) | Value::Variable(_) | Value::Argument(_) => false,
            Value::Cell(inner) | Value::Negate(inner) => inner.can_fail(),
            Value::Binary(operator, left, right) => {
                let is_safe_divisor = matches!(**right, Value::Number(number) if number != 0);
                (operator.divides() && !is_safe_divisor) || left.can_fail() || right.can_fail()
            }
        }
    }

    pub fn for_each_variable(&self, visit: &mut impl FnMut(Variable)) {
        match self {
            Value::Number(_) | Value::Argument(_) => {}
            Value::Variable(variable) => visit(*variable),
            Value::Cell(inner) | Value::Negate(inner) => inner.for_each_variable(visit),
            Value::Binary(_, left, right) => {
                left.for_each_variable(visit);
                right.for_each_variable(visit);
            }
        }
    }
}
