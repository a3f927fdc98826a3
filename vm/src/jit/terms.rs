//! Value numbering: what steps compute, as terms. Equal terms get the same number.
//!
//! A sum is kept in one normal form, so `A + (i + 1)` and `i + A + 1` are the same term, and it is
//! plain to see that `A + i` lies 1 below. All arithmetic wraps, as the machine's does.

use std::ops::Index;

use enkel_bytecode::Opcode;

use super::HashMap;
use super::graph::Var;

/// The number of a term. It is higher than those of its operands.
pub(super) type TermId = usize;

/// A longer sum is not multiplied out, which could take time without end.
const MOST_SUMMANDS: usize = 12;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Term {
    /// What a variable holds at the start of a round of a loop.
    Start(Var),
    /// What the array cell at this address holds then.
    Load(TermId),
    /// A value of which nothing is known but this tag.
    Unknown(usize),
    /// A number, plus other terms with a factor each. Those are in order, and none is a sum.
    Sum(i32, Vec<(TermId, i32)>),
    Apply(Opcode, TermId, TermId),
    Min(TermId, TermId),
    Max(TermId, TermId),
    /// The second unless the first is 0, else the third.
    Select(TermId, TermId, TermId),
}

impl Term {
    pub fn operands(&self) -> Vec<TermId> {
        match *self {
            Term::Start(_) | Term::Unknown(_) => Vec::new(),
            Term::Load(address) => vec![address],
            Term::Sum(_, ref summands) => summands.iter().map(|&(term, _)| term).collect(),
            Term::Apply(_, a, b) | Term::Min(a, b) | Term::Max(a, b) => vec![a, b],
            Term::Select(condition, yes, no) => vec![condition, yes, no],
        }
    }
}

#[derive(Default)]
pub(super) struct Terms {
    list: Vec<Term>,
    numbers: HashMap<Term, TermId>,
}

impl Index<TermId> for Terms {
    type Output = Term;

    fn index(&self, id: TermId) -> &Term {
        &self.list[id]
    }
}

impl Terms {
    pub fn len(&self) -> usize {
        self.list.len()
    }

    pub fn add(&mut self, term: Term) -> TermId {
        *self.numbers.entry(term).or_insert_with_key(|term| {
            self.list.push(term.clone());
            self.list.len() - 1
        })
    }

    /// A term that equals no other.
    pub fn unknown(&mut self) -> TermId {
        self.add(Term::Unknown(self.len()))
    }

    pub fn constant(&mut self, number: i32) -> TermId {
        self.add(Term::Sum(number, Vec::new()))
    }

    pub fn as_constant(&self, id: TermId) -> Option<i32> {
        match &self[id] {
            Term::Sum(number, summands) if summands.is_empty() => Some(*number),
            _ => None,
        }
    }

    /// How far `to` lies above `from`, if that is always the same.
    pub fn distance(&self, from: TermId, to: TermId) -> Option<i32> {
        let single = [[(from, 1)], [(to, 1)]];
        let [from, to] = [0, 1].map(|side| match &self[single[side][0].0] {
            Term::Sum(number, summands) => (*number, &summands[..]),
            _ => (0, &single[side][..]),
        });
        (from.1 == to.1).then(|| to.0.wrapping_sub(from.0))
    }

    /// The result of an instruction that combines two values.
    pub fn apply(&mut self, opcode: Opcode, a: TermId, b: TermId) -> TermId {
        let sum = match (opcode, self.as_constant(a), self.as_constant(b)) {
            (_, Some(a), Some(b)) => opcode.apply(a, b).map(|result| self.constant(result)),
            (Opcode::Add, ..) => self.sum(&[(a, 1), (b, 1)]),
            (Opcode::Sub, ..) => self.sum(&[(a, 1), (b, -1)]),
            (Opcode::Mul, Some(factor), _) => self.sum(&[(b, factor)]),
            (Opcode::Mul, _, Some(factor)) => self.sum(&[(a, factor)]),
            _ => None,
        };
        sum.unwrap_or_else(|| self.add(Term::Apply(opcode, a, b)))
    }

    pub fn times(&mut self, id: TermId, factor: i32) -> TermId {
        let factor = self.constant(factor);
        self.apply(Opcode::Mul, id, factor)
    }

    pub fn select(&mut self, condition: TermId, yes: TermId, no: TermId) -> TermId {
        use Opcode::{Gq, Gt, Lq, Lt};
        if let Some(truth) = self.as_constant(condition) {
            return if truth != 0 { yes } else { no };
        }
        let smaller_first = match self[condition] {
            Term::Apply(Lt | Lq, a, b) | Term::Apply(Gt | Gq, b, a) => Some((a, b)),
            _ => None,
        };
        match smaller_first {
            _ if yes == no => yes,
            Some(pair) if pair == (yes, no) => self.add(Term::Min(yes, no)),
            Some(pair) if pair == (no, yes) => self.add(Term::Max(yes, no)),
            _ => self.add(Term::Select(condition, yes, no)),
        }
    }

    /// `None` if it would be too long.
    fn sum(&mut self, parts: &[(TermId, i32)]) -> Option<TermId> {
        let (mut number, mut summands) = (0_i32, Vec::new());
        for &(id, times) in parts {
            let Term::Sum(more, terms) = &self[id] else {
                summands.push((id, times));
                continue;
            };
            number = number.wrapping_add(more.wrapping_mul(times));
            summands.extend(terms.iter().map(|&(id, factor)| (id, factor.wrapping_mul(times))));
        }
        summands.sort_unstable();
        summands.dedup_by(|(id, more), (kept, factor)| {
            if id == kept {
                *factor = factor.wrapping_add(*more);
            }
            id == kept
        });
        summands.retain(|&(_, factor)| factor != 0);
        match summands[..] {
            [(only, 1)] if number == 0 => Some(only),
            _ if summands.len() > MOST_SUMMANDS => None,
            _ => Some(self.add(Term::Sum(number, summands))),
        }
    }

    /// For each term, whether one of `roots` is worked out from it.
    pub fn needed_by(&self, roots: impl IntoIterator<Item = TermId>) -> Vec<bool> {
        let mut is_needed = vec![false; self.len()];
        roots.into_iter().for_each(|root| is_needed[root] = true);
        for id in (0..self.len()).rev() {
            if is_needed[id] {
                self[id].operands().into_iter().for_each(|operand| is_needed[operand] = true);
            }
        }
        is_needed
    }

    /// For each term, whether it is worked out from `leaf`.
    pub fn depending_on(&self, leaf: TermId) -> Vec<bool> {
        let mut depends = vec![false; self.len()];
        for id in leaf..self.len() {
            depends[id] = id == leaf || self[id].operands().iter().any(|&it| depends[it]);
        }
        depends
    }
}

#[cfg(test)]
#[test]
fn sums_are_equal_however_they_were_written() {
    use Opcode::{Add, Mul, Sub};
    let mut terms = Terms::default();
    let [i, j, one, three] =
        [terms.unknown(), terms.unknown(), terms.constant(1), terms.constant(3)];
    let (before, thrice) = (terms.apply(Sub, i, one), terms.apply(Mul, three, i));
    let row = terms.apply(Mul, before, three);
    let (above, here) = (terms.apply(Add, row, j), terms.apply(Add, j, thrice));
    assert_eq!(terms.distance(above, here), Some(3));
    assert_eq!(terms.apply(Add, above, three), here);
    assert_eq!(terms.apply(Sub, here, thrice), j);
    assert_eq!(terms.distance(i, here), None);
}
