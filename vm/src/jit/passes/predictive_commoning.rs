//! Predictive commoning: a cell that one round stores and the next loads stays in a register.
//!
//! The stores remain. What goes is the wait for them, on which each round of a recurrence depends.
//!
//! ```text
//! while i < n do begin                      last is A.(i - 1);
//!   A.i is A.(i - 1) + B.i;            =>   while i < n do begin
//!   i is i + 1 end                            last is last + B.i; A.i is last; i is i + 1 end
//! ```

use std::cmp::Reverse;

use enkel_bytecode::{Instruction, Opcode};

use super::loops::{Loop, innermost_loops};
use super::scalar_evolution::Round;
use super::symbolic_execution::Use;
use crate::jit::graph::{Graph, NO_SITE, Step};
use crate::jit::terms::{Term, TermId, Terms};

/// The most steps in which the first address may be worked out.
const LONGEST_ADDRESS: usize = 60;

pub(super) fn keep_cells_in_registers(graph: &mut Graph) {
    for mut found in innermost_loops(graph) {
        let Some(round) = Round::of(graph, &found) else { continue };
        let mut first = Vec::new();
        if let Some((address, stride)) = recurrence(&round)
            && steps_for(&round.terms, address, &mut first).is_some()
        {
            keep(graph, &mut found, &round, (address, stride), first);
        }
    }
}

/// An address that is loaded, and its stride, if the round before is sure to have stored there,
/// and it is known of every store whether it does.
fn recurrence(round: &Round) -> Option<(TermId, i32)> {
    let addresses = |opcode| {
        let uses = round.uses.iter().filter(move |used| used.instruction.opcode == opcode);
        uses.map(|used| used.operand)
    };
    addresses(Opcode::Rload).find_map(|loaded| {
        let (stride, distance) = (round.stride(loaded)?, |to| round.terms.distance(loaded, to));
        let is_stored = round.end.cells.keys().any(|&stored| distance(stored) == Some(stride));
        let is_clear = addresses(Opcode::Rstore).all(|stored| distance(stored).is_some());
        (is_stored && is_clear).then_some((loaded, stride))
    })
}

/// `first` pushes the address as it is in the first round.
fn keep(
    graph: &mut Graph,
    found: &mut Loop,
    round: &Round,
    (address, stride): (TermId, i32),
    mut first: Vec<Step>,
) {
    // The values of this round's cell and of the next round's, and a store's two operands.
    let [this, next, value, place] = [(); 4].map(|()| graph.new_temporary());
    let next = if stride == 0 { this } else { next };
    let mut uses = Vec::from_iter(&round.uses);
    uses.sort_by_key(|used| Reverse(used.step));
    for &Use { node, step, instruction, operand } in uses {
        let steps = &mut graph.nodes[node].steps;
        match (instruction.opcode, round.terms.distance(address, operand)) {
            (Opcode::Rload, Some(0)) => {
                let check =
                    Instruction { opcode: Opcode::Check, operand: graph.array_cells.cast_signed() };
                let check = match steps[step] {
                    Step::Do(_, site) => Some(Step::Do(check, site)),
                    _ => None,
                };
                steps.splice(step..=step, check.into_iter().chain([Step::Drop, Step::Get(this)]));
            }
            (Opcode::Rstore, Some(distance)) if distance == 0 || distance == stride => {
                let cell = if distance == 0 { this } else { next };
                let ([value, place, cell], get) =
                    ([value, place, cell].map(Step::Set), [value, place].map(Step::Get));
                steps.splice(step..step, [place, value, get[0], cell, get[0], get[1]]);
            }
            _ => {}
        }
    }
    found.add_latch(graph, vec![Step::Get(next), Step::Set(this)]);
    // If this address is outside memory, nothing comes of it: the load in the loop will fault.
    first.extend([Step::Push(0), Step::Clamp(graph.array_cells, NO_SITE)]);
    first.extend([Step::Unchecked(Opcode::Rload, NO_SITE), Step::Set(this)]);
    found.add_preheader(graph, first);
}

/// Adds the steps that push `term` at the start of a round, if they are few and cannot fault.
fn steps_for(terms: &Terms, term: TermId, steps: &mut Vec<Step>) -> Option<()> {
    match terms[term] {
        _ if steps.len() > LONGEST_ADDRESS => return None,
        Term::Start(var) => steps.push(Step::Get(var)),
        Term::Sum(number, ref summands) => {
            steps.push(Step::Push(number));
            for &(summand, factor) in summands {
                steps_for(terms, summand, steps)?;
                steps.extend([
                    Step::Push(factor),
                    Step::pure(Opcode::Mul),
                    Step::pure(Opcode::Add),
                ]);
            }
        }
        Term::Apply(opcode, a, b) => {
            let divides = matches!(opcode, Opcode::Div | Opcode::Mod);
            if divides && terms.as_constant(b).is_none_or(|divisor| divisor <= 0) {
                return None;
            }
            steps_for(terms, a, steps)?;
            steps_for(terms, b, steps)?;
            steps.push(Step::pure(opcode));
        }
        _ => return None,
    }
    Some(())
}
