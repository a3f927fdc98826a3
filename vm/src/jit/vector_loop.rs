//! A vector loop: some rounds of a loop, four at a time, described in [`Terms`].
//!
//! It checks nothing as it goes, and never faults. It works out beforehand how many rounds are
//! safe, and leaves the rest to the loop that it stands in front of.

use enkel_bytecode::Opcode;

use super::terms::{TermId, Terms};

/// The cells in a vector. Cranelift's have 128 bits on every processor.
pub(super) const LANES: i32 = 4;

pub(super) struct VectorLoop {
    pub terms: Terms,
    /// For each term, what each round adds to it, if that is always the same.
    pub strides: Vec<Option<TermId>>,
    /// The [`Start`](super::terms::Term::Start) terms whose values it pops, the deepest first.
    pub inputs: Vec<TermId>,
    /// 1 if it goes up through array memory, and -1 if down.
    pub direction: i32,
    /// It does not begin unless each of these is 0.
    pub obstacles: Vec<TermId>,
    pub limits: Vec<Limit>,
    /// The one of those that comes from the loop's own test. If it is near, nothing else is tested.
    pub count: Option<Limit>,
    /// It stops ahead of four rounds if, in one of them, all the conditions of an exit are so.
    pub exits: Vec<Vec<(TermId, bool)>>,
    /// Addresses and their new values. They are stored after all loads of the four rounds.
    pub stores: Vec<(TermId, TermId)>,
    /// It pushes the number of rounds that it has done, and then those of these that are variables.
    pub outputs: Vec<Output>,
}

/// It does only the rounds in which `value`, which has a stride, compares so with `limit`.
#[derive(Clone, Copy)]
pub(super) struct Limit {
    pub value: TermId,
    /// `LT`, `LQ`, `GT` or `GQ`.
    pub comparison: Opcode,
    /// As it is in the first round.
    pub limit: TermId,
}

/// The new value of a variable, or of the one cell that all rounds store to, which serves as one.
#[derive(Clone, Copy)]
pub(super) struct Output {
    /// What it holds before a round, and after.
    pub start: TermId,
    pub end: TermId,
    pub role: Role,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// Its value has a stride, as a counter's has.
    Induction,
    /// Each lane gathers a part of it, and the parts are combined at the end.
    Reduction(Reduction),
    /// It ends each round equal to the reduction with this index among the outputs.
    CopyOf(usize),
    /// Each round sets it anew, so only the last counts.
    Last,
    /// The same, but the next round reads it first, as with `previous is A.i`.
    Previous,
}

/// The operations whose order does not matter.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reduction {
    /// `ADD`, `AND`, `OR` or `XOR`.
    Apply(Opcode),
    Min,
    Max,
}

impl Limit {
    pub fn is_upper(self) -> bool {
        matches!(self.comparison, Opcode::Lt | Opcode::Lq)
    }
}

impl Reduction {
    /// The operand that changes nothing.
    pub fn identity(self) -> i32 {
        match self {
            Reduction::Apply(Opcode::And) => -1,
            Reduction::Apply(_) => 0,
            Reduction::Min => i32::MAX,
            Reduction::Max => i32::MIN,
        }
    }
}

impl VectorLoop {
    /// Which of a turn's four rounds is in a lane.
    pub fn round_in(&self, lane: usize) -> i32 {
        if self.direction > 0 { lane as i32 } else { LANES - 1 - lane as i32 }
    }

    /// The stride of a term, if it is a constant.
    pub fn stride(&self, term: TermId) -> Option<i32> {
        self.terms.as_constant(self.strides[term]?)
    }
}
