//! Scalar evolution: what one round of a loop does, in terms of the values that it starts with.
//!
//! The round is [run on terms](super::symbolic_execution), along all its paths. If `i` ends as
//! `i + 1`, it is an induction variable, and the address `A + 2 * i` has a *stride* of 2.

use std::collections::BTreeMap;

use enkel_bytecode::Opcode;

use super::loops::Loop;
use super::symbolic_execution::{Cells, Executor, State, Use};
use crate::jit::graph::{Exit, Graph, NodeId, Var};
use crate::jit::terms::{Term, TermId, Terms};

/// The conditions that lead to a place, outermost first, with the truth of each. A branch that
/// leaves the loop adds none to the side that stays, so what every round does has an empty path.
pub(super) type Path = Vec<(TermId, bool)>;

pub(super) struct Round {
    pub terms: Terms,
    pub end: State,
    pub uses: Vec<Use>,
    /// The branches with a side that was not followed, and the path to that side.
    pub exits: Vec<(NodeId, Path)>,
    /// Whether `end` and `uses` tell all that it does.
    pub is_complete: bool,
    /// For each term, what each round adds to it, if that is always the same.
    pub strides: Vec<Option<TermId>>,
}

struct Walk<'a> {
    graph: &'a Graph,
    found: &'a Loop,
    rare: f32,
    executor: Executor,
    exits: Vec<(NodeId, Path)>,
}

impl Walk<'_> {
    /// The edges from a node that are followed: where each leads, as a place among the loop's
    /// nodes, and by which path. The others are noted as exits.
    fn edges(&mut self, node: NodeId, path: Path, condition: Option<TermId>) -> Vec<(usize, Path)> {
        let place = |node| self.found.nodes.iter().position(|&it| it == node);
        let exit = &self.graph.nodes[node].exit;
        let (&Exit::Branch(sides, odds), Some(condition)) = (exit, condition) else {
            let next = exit.successors().first().copied().and_then(place);
            return Vec::from_iter(next.map(|next| (next, path)));
        };
        let mut places = sides.map(place);
        if let [Some(_), Some(_)] = places
            && let Some(side) = (0..2).find(|&side| odds.of_side(side) < self.rare)
        {
            places[side] = None;
        }
        let given = |truth| [&path[..], &[(condition, truth)]].concat();
        match (places, self.executor.terms.as_constant(condition)) {
            ([Some(next), _], Some(1)) | ([_, Some(next)], Some(0)) => vec![(next, path)],
            ([Some(yes), Some(no)], _) => vec![(yes, given(true)), (no, given(false))],
            ([yes, no], _) => {
                self.exits.push((node, given(yes.is_none())));
                Vec::from_iter(yes.or(no).map(|next| (next, path)))
            }
        }
    }

    /// Where paths meet, the longest and its twin become one without their last condition, until
    /// one is left. The twin is the path that differs from it in that condition's truth alone.
    fn merge(&mut self, mut arrivals: Vec<(Path, State)>) -> Option<(Path, State)> {
        while arrivals.len() > 1 {
            arrivals.sort_by_key(|(path, _)| path.len());
            let (mut path, state) = arrivals.pop()?;
            let last = path.pop();
            let twin = Path::from_iter(path.iter().copied().chain(last.map(|(it, is)| (it, !is))));
            let twin = arrivals.iter().position(|(other, _)| *other == twin);
            let (_, other) = arrivals.remove(twin.unwrap_or(0));
            let (condition, holds) = last.filter(|_| twin.is_some()).unwrap_or_else(|| {
                // The jumps are tangled. Neither when this place is reached is known, nor how.
                self.executor.is_complete = false;
                path = vec![(self.executor.terms.unknown(), true)];
                (self.executor.terms.unknown(), true)
            });
            let [yes, no] = if holds { [&state, &other] } else { [&other, &state] };
            arrivals.push((path, self.executor.choose(condition, yes, no)));
        }
        arrivals.pop()
    }
}

impl Round {
    /// Follows every path, and takes nothing for granted.
    pub fn of(graph: &Graph, found: &Loop) -> Option<Round> {
        Round::assuming(graph, found, Cells::MayOverlap, 0.0)
    }

    /// Does not follow the side of a branch whose odds are below `rare`. `None` if there is a cycle
    /// within the loop, or no way round it.
    pub fn assuming(graph: &Graph, found: &Loop, cells: Cells, rare: f32) -> Option<Round> {
        let mut walk =
            Walk { graph, found, rare, executor: Executor::new(cells), exits: Vec::new() };
        // For each node, what comes along the edges to it. In the end, the header's have gone round.
        let mut arrivals = vec![Vec::new(); found.nodes.len()];
        arrivals[0].push((Path::new(), State::default()));
        for (place, &node) in found.nodes.iter().enumerate() {
            let Some((path, mut state)) = walk.merge(std::mem::take(&mut arrivals[place])) else {
                continue;
            };
            let condition = walk.executor.run(node, &graph.nodes[node].steps, &mut state);
            for (next, path) in walk.edges(node, path, condition) {
                if next != 0 && next <= place {
                    return None;
                }
                arrivals[next].push((path, state.clone()));
            }
        }
        let (_, end) = walk.merge(std::mem::take(&mut arrivals[0]))?;
        let Walk { executor: Executor { terms, uses, is_complete, .. }, exits, .. } = walk;
        let mut round = Round { terms, end, uses, exits, is_complete, strides: Vec::new() };
        round.find_strides();
        Some(round)
    }

    /// The stride of a term, if it is a constant.
    pub fn stride(&self, term: TermId) -> Option<i32> {
        self.terms.as_constant(self.strides[term]?)
    }

    /// First the invariants are found. An induction variable is one that grows by one of those.
    fn find_strides(&mut self) {
        let mut growths = BTreeMap::new();
        for (&var, &end) in &self.end.values {
            let start = self.terms.add(Term::Start(var));
            growths.insert(var, self.terms.apply(Opcode::Sub, end, start));
        }
        let zero = self.terms.constant(0);
        let invariants = self.strides_given(|var| match growths.get(&var) {
            Some(&growth) if growth != zero => None,
            _ => Some(zero),
        });
        self.strides = self.strides_given(|var| {
            let growth = growths.get(&var).copied().unwrap_or(zero);
            (invariants[growth] == Some(zero)).then_some(growth)
        });
    }

    fn strides_given(
        &mut self,
        of_variable: impl Fn(Var) -> Option<TermId>,
    ) -> Vec<Option<TermId>> {
        let terms = &mut self.terms;
        let (zero, mut strides) = (terms.constant(0), Vec::<Option<TermId>>::new());
        // A stride may be a new term, which then gets its turn.
        while strides.len() < terms.len() {
            let is_invariant = |term: TermId| strides[term] == Some(zero);
            strides.push(match terms[strides.len()].clone() {
                Term::Start(var) => of_variable(var),
                Term::Unknown(_) => None,
                Term::Load(address) if self.end.cells.contains_key(&address) => None,
                term if term.operands().into_iter().all(is_invariant) => Some(zero),
                Term::Sum(_, summands) => summands.iter().try_fold(zero, |sum, &(term, factor)| {
                    let more = terms.times(strides[term]?, factor);
                    Some(terms.apply(Opcode::Add, sum, more))
                }),
                Term::Apply(Opcode::Mul, a, factor) | Term::Apply(Opcode::Mul, factor, a)
                    if is_invariant(factor) =>
                {
                    strides[a].map(|stride| terms.apply(Opcode::Mul, stride, factor))
                }
                _ => None,
            });
        }
        strides
    }
}
