//! Vectorisation: a [`VectorLoop`] in front of a loop does most of its rounds, four at a time.
//!
//! The loop itself stays as it is, with its checks. It does the last few rounds, and each in which
//! something unusual happens: a fault, an overlap of two ranges, or a rare side of a branch. After
//! a few rounds it lets the vector loop try again, and waits longer each time that is in vain.
//!
//! ```text
//! while i < n do begin                again: while i + 3 < n, and A.i to A.(i + 3) are in memory,
//!   if A.i < least then begin      =>            and none of them is below least, do i is i + 4;
//!     least is A.i; at is i end;             up to four rounds of the loop; goto again
//!   i is i + 1 end
//! ```

mod dependences;
mod reductions;

use enkel_bytecode::Opcode;

use super::liveness::Liveness;
use super::loops::{Loop, innermost_loops};
use super::scalar_evolution::Round;
use super::symbolic_execution::Cells;
use crate::jit::branch_profile::Odds;
use crate::jit::graph::{Exit, Graph, Node, Step, Var, opposite};
use crate::jit::terms::{Term, TermId};
use crate::jit::vector_loop::{LANES, Limit, VectorLoop};

/// A loop that has had fewer rounds so far is not worth the compiling. The bar is low, since inner
/// loops often grow as the outer one goes on.
const FEWEST_ROUNDS: f32 = 2.5;
/// The same for a loop that cannot tell beforehand whether it will be short.
const FEWEST_UNCOUNTED: f32 = 16.0;
/// A side of a branch with lower odds may be left to the loop itself.
const RARE: f32 = 0.03;

pub(super) fn vectorise_loops(graph: &mut Graph) {
    let mut loops = innermost_loops(graph);
    loops.retain(|found| found.usual_rounds(graph) >= FEWEST_ROUNDS);
    if loops.is_empty() {
        return;
    }
    let liveness = Liveness::of(graph);
    for mut found in loops {
        let is_needed = |var| liveness.is_needed(var, found.header(), graph);
        // It is best if the vector loop can follow every path.
        let vector_loop = [0.0, RARE].into_iter().find_map(|rare| {
            let round = Round::assuming(graph, &found, Cells::Separate, rare)?;
            plan(round, graph.array_cells.cast_signed(), is_needed)
        });
        let is_long = found.usual_rounds(graph) >= FEWEST_UNCOUNTED;
        if let Some(vector_loop) = vector_loop.filter(|it| is_long || it.exits.is_empty()) {
            put_in_front(graph, &mut found, vector_loop);
        }
    }
}

/// `None` if the rounds cannot be done side by side.
fn plan(mut round: Round, array_cells: i32, is_needed: impl Fn(Var) -> bool) -> Option<VectorLoop> {
    if !round.is_complete {
        return None;
    }
    let direction = dependences::direction(&round)?;
    let mut limits = dependences::bounds(&mut round, array_cells)?;
    let obstacles = dependences::overlaps(&mut round, direction, &mut limits)?;
    let (mut count, mut exits) = (None, Vec::new());
    for (_, path) in &round.exits {
        match counted_exit(&round, path) {
            Some(limit) => limits.push(*count.insert(limit)),
            None => exits.push(path.clone()),
        }
    }
    let mut stores = Vec::from_iter(round.end.cells.clone());
    stores.retain(|&(address, _)| round.stride(address) != Some(0));

    let mut effects = Vec::from_iter(stores.iter().map(|&(_, value)| value));
    effects.extend(exits.iter().flatten().map(|&(condition, _)| condition));
    let outputs = reductions::outputs(&mut round, &effects, is_needed)?;

    let Round { terms, mut strides, uses, .. } = round;
    strides.resize(terms.len(), None);
    let mut roots = [effects, obstacles.clone()].concat();
    roots.extend(uses.iter().map(|used| used.operand));
    roots.extend(limits.iter().flat_map(|limit| [limit.value, limit.limit]));
    roots.extend(outputs.iter().flat_map(|output| [output.start, output.end]));
    let is_used = terms.needed_by(roots);
    let is_input = |&term: &TermId| is_used[term] && matches!(terms[term], Term::Start(_));
    let inputs = (0..terms.len()).filter(is_input).collect();
    Some(VectorLoop {
        terms,
        strides,
        inputs,
        direction,
        obstacles,
        count,
        limits,
        exits,
        stores,
        outputs,
    })
}

/// The limit for a test in each round, if that compares a counter with what it is heading for.
fn counted_exit(round: &Round, path: &[(TermId, bool)]) -> Option<Limit> {
    use Opcode::{Gq, Gt, Lq, Lt, Neq};
    let &[(condition, leaves_if)] = path else { return None };
    let Term::Apply(comparison, a, b) = round.terms[condition] else { return None };
    let stays_if = if leaves_if { opposite(comparison)? } else { comparison };
    let (a_rises, value, limit) = match (round.stride(a)?, round.stride(b)?) {
        (0, 0) => return None,
        (stride, 0) => (stride > 0, a, b),
        (0, stride) => (stride < 0, b, a),
        _ => return None,
    };
    // Said of `a` and `b`, and then of the counter and its limit.
    let is_strict = match (stays_if, a_rises) {
        (Neq, _) | (Lt, true) | (Gt, false) => true,
        (Lq, true) | (Gq, false) => false,
        _ => return None,
    };
    let comparison = match (round.stride(value)? > 0, is_strict) {
        (true, true) => Lt,
        (true, false) => Lq,
        (false, true) => Gt,
        (false, false) => Gq,
    };
    Some(Limit { value, comparison, limit })
}

fn put_in_front(graph: &mut Graph, found: &mut Loop, vector_loop: VectorLoop) {
    use Step::{Get, Push, Select, Set};
    let variable = |term| match vector_loop.terms[term] {
        Term::Start(var) => Some(var),
        _ => None,
    };
    let inputs = Vec::from_iter(vector_loop.inputs.iter().filter_map(|&input| variable(input)));
    let outputs = Vec::from_iter(vector_loop.outputs.iter().filter_map(|it| variable(it.start)));
    let (index, pops) = (graph.vector_loops.len() as u32, inputs.len() as u16);
    let mut steps = Vec::from_iter(inputs.into_iter().map(Get));
    steps.push(Step::Vector { index, pops, pushes: 1 + outputs.len() as u16 });
    steps.extend(outputs.into_iter().rev().map(Set));
    graph.vector_loops.push(vector_loop);

    // The rounds that the loop does itself before the next try, and how many of them are left.
    let [pause, left] = [(); 2].map(|()| graph.new_temporary());
    let [add, subtract, at_least, differs] =
        [Opcode::Add, Opcode::Sub, Opcode::Gq, Opcode::Neq].map(Step::pure);
    // pause is (4 if the rounds done, which are still on the stack, are at least 4, else 2 * pause)
    steps.extend([Push(LANES), at_least, Push(LANES), Get(pause), Get(pause), add, Select]);
    steps.extend([Set(pause), Get(pause), Set(left)]);
    let count = vec![Get(left), Push(1), subtract, Set(left), Get(left), Push(0), differs];

    let latch = found.add_latch(graph, count);
    let entry = found.add_preheader(graph, vec![Push(LANES / 2), Set(pause)]);
    let header = found.header();
    let vector = graph.add(Node { steps, exit: Exit::Goto(header), ..graph.nodes[header] });
    graph.nodes[entry].exit = Exit::Goto(vector);
    graph.nodes[latch].exit = Exit::Branch([header, vector], Odds::UNKNOWN);
}
