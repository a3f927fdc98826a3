//! The binary operators, and what the machine makes of them.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    And,
    Or,
    Xor,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Operator {
    /// Computes exactly as the machine does. A division by 0 has no result.
    pub fn apply(self, a: i32, b: i32) -> Option<i32> {
        Some(match self {
            Self::Divide | Self::Remainder if b == 0 => return None,
            Self::Add => a.wrapping_add(b),
            Self::Subtract => a.wrapping_sub(b),
            Self::Multiply => a.wrapping_mul(b),
            Self::Divide => a.wrapping_div(b),
            Self::Remainder => a.wrapping_rem(b),
            Self::And => a & b,
            Self::Or => a | b,
            Self::Xor => a ^ b,
            Self::Equal => i32::from(a == b),
            Self::NotEqual => i32::from(a != b),
            Self::Less => i32::from(a < b),
            Self::LessOrEqual => i32::from(a <= b),
            Self::Greater => i32::from(a > b),
            Self::GreaterOrEqual => i32::from(a >= b),
        })
    }

    pub fn divides(self) -> bool {
        matches!(self, Self::Divide | Self::Remainder)
    }

    pub fn is_associative(self) -> bool {
        matches!(self, Self::Add | Self::Multiply | Self::And | Self::Or | Self::Xor)
    }

    pub fn is_commutative(self) -> bool {
        self.is_associative() || matches!(self, Self::Equal | Self::NotEqual)
    }
}
