//! Type inference: whether a variable is ever given a number, a string or an array.
//!
//! It is flow-insensitive: a variable has the types of all that is assigned or passed to it,
//! anywhere. A named array has the types of its cells. A type flows along each copy, by a worklist.

use enkel_bytecode::Storage;

use super::places::value_named;
use crate::ast::{ExpressionId, ExpressionKind};
use crate::resolver::{Unit, ValueId};

/// A set of the types below, as bits.
pub type TypeSet = u8;
/// Nothing was ever given: it keeps the 0 that it starts with.
pub const NOTHING: TypeSet = 0;
/// The address of a string.
pub const STRING: TypeSet = 1;
/// The address of an array.
pub const ARRAY: TypeSet = 2;
/// Any number, which may be an address too.
pub const NUMBER: TypeSet = 4;

/// Where the value of an expression comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    /// A string in quotes.
    String,
    /// The bare name of this array.
    Array(ValueId),
    /// This variable.
    Variable(ValueId),
    /// A cell of this named array.
    Cell(ValueId),
    /// Anything else.
    Number,
}

impl Origin {
    /// That of `expression`.
    #[inline(always)]
    pub fn of(expression: ExpressionId, unit: &Unit) -> Origin {
        let place = match unit.tree.without_parentheses(expression).kind {
            ExpressionKind::String(_) => return Origin::String,
            ExpressionKind::Place(place) => place,
            _ => return Origin::Number,
        };
        let Some(id) = value_named(place.name, unit) else { return Origin::Number };
        match (unit.resolution[id].storage, place.index) {
            (Storage::Array { .. }, None) => Origin::Array(id),
            (Storage::Array { .. }, Some(_)) => Origin::Cell(id),
            (Storage::Constant(_), _) | (_, Some(_)) => Origin::Number,
            (_, None) if id == ValueId::RVAL => Origin::Number,
            (_, None) => Origin::Variable(id),
        }
    }
}

/// The types of every value.
pub struct Types {
    sets: Vec<TypeSet>,
    /// For each value, the latest of the `copies` that are made from it.
    latest_copy: Vec<Option<u32>>,
    /// Where a copy goes, and the copy before it from the same value.
    copies: Vec<(ValueId, Option<u32>)>,
}

impl Types {
    /// Nothing has been given to any value of `unit`.
    pub fn new(unit: &Unit) -> Types {
        let count = unit.resolution.values.len();
        Types { sets: vec![NOTHING; count], latest_copy: vec![None; count], copies: Vec::new() }
    }

    /// Notes that `target` is given something from `origin`.
    #[inline]
    pub fn give(&mut self, target: ValueId, origin: Origin) {
        match origin {
            Origin::Variable(source) | Origin::Cell(source) => {
                let before = self.latest_copy[source.0 as usize].replace(self.copies.len() as u32);
                self.copies.push((target, before));
            }
            _ => self.sets[target.0 as usize] |= self.of(origin),
        }
    }

    /// Lets the types flow along the copies. A set only grows, so each is visited a few times.
    pub fn solve(&mut self) {
        let is_source = |&id: &usize| self.latest_copy[id].is_some();
        let mut waiting: Vec<usize> = (0..self.sets.len()).filter(is_source).collect();
        while let Some(source) = waiting.pop() {
            let (types, mut next) = (self.sets[source], self.latest_copy[source]);
            while let Some(copy) = next.filter(|_| types != NOTHING) {
                let (ValueId(target), before) = self.copies[copy as usize];
                if types & !self.sets[target as usize] != NOTHING {
                    self.sets[target as usize] |= types;
                    waiting.push(target as usize);
                }
                next = before;
            }
        }
    }

    /// The types that a value from `origin` may have.
    pub fn of(&self, origin: Origin) -> TypeSet {
        match origin {
            Origin::String => STRING,
            Origin::Array(_) => ARRAY,
            Origin::Variable(id) | Origin::Cell(id) => self.sets[id.0 as usize],
            Origin::Number => NUMBER,
        }
    }
}
