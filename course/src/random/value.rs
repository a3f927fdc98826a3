//! The evaluator's values: numbers that remember whether they came from an address.
//!
//! This is taint tracking. A compiler may put arrays where it likes, so the course must not use a
//! program whose output depends on their addresses.

use super::tree::SymbolId;

#[derive(Clone, Copy, Default)]
pub struct Value {
    pub number: i32,
    origin: Origin,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Origin {
    /// The same with every compiler.
    #[default]
    Plain,
    /// The address of this array, plus a plain number.
    Array(SymbolId),
    /// Worked out from an address in some other way.
    Tainted,
}

impl From<i32> for Value {
    fn from(number: i32) -> Value {
        Value { number, origin: Origin::Plain }
    }
}

impl Value {
    pub fn address(array: SymbolId, number: i32) -> Value {
        Value { number, origin: Origin::Array(array) }
    }

    pub fn is_plain(self) -> bool {
        self.origin == Origin::Plain
    }

    /// The array that it is a pointer for.
    pub fn array(self) -> Option<SymbolId> {
        if let Origin::Array(array) = self.origin { Some(array) } else { None }
    }

    /// The result, unless this is a division by 0.
    pub fn operate(self, operator: &str, right: Value) -> Option<Value> {
        let origin = match (self.origin, operator, right.origin) {
            (Origin::Plain, _, Origin::Plain) => Origin::Plain,
            (origin, "+" | "-", Origin::Plain) | (Origin::Plain, "+", origin) => origin,
            _ => Origin::Tainted,
        };
        let number = exactly(self.number.into(), operator, right.number.into())? as i32;
        Some(Value { number, origin })
    }
}

/// The exact result, for the caller to cut to 32 bits.
fn exactly(a: i64, operator: &str, b: i64) -> Option<i64> {
    Some(match operator {
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "/" => a.checked_div(b)?,
        "%" => a.checked_rem(b)?,
        "and" => a & b,
        "or" => a | b,
        "xor" => a ^ b,
        "=" => (a == b).into(),
        "#" => (a != b).into(),
        "<" => (a < b).into(),
        "<=" => (a <= b).into(),
        ">" => (a > b).into(),
        ">=" => (a >= b).into(),
        _ => unreachable!("`{operator}` is no operator"),
    })
}
