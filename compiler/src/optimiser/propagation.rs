//! Constant and copy propagation: a variable gives way to the value that it is known to have.
//!
//! ```text
//! size is 8;                  size is 8;
//! old is x;            =>     old is x;
//! print size * old            print 8 * x
//! ```
//!
//! That saves nothing by itself. But constants can then be folded, and the stores may be dead.

use enkel_bytecode::flow::{Constants, Var};

use super::available::{Available, Expression};
use super::context::Context;
use super::flow::{analysable, extent, facts};
use crate::code::{Item, Op};

/// Where a variable has one known value, pushes that value instead.
pub fn propagate_constants(code: &[Item], context: &mut Context) -> Vec<Item> {
    let mut rewritten = code.to_vec();
    let Some(routine) = analysable(code, context) else { return rewritten };
    let mut constants = Constants(&routine);
    for (block, mut known) in facts(&routine, &mut constants) {
        let mut stack = Vec::new();
        for place in extent(&routine.graph, block) {
            let instruction = code[place].op.instruction();
            if let Some(read) = Var::read_by(instruction)
                && let Some(&value) = known.get(&read)
            {
                rewritten[place].op = Op::set(value);
            }
            constants.step(instruction, &mut stack, &mut known);
        }
    }
    rewritten
}

/// Where a variable is a copy of another, reads the original instead.
pub fn propagate_copies(code: &[Item], context: &mut Context) -> Vec<Item> {
    let mut rewritten = code.to_vec();
    let Some(routine) = analysable(code, context) else { return rewritten };
    let mut available = Available::new(code, &routine);
    for (block, mut held) in facts(&routine, &mut available) {
        for place in extent(&routine.graph, block) {
            if let Some(read) = Var::read_by(code[place].op.instruction())
                && let Some(Expression([original])) = held.get(&read)
            {
                rewritten[place].op = original.op;
            }
            available.step(place, &mut held);
        }
    }
    rewritten
}
