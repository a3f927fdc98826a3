//! What an EWVM cell can hold.

use enkel_vm::Slot;

/// Every variant holds one 64-bit integer, so that a value travels in two registers.
#[derive(Clone, Copy)]
pub(super) enum Value {
    /// What a cell holds until it is written.
    Unset,
    /// A finite number with no fraction. The machine has only doubles; knowing which of them are
    /// whole saves each integer instruction from finding out.
    Integer(Double),
    /// Any other number.
    Real(Double),
    /// An index into the string heap, which is also the string's identity.
    String(usize),
    StackAddress(i64),
    HeapAddress(HeapAddress),
    CodeAddress(usize),
}

/// The bits of an `f64`.
#[derive(Clone, Copy)]
pub(super) struct Double(u64);

impl Double {
    #[inline(always)]
    pub fn get(self) -> f64 {
        f64::from_bits(self.0)
    }
}

/// A block's number in the high half, and an offset into the block in the low half.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct HeapAddress(u64);

impl HeapAddress {
    #[inline(always)]
    pub fn start_of(block: usize) -> HeapAddress {
        HeapAddress((block as u64) << 32)
    }

    #[inline(always)]
    pub fn block(self) -> usize {
        (self.0 >> 32) as usize
    }

    #[inline(always)]
    pub fn offset(self) -> u32 {
        self.0 as u32
    }

    /// The address `distance` cells on, which must be within the block.
    #[inline(always)]
    pub fn moved(self, distance: i64) -> HeapAddress {
        HeapAddress(self.0.wrapping_add_signed(distance))
    }

    /// The cell `distance` cells on, as a debugger knows it.
    #[inline(always)]
    pub fn slot(self, distance: i64) -> Slot {
        Slot::Heap(self.moved(distance).0.cast_signed())
    }
}

impl Value {
    #[inline(always)]
    pub fn number(number: f64) -> Value {
        // Doubles of this size have no room for a fraction.
        let is_large = number.abs() >= 2_f64.powi(52) && number.is_finite();
        if number as i64 as f64 == number || is_large {
            Value::Integer(Double(number.to_bits()))
        } else {
            Value::Real(Double(number.to_bits()))
        }
    }

    /// A number that is known to have no fraction, though it may have grown infinite.
    #[inline(always)]
    pub fn whole(number: f64) -> Value {
        let bits = Double(number.to_bits());
        if number.abs() < f64::INFINITY { Value::Integer(bits) } else { Value::Real(bits) }
    }

    /// A number that is known to be finite and to have no fraction.
    #[inline(always)]
    pub fn finite_whole(number: f64) -> Value {
        Value::Integer(Double(number.to_bits()))
    }

    #[inline(always)]
    pub fn truth(holds: bool) -> Value {
        Value::finite_whole(holds.into())
    }

    #[inline(always)]
    pub fn as_integer(self) -> Option<f64> {
        if let Value::Integer(number) = self { Some(number.get()) } else { None }
    }

    #[inline(always)]
    pub fn as_number(self) -> Option<f64> {
        if let Value::Integer(number) | Value::Real(number) = self {
            Some(number.get())
        } else {
            None
        }
    }

    #[inline(always)]
    pub fn is_zero(self) -> bool {
        self.as_integer() == Some(0.0)
    }

    /// The test of `equal`. Strings are the same only if they are one string.
    #[inline(always)]
    pub fn equals(self, other: Value) -> bool {
        match (self, other) {
            (Value::Integer(a), Value::Integer(b)) | (Value::Real(a), Value::Real(b)) => {
                a.get() == b.get()
            }
            (Value::String(a), Value::String(b))
            | (Value::CodeAddress(a), Value::CodeAddress(b)) => a == b,
            (Value::StackAddress(a), Value::StackAddress(b)) => a == b,
            (Value::HeapAddress(a), Value::HeapAddress(b)) => a == b,
            (Value::Unset, Value::Unset) => true,
            _ => false,
        }
    }
}

/// `a % b` for integers. That of doubles is many times slower, so it is left for the largest.
#[inline(always)]
pub(super) fn remainder(a: f64, b: f64) -> f64 {
    let fit = a.abs() < i64::MAX as f64 && b.abs() < i64::MAX as f64;
    if fit { ((a as i64 % b as i64) as f64).copysign(a) } else { a % b }
}
