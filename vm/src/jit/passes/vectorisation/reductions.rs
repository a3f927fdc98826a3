//! Reductions: the variables that one round hands to the next, and which of them vectors allow.
//!
//! | A round does | [`Role`] | Because |
//! | --- | --- | --- |
//! | `i is i + 2` | induction | it is known in advance |
//! | `t is A.i`, before it reads `t` | last | no round needs the one before |
//! | `t is A.i`, after it has read `t` | previous | the values move over by one lane |
//! | `s is s + A.i` | reduction | any order will do, as long as nothing else reads `s` |
//! | `rval is s + A.i; s is rval` | copy, for `rval` | it ends as `s` does |
//!
//! Any other variable rules vectors out.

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
    let changes = Vec::from_iter(variables.chain(cells));
    let changes = Vec::from_iter(changes.into_iter().map(|(it, end)| (round.terms.add(it), end)));

    let terms = &round.terms;
    let has_stride = |term| round.strides.get(term).is_some_and(Option::is_some);
    let ends = || changes.iter().map(|&(_, end)| end);
    let is_read = terms.needed_by(ends().chain(effects.iter().copied()));
    // The values that a round gets from the one before, and cannot know in advance.
    let is_carried = |start: TermId| is_read[start] && !has_stride(start);
    let mut outputs = Vec::new();
    for &(start, end) in &changes {
        let sources = terms.needed_by([end]);
        let role = if has_stride(start) {
            Role::Induction
        } else if !is_carried(start) {
            Role::Last
        } else if !changes.iter().any(|&(other, _)| is_carried(other) && sources[other]) {
            Role::Previous
        } else {
            let depends = terms.depending_on(start);
            let mut others = ends().filter(|&other| other != end).chain(effects.iter().copied());
            let is_private = !others.any(|other| depends[other]);
            Role::Reduction(reduction(terms, end, &depends).filter(|_| is_private)?)
        };
        outputs.push(Output { start, end, role });
    }
    // The lanes of a reduction hold only parts, so whatever ends equal to it has to wait for the whole.
    for (index, Output { end, role, .. }) in outputs.clone().into_iter().enumerate() {
        for (other, twin) in outputs.iter_mut().enumerate() {
            if matches!(role, Role::Reduction(_)) && other != index && twin.end == end {
                twin.role = (twin.role == Role::Last).then_some(Role::CopyOf(index))?;
            }
        }
    }
    Some(outputs)
}

/// The operation by which `term` combines a variable with other values, if that is the same on
/// every path. `depends` tells the terms that depend on the variable.
fn reduction(terms: &Terms, term: TermId, depends: &[bool]) -> Option<Reduction> {
    let mut found = None;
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
            _ => return None,
        };
        if operation.is_some_and(|operation| *found.get_or_insert(operation) != operation) {
            return None;
        }
        carried.into_iter().for_each(|operand| is_reached[operand] = true);
    }
    found
}
