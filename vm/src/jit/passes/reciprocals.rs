//! Division by reciprocal: a divisor that a loop knows in good time is inverted, and multiplied by.
//!
//! The reciprocal of an invariant is worked out once, ahead of the loop. That of a counter is
//! worked out in each round, but beside the rounds before it, where a division would wait for them.
//!
//! ```text
//! while ... do begin             r is 1 / base, with 62 binary places;
//!   digit is x % base;      =>   while ... do begin
//!   x is x / base end              q is x * r; digit is x - q * base; x is q end
//! ```

use enkel_bytecode::Opcode;

use super::loops::innermost_loops;
use super::scalar_evolution::Round;
use crate::jit::graph::{Graph, Step};

/// In a shorter loop, a reciprocal costs more than it saves.
const FEWEST_ROUNDS: f32 = 3.0;

pub(super) fn multiply_by_reciprocals(graph: &mut Graph) {
    for found in innermost_loops(graph) {
        if found.usual_rounds(graph) < FEWEST_ROUNDS {
            continue;
        }
        let Some(round) = Round::of(graph, &found) else { continue };
        for used in &round.uses {
            let step = &mut graph.nodes[used.node].steps[used.step];
            if let opcode @ (Opcode::Div | Opcode::Mod) = used.instruction.opcode
                && let Step::Do(_, site) | Step::Unchecked(_, site) = *step
                && round.strides[used.operand].is_some()
                && round.terms.as_constant(used.operand).is_none()
            {
                *step = Step::ByReciprocal(opcode, site);
            }
        }
    }
}
