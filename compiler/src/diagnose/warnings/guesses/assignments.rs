//! What the walk has passed so far: where each variable was last assigned, and its value if known.
//!
//! The walk follows the text, so an offset serves as a clock: a loop has changed a variable if the
//! latest assignment lies after the loop's start. The values are a simple constant propagation.

use enkel_bytecode::Storage;

use super::places::value_named;
use crate::ast::{Block, ExpressionId, ExpressionKind, Name, Operator, Place, Statement, Tree};
use crate::diagnose::warnings::constants::{constant, evaluate};
use crate::resolver::{Meaning, Unit, ValueId};

/// The assignments, calls and returns that the walk has passed.
pub struct Assignments<'a> {
    unit: &'a Unit,
    variables: Vec<Variable>,
    /// The variables that were given a known value, in order.
    known: Vec<ValueId>,
    /// A value from before this offset is out of date: a loop or another body began there.
    horizon: u32,
    is_in_main: bool,
    latest_store: u32,
    latest_call: u32,
    /// The latest call of a procedure of this file. The library leaves its variables alone.
    latest_own_call: u32,
    latest_return: u32,
}

#[derive(Clone, Copy, Default)]
struct Variable {
    latest: u32,
    previous: u32,
    value: Option<i32>,
    is_set_by_procedure: bool,
}

impl<'a> Assignments<'a> {
    /// The state before the first line.
    pub fn new(unit: &'a Unit) -> Self {
        Assignments {
            unit,
            variables: vec![Variable::default(); unit.resolution.values.len()],
            known: Vec::new(),
            horizon: 0,
            is_in_main: false,
            latest_store: 0,
            latest_call: 0,
            latest_own_call: 0,
            latest_return: 0,
        }
    }

    /// The body of `block` begins, with its variables at 0.
    pub fn enter_body(&mut self, block: &Block, is_main: bool) {
        (self.horizon, self.is_in_main) = (self.unit.tree[block.body].span.start, is_main);
        for id in block.variables.iter().filter_map(|&name| value_named(name, self.unit)) {
            let variable = &mut self.variables[id.0 as usize];
            (variable.latest, variable.value) = (self.horizon, Some(0));
        }
    }

    /// A loop begins. Gives what [`Assignments::leave_loop`] needs.
    pub fn enter_loop(&mut self, whole: &Statement) -> u32 {
        std::mem::replace(&mut self.horizon, whole.span.start + 1)
    }

    /// That loop ends.
    pub fn leave_loop(&mut self, outer: u32) {
        self.horizon = outer;
    }

    /// This point of the walk, for [`Assignments::forget_since`].
    #[inline]
    pub fn mark(&self) -> usize {
        self.known.len()
    }

    /// Forgets the values that were assigned after `mark`.
    #[inline]
    pub fn forget_since(&mut self, mark: usize) {
        while self.known.len() > mark
            && let Some(id) = self.known.pop()
        {
            self.variables[id.0 as usize].value = None;
        }
    }

    /// Notes `target is value`, which may have been found to be a `constant`.
    #[inline]
    pub fn assign(&mut self, target: Place, value: ExpressionId, constant: Option<i32>) {
        let now = self.unit.tree[value].span.end;
        let (Some(id), None) = (value_named(target.name, self.unit), target.index) else {
            self.latest_store = now;
            return;
        };
        let value = match constant {
            _ if id == ValueId::RVAL => None,
            None if is_like_a_first_index(value, &self.unit.tree) => self.value_of(value),
            constant => constant,
        };
        let variable = &mut self.variables[id.0 as usize];
        (variable.previous, variable.latest, variable.value) = (variable.latest, now, value);
        variable.is_set_by_procedure |= !self.is_in_main;
        if value.is_some() {
            self.known.push(id);
        }
    }

    /// Notes a call of `name`.
    #[inline]
    pub fn call(&mut self, name: Name) {
        self.latest_call = name.span.end;
        if let Meaning::Procedure(_) = self.unit.resolution.meaning(name) {
            self.latest_own_call = name.span.end;
        }
    }

    /// Notes a `return`.
    pub fn leave(&mut self, statement: &Statement) {
        self.latest_return = statement.span.end;
    }

    /// Whether there was a `return` after the offset `since`.
    pub fn has_returned(&self, since: u32) -> bool {
        self.latest_return > since
    }

    /// Whether anything after `since` may have changed what `place` holds, its index apart.
    pub fn may_change(&self, place: Place, since: u32) -> bool {
        let Some(id) = value_named(place.name, self.unit) else { return true };
        (place.index.is_some() && self.latest_store.max(self.latest_call) > since)
            || self.variables[id.0 as usize].latest > since
            || self.call_may_change(id, since)
    }

    /// Whether one assignment after `since`, and nothing else, has changed this variable.
    pub fn is_changed_once(&self, id: ValueId, since: u32) -> bool {
        let Variable { latest, previous, .. } = self.variables[id.0 as usize];
        latest > since && previous <= since && !self.call_may_change(id, since)
    }

    fn call_may_change(&self, id: ValueId, since: u32) -> bool {
        if id == ValueId::RVAL {
            return self.latest_call > since;
        }
        // Only the main statement comes after every procedure.
        let may_be_set = !self.is_in_main || self.variables[id.0 as usize].is_set_by_procedure;
        self.latest_own_call > since
            && may_be_set
            && matches!(
                self.unit.resolution[id].storage,
                Storage::Global(_) | Storage::Captured { .. }
            )
    }

    /// The value that `expression` has at this point, if that is the same on every path.
    pub fn value_of(&self, expression: ExpressionId) -> Option<i32> {
        evaluate(expression, &self.unit.tree, &|name| {
            let id = value_named(name, self.unit)?;
            let Variable { latest, value, .. } = self.variables[id.0 as usize];
            let is_current = |_: &i32| latest >= self.horizon && !self.call_may_change(id, latest);
            value.filter(is_current).or_else(|| constant(name, self.unit))
        })
    }
}

/// `n` or `n - 1`. To work out every other value too would cost much, and find little.
fn is_like_a_first_index(value: ExpressionId, tree: &Tree) -> bool {
    match tree[value].kind {
        ExpressionKind::Chain { rest, .. } => tree[rest][0].operator == Operator::Subtract,
        kind => matches!(kind, ExpressionKind::Place(_)),
    }
}
