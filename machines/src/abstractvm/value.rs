//! AbstractVM's typed numbers: from literals, through arithmetic, to text.

use std::fmt;
use std::ops::{Add, Div, Mul, Rem, Sub};

use super::instruction::Op;

/// In order of rank: an operation has the higher type of its two operands.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Type {
    Int8,
    Int16,
    Int32,
    Float,
    Double,
}

impl Type {
    pub const ALL: [Type; 5] = [Type::Int8, Type::Int16, Type::Int32, Type::Float, Type::Double];

    pub fn name(self) -> &'static str {
        ["int8", "int16", "int32", "float", "double"][self as usize]
    }

    pub fn is_integer(self) -> bool {
        self < Type::Float
    }

    /// Its lowest and highest numbers.
    pub fn bounds(self) -> (f64, f64) {
        match self {
            Type::Int8 => (i8::MIN.into(), i8::MAX.into()),
            Type::Int16 => (i16::MIN.into(), i16::MAX.into()),
            Type::Int32 => (i32::MIN.into(), i32::MAX.into()),
            Type::Float => (f32::MIN.into(), f32::MAX.into()),
            Type::Double => (f64::MIN, f64::MAX),
        }
    }
}

/// How a number misses the range of a type.
#[derive(Clone, Copy)]
pub(super) enum Range {
    Above(Type),
    Below(Type),
    TooNearZero(Type),
}

/// A double holds every number of every type exactly, so the type only has to be noted beside it.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Value {
    pub of_type: Type,
    pub number: f64,
}

impl Value {
    pub const ZERO: Value = Value { of_type: Type::Int8, number: 0.0 };

    fn new(of_type: Type, number: f64) -> Result<Value, Range> {
        let (lowest, highest) = of_type.bounds();
        if number > highest {
            Err(Range::Above(of_type))
        } else if number < lowest {
            Err(Range::Below(of_type))
        } else if of_type.is_integer() {
            // Adding 0 turns -0 into 0.
            Ok(Value { of_type, number: number + 0.0 })
        } else {
            Ok(Value { of_type, number })
        }
    }

    /// The value of `digits`, which the parser has found to be a decimal number.
    pub fn parse(of_type: Type, digits: &str) -> Result<Value, Range> {
        let (number, least_normal) = match of_type {
            // Going by way of a double would round twice.
            Type::Float => (digits.parse::<f32>().map(f64::from), f32::MIN_POSITIVE.into()),
            _ => (digits.parse(), f64::MIN_POSITIVE),
        };
        let number = number.unwrap_or_default();
        if number.abs() < least_normal && digits.contains(|c| matches!(c, '1'..='9')) {
            return Err(Range::TooNearZero(of_type));
        }
        Value::new(of_type, number)
    }

    /// `a` combined with `b`, which must not be a zero divisor.
    pub fn calculate(op: Op, a: Value, b: Value) -> Result<Value, Range> {
        let (of_type, a, b) = (a.of_type.max(b.of_type), a.number, b.number);
        let number = match of_type {
            Type::Double => apply(op, a, b),
            Type::Float => apply(op, a as f32, b as f32).into(),
            _ => apply(op, a as i64, b as i64) as f64,
        };
        Value::new(of_type, number)
    }

    /// The value as a program would write it: `int8(42)`.
    pub fn literal(self) -> String {
        format!("{}({self})", self.of_type.name())
    }
}

fn apply<T>(op: Op, a: T, b: T) -> T
where
    T: Add<Output = T> + Sub<Output = T> + Mul<Output = T> + Div<Output = T> + Rem<Output = T>,
{
    match op {
        Op::Add => a + b,
        Op::Sub => a - b,
        Op::Mul => a * b,
        Op::Div => a / b,
        _ => a % b,
    }
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.of_type {
            Type::Float => (self.number as f32).fmt(formatter),
            _ => self.number.fmt(formatter),
        }
    }
}
