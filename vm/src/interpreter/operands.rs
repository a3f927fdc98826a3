//! Addressing modes: the forms in which a superinstruction names its values and its condition.
//!
//! They are `packed` so that several fit in one operation.

use std::cmp::Ordering;

use enkel_bytecode::Opcode;

use crate::state::Cell;

/// A [`Cell`], decoded so that a global and a local are found in the same way, without a branch.
#[derive(Clone, Copy, Debug)]
#[repr(Rust, packed)]
pub(super) struct Slot {
    offset: i32,
    /// All ones if the offset is from the frame pointer, and otherwise 0.
    frame_mask: i8,
}

impl Slot {
    pub fn of(Cell(offset): Cell) -> Slot {
        Slot { offset, frame_mask: if offset < 0 { -1 } else { 0 } }
    }

    /// Its index among the cells while the frame pointer is `fp`.
    #[inline(always)]
    pub fn index(&self, fp: usize) -> usize {
        (fp as i32 & i32::from(self.frame_mask)).wrapping_add(self.offset).cast_unsigned() as usize
    }
}

/// `slot + constant`, such as `i + 1`, or the address of `A.i`.
#[derive(Clone, Copy, Debug)]
#[repr(Rust, packed)]
pub(super) struct Offset {
    pub slot: Slot,
    pub constant: i32,
}

/// `scaled * factor + slot + constant`, such as `a - b`, or the address of `A.(i * 10 + j)`.
#[derive(Clone, Copy, Debug)]
#[repr(Rust, packed)]
pub(super) struct Linear {
    pub scaled: Slot,
    pub factor: i32,
    pub rest: Offset,
}

/// A comparison, as the set of the orderings for which it holds: a bit for each of `<`, `=`, `>`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Comparison(u8);

impl Comparison {
    pub const NOT_EQUAL: Comparison = Comparison(0b101);

    pub fn of(opcode: Opcode) -> Option<Comparison> {
        Some(Comparison(match opcode {
            Opcode::Lt => 0b001,
            Opcode::Eq => 0b010,
            Opcode::Lq => 0b011,
            Opcode::Gt => 0b100,
            Opcode::Neq => 0b101,
            Opcode::Gq => 0b110,
            _ => return None,
        }))
    }

    pub fn negated(self) -> Comparison {
        Comparison(self.0 ^ 0b111)
    }

    /// The same with its two sides swapped.
    pub fn mirrored(self) -> Comparison {
        Comparison(self.0.reverse_bits() >> 5)
    }

    #[inline(always)]
    pub fn holds(self, a: i32, b: i32) -> bool {
        self.includes(a.cmp(&b))
    }

    #[inline(always)]
    fn includes(self, ordering: Ordering) -> bool {
        u32::from(self.0) >> (ordering as i32 + 1) & 1 == 1
    }

    /// The values that compare so with `constant`, unless there are none.
    pub fn with(self, constant: i32) -> Option<Interval> {
        use Ordering::{Equal, Greater, Less};
        let (first, last) = match [Less, Equal, Greater].map(|it| self.includes(it)) {
            [true, false, false] => (i32::MIN, constant.checked_sub(1)?),
            [true, true, _] => (i32::MIN, constant),
            [true, false, true] => (constant.wrapping_add(1), constant.wrapping_sub(1)),
            [false, true, false] => (constant, constant),
            [false, true, true] => (constant, i32::MAX),
            [false, false, _] => (constant.checked_add(1)?, i32::MAX),
        };
        Some(Interval { first, width: last.wrapping_sub(first).cast_unsigned() })
    }
}

/// A comparison with a constant. An interval may wrap around, so `x # 5` is the one from 6 to 4.
#[derive(Clone, Copy, Debug)]
pub(super) struct Interval {
    first: i32,
    width: u32,
}

impl Interval {
    #[inline(always)]
    pub fn contains(&self, value: i32) -> bool {
        value.wrapping_sub(self.first).cast_unsigned() <= self.width
    }
}

/// A positive constant to divide by. Multiplying by its reciprocal is quicker than dividing; see
/// Granlund and Montgomery, "Division by Invariant Integers using Multiplication".
#[derive(Clone, Copy, Debug)]
pub(super) struct Divisor {
    value: i32,
    /// Just over `2^shift / value`.
    reciprocal: u32,
    shift: u8,
}

impl Divisor {
    pub fn new(value: i32) -> Divisor {
        let positive = u64::from(value.cast_unsigned());
        let shift = 31 + positive.next_power_of_two().ilog2() as u8;
        Divisor { value, reciprocal: ((1 << shift) / positive + 1) as u32, shift }
    }

    #[inline(always)]
    pub fn quotient(&self, dividend: i32) -> i32 {
        let rounded_down = (i64::from(dividend) * i64::from(self.reciprocal)) >> self.shift;
        (rounded_down + i64::from(dividend < 0)) as i32
    }

    #[inline(always)]
    pub fn remainder(&self, dividend: i32) -> i32 {
        dividend - self.quotient(dividend) * self.value
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The ends of the range, powers of two, their neighbours, and some others.
    fn numbers() -> Vec<i32> {
        let mut random = fastrand::Rng::with_seed(1);
        let near = |bit: u32| [-1, 0, 1].map(|step| (1_i32 << bit).wrapping_add(step));
        let others = (0..200).map(|index| random.i32(..) >> (index % 32));
        (0..32).flat_map(near).chain(others).flat_map(|it| [it, it.wrapping_neg()]).collect()
    }

    #[test]
    fn a_reciprocal_divides_exactly() {
        let numbers = numbers();
        for &b in numbers.iter().filter(|&&b| b > 0) {
            let divisor = Divisor::new(b);
            for a in numbers.iter().flat_map(|&a| [a, a / b * b, (a / b * b).wrapping_sub(1)]) {
                assert_eq!((divisor.quotient(a), divisor.remainder(a)), (a / b, a % b), "{a} {b}");
            }
        }
    }

    #[test]
    fn every_form_of_a_comparison_agrees_with_its_opcode() {
        use Opcode::{Eq, Gq, Gt, Lq, Lt, Neq};
        let numbers = [i32::MIN, i32::MIN + 1, -1, 0, 1, 2, i32::MAX - 1, i32::MAX];
        for opcode in [Eq, Neq, Lt, Lq, Gt, Gq] {
            let comparison = Comparison::of(opcode).unwrap();
            for (a, b) in numbers.into_iter().flat_map(|a| numbers.map(|b| (a, b))) {
                let found = [
                    comparison.holds(a, b),
                    !comparison.negated().holds(a, b),
                    comparison.mirrored().holds(b, a),
                    comparison.with(b).is_some_and(|interval| interval.contains(a)),
                ];
                assert_eq!(found, [opcode.apply(a, b) == Some(1); 4], "{a} {opcode:?} {b}");
            }
        }
    }
}
