//! Interval arithmetic: the bounds of a result, from the bounds of its operands.

use enkel_bytecode::Opcode;

/// The values from `low` to `high`. They are wider than a cell, so that wrapping can be noticed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Range {
    pub low: i64,
    pub high: i64,
}

impl Range {
    pub const ANY: Range = Range { low: i32::MIN as i64, high: i32::MAX as i64 };

    pub fn exactly(value: i32) -> Range {
        Range { low: value.into(), high: value.into() }
    }

    /// What a bounds check lets through.
    pub fn below(length: i64) -> Range {
        Range { low: 0, high: (length - 1).max(0) }
    }

    pub fn only_value(self) -> Option<i32> {
        (self.low == self.high).then_some(self.low as i32)
    }

    /// Whether each of its values can index something of this length.
    pub fn is_below(self, length: i64) -> bool {
        0 <= self.low && self.high < length
    }

    /// The smallest range that holds both.
    pub fn or(self, other: Range) -> Range {
        Range { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    /// Like [`or`](Range::or), but a bound that has to move moves all the way: to that of
    /// `limit`, or if `other` goes beyond that, to the end.
    pub fn widened(self, other: Range, limit: Range) -> Range {
        let low = if other.low >= limit.low { limit.low } else { Range::ANY.low };
        let high = if other.high <= limit.high { limit.high } else { Range::ANY.high };
        Range {
            low: if other.low < self.low { low } else { self.low },
            high: if other.high > self.high { high } else { self.high },
        }
    }

    /// Bounds for the result of an instruction that combines two values.
    pub fn combine(opcode: Opcode, a: Range, b: Range) -> Range {
        use Opcode::*;
        let corners = |operation: fn(i64, i64) -> i64| {
            let corners = [(a.low, b.low), (a.low, b.high), (a.high, b.low), (a.high, b.high)];
            let results = corners.map(|(a, b)| operation(a, b));
            results.into_iter().map(|it| Range { low: it, high: it }).reduce(Range::or)
        };
        if let Some((a, b)) = a.only_value().zip(b.only_value()) {
            return opcode.apply(a, b).map_or(Range::ANY, Range::exactly);
        }
        let exact = match opcode {
            Add => corners(|a, b| a + b),
            Sub => corners(|a, b| a - b),
            Mul => corners(|a, b| a * b),
            Div if b.low > 0 => corners(|a, b| a / b),
            Mod if b.low > 0 => {
                Some(Range { low: a.low.clamp(1 - b.high, 0), high: a.high.clamp(0, b.high - 1) })
            }
            And => [a, b].into_iter().rfind(|it| it.low >= 0).map(|it| Range { low: 0, ..it }),
            Eq | Neq | Lt | Lq | Gt | Gq => Some(Range { low: 0, high: 1 }),
            _ => None,
        };
        exact.filter(|exact| exact.or(Range::ANY) == Range::ANY).unwrap_or(Range::ANY)
    }

    /// What is left of `a` and `b` once their comparison is known to be `truth`, if it can be.
    pub fn given(comparison: Opcode, truth: bool, a: Range, b: Range) -> Option<[Range; 2]> {
        use Opcode::*;
        // `x` is at least `gap` below `y`.
        let below = |x: Range, y: Range, gap: i64| {
            [
                Range { high: x.high.min(y.high - gap), ..x },
                Range { low: y.low.max(x.low + gap), ..y },
            ]
        };
        let swapped = |[b, a]: [Range; 2]| [a, b];
        let left = match (comparison, truth) {
            (Lt, true) | (Gq, false) => below(a, b, 1),
            (Lq, true) | (Gt, false) => below(a, b, 0),
            (Gt, true) | (Lq, false) => swapped(below(b, a, 1)),
            (Gq, true) | (Lt, false) => swapped(below(b, a, 0)),
            (Eq, true) | (Neq, false) => {
                [Range { low: a.low.max(b.low), high: a.high.min(b.high) }; 2]
            }
            (Neq, true) | (Eq, false) => [a.without(b), b.without(a)],
            _ => [a, b],
        };
        left.iter().all(|range| range.low <= range.high).then_some(left)
    }

    /// Leaves out `other` if that is just one value, at an end.
    fn without(self, other: Range) -> Range {
        let is_other = |bound| i64::from(other == Range { low: bound, high: bound });
        Range { low: self.low + is_other(self.low), high: self.high - is_other(self.high) }
    }
}

#[cfg(test)]
#[test]
fn bounds_hold_for_the_values_within_them() {
    use Opcode::*;
    let mut random = fastrand::Rng::with_seed(1);
    let mut draw = || {
        let mut three =
            [(); 3].map(|()| random.i32(..) >> random.choice([0, 1, 15, 16, 29, 31]).unwrap());
        three.sort_unstable();
        (three[random.usize(..3)], Range::exactly(three[0]).or(Range::exactly(three[2])))
    };
    let holds = |range: Range, value| range.or(Range::exactly(value)) == range;
    for _ in 0..20_000 {
        let ((a, a_range), (b, b_range)) = (draw(), draw());
        for opcode in [Add, Sub, Mul, Div, Mod, And, Or, Xor, Eq, Neq, Lt, Lq, Gt, Gq] {
            let Some(result) = opcode.apply(a, b) else { continue };
            assert!(holds(Range::combine(opcode, a_range, b_range), result), "{a} {opcode:?} {b}");
            let left = Range::given(opcode, result != 0, a_range, b_range).unwrap();
            assert!(holds(left[0], a) && holds(left[1], b), "{a} {opcode:?} {b}");
        }
    }
}

#[cfg(test)]
#[test]
fn widening_stops_at_a_limit_that_holds_the_range() {
    let up_to = |high| Range { low: 0, high };
    assert_eq!(up_to(2).widened(up_to(3), up_to(99)), up_to(99));
    assert_eq!(up_to(2).widened(up_to(100), up_to(99)), up_to(Range::ANY.high));
}
