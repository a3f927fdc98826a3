//! Reductions: the variables that one round hands to the next, and which of them vectors allow.
//!
//! A counter is known in advance. A sum, a minimum and the like can be gathered in any order, as
//! long as nothing else in the loop looks at them. A value that is just kept for a round moves over
//! by one lane. Any other such variable rules vectors out.

use enkel_bytecode::Opcode;

use super::super::scalar_evolution::Round;
use crate::jit::graph::Var;
use crate::jit::terms::{Term, TermId, Terms};
use crate::jit::vector_loop::{Output, Reduction, Role};

/// What becomes of each variable that is set and needed, and of each cell that serves as one. `effects` are all else that a round
/// works out in vectors.
pub(super) fn outputs(
    round: &mut Round,
    effects: &[TermId],
    is_needed: impl Fn(Var) -> bool,
) -> Option<Vec<Output>> {
    let variables = round.end.values.iter().filter(|&(&var, _)| is_needed(var));
    let variables = variables.map(|(&var, &end)| (Term::Start(var), end));
    let cells = round.end.cells.iter().filter(|&(&address, _)| round.stride(address) == Some(0));
    let cells = cells.map(|(&address, &end)| (Term::Load(address), end));
    let mut outputs = Vec::new();
    for (start, end) in Vec::from_iter(variables.chain(cells)) {
        let start = round.terms.add(start);
        let has_stride = round.strides.get(start).is_some_and(Option::is_some);
        let role = if has_stride { Role::Induction } else { Role::Last };
        outputs.extend((start != end || !has_stride).then_some(Output { start, end, role }));
    }
    for index in 0..outputs.len() {
        let Output { start, end, role } = outputs[index];
        let depends = round.terms.depending_on(start);
        let ends = outputs.iter().map(|output| output.end);
        let mut readers = ends.chain(effects.iter().copied()).filter(|&term| depends[term]);
        if role == Role::Induction || readers.next().is_none() {
            continue;
        }
        let sources = round.terms.needed_by([end]);
        let is_carried = |it: &Output| it.role != Role::Induction && sources[it.start];
        if !outputs.iter().any(is_carried) {
            outputs[index].role = Role::Previous;
            continue;
        }
        let is_private = effects.iter().all(|&effect| !depends[effect])
            && outputs.iter().all(|other| other.end == end || !depends[other.end]);
        let mut reduction = None;
        if !is_private || !reduces(&round.terms, end, &depends, &mut reduction) {
            return None;
        }
        for other in outputs.iter_mut().filter(|other| other.end == end) {
            // Two variables that are gathered into each other.
            if other.role != Role::Last {
                return None;
            }
            other.role = Role::CopyOf(index);
        }
        outputs[index].role = Role::Reduction(reduction?);
    }
    Some(outputs)
}

/// Whether `term` is a variable combined with other values, on each path, and always by the same
/// operation. That is left in `found`. `depends` tells the terms that depend on the variable.
fn reduces(terms: &Terms, term: TermId, depends: &[bool], found: &mut Option<Reduction>) -> bool {
    // Operands have lower numbers, so each term gets its turn after all that lead to it.
    let mut is_reached = vec![false; term + 1];
    is_reached[term] = true;
    for id in (0..=term).rev() {
        if !is_reached[id] {
            continue;
        }
        let carried = Vec::from_iter(terms[id].operands().into_iter().filter(|&it| depends[it]));
        let operation = match (&terms[id], &carried[..]) {
            (_, []) if depends[id] => None,
            (&Term::Select(condition, ..), [_, _]) if !depends[condition] => None,
            (Term::Sum(_, summands), &[only]) if summands.contains(&(only, 1)) => {
                Some(Reduction::Apply(Opcode::Add))
            }
            (&Term::Apply(opcode @ (Opcode::And | Opcode::Or | Opcode::Xor), ..), [_]) => {
                Some(Reduction::Apply(opcode))
            }
            (Term::Min(..), [_]) => Some(Reduction::Min),
            (Term::Max(..), [_]) => Some(Reduction::Max),
            _ => return false,
        };
        if operation.is_some_and(|operation| *found.get_or_insert(operation) != operation) {
            return false;
        }
        carried.into_iter().for_each(|operand| is_reached[operand] = true);
    }
    true
}
