//! Value-range analysis, and with it bounds-check elimination.
//!
//! The graph is run on ranges in place of numbers, until the ranges stop growing. In the body of
//! `i is 0; while i < 100 do`, the range of `i` is 0 to 99, so `A.i` needs no bounds check, and
//! `i / 10` no correction for its sign. A variable with only one value becomes a constant, and a
//! branch that can go only one way becomes a jump.
//!
//! ```text
//! n is 100; i is 0;                         i is 0;
//! while i < n do begin                 =>   while i < 100 do begin
//!   check A + i; A.i is 0; ...                A.i is 0; ...
//! ```

mod facts;
mod range;

use enkel_bytecode::flow::{Analysis, Direction, solve};

use crate::jit::HashMap;
use crate::jit::graph::{Exit, Graph, Node, NodeId, Step, Var};
use crate::jit::summaries::Summaries;
pub(super) use facts::Facts;
use facts::Ranges;
use range::Range;

/// How often a loop may stretch a range by no more than it needs. Counters would never stop.
const SMALL_STRETCHES: u32 = 2;

/// `on_entry` gives the value of a variable at the start of the graph, where that is certain.
pub(super) fn remove_needless_checks(
    graph: &mut Graph,
    summaries: &Summaries,
    on_entry: impl Fn(Var) -> Option<i32>,
) {
    let known = graph.nodes.iter().flat_map(|node| &node.steps).filter_map(|step| match *step {
        Step::Get(var) => Some((var, Range::exactly(on_entry(var)?))),
        _ => None,
    });
    let on_entry = Facts::new(known.collect(), 0, graph.array_cells);
    let (stretches, limits) = (HashMap::default(), limits(graph));
    let mut analysis = ValueRanges { graph, summaries, on_entry, stretches, limits };
    let Some(facts) = solve(graph, &mut analysis) else { return };

    let reached = facts.into_iter().enumerate().filter_map(|(id, facts)| Some((id, facts?)));
    let simplified = Vec::from_iter(reached.map(|(id, facts)| (id, analysis.simplify(id, facts))));
    for (id, node) in simplified {
        graph.nodes[id] = node;
    }
}

struct ValueRanges<'a> {
    graph: &'a Graph,
    summaries: &'a Summaries<'a>,
    on_entry: Facts,
    stretches: HashMap<(NodeId, Var), u32>,
    limits: HashMap<(NodeId, Var), Range>,
}

impl Analysis for ValueRanges<'_> {
    type Fact = Facts;
    const DIRECTION: Direction = Direction::Forward;
    const MOST_SWEEPS: usize = 40;

    fn start(&self, _: NodeId) -> Facts {
        self.on_entry.clone()
    }

    fn join(&self, facts: &mut Facts, other: &Facts) {
        join(&mut facts.ranges, &other.ranges);
    }

    /// A branch's comparison is left to its edges, each of which learns from it.
    fn transfer(&self, node: NodeId, facts: &mut Facts) {
        facts.run(self.graph.nodes[node].split_test().0);
    }

    fn along_edge(&self, node: NodeId, number: usize, facts: &Facts) -> Option<Facts> {
        let node = &self.graph.nodes[node];
        let mut ranges = match node.split_test().1 {
            Some(comparison) => facts.given(comparison, number == 0)?,
            None => facts.ranges.clone(),
        };
        ranges.retain(|var, range| !matches!(var, Var::Temporary(_)) && *range != Range::ANY);
        if let Exit::Call { callee, .. } = node.exit {
            ranges.retain(|&var, _| !self.summaries.effects(callee).writes.contains(var));
        }
        let next = &self.graph.nodes[node.exit.successors()[number]];
        Some(facts.with(ranges, next.depth))
    }

    fn widen(&mut self, node: NodeId, old: &Facts, new: &mut Facts) {
        for (&var, range) in &mut new.ranges {
            let Some(&before) = old.ranges.get(&var).filter(|&before| before != range) else {
                continue;
            };
            let stretches = self.stretches.entry((node, var)).or_default();
            *stretches += 1;
            if *stretches > SMALL_STRETCHES {
                let limit = self.limits.get(&(node, var)).copied().unwrap_or(Range::ANY);
                *range = before.widened(*range, limit);
            }
        }
    }
}

impl ValueRanges<'_> {
    /// The node, rewritten with the `facts` at its start.
    fn simplify(&self, id: NodeId, mut facts: Facts) -> Node {
        let mut node = self.graph.nodes[id].clone();
        // Nothing that is known holds on a side that never runs, so that side has to go.
        if let Exit::Branch(..) = node.exit {
            let mut at_test = facts.clone();
            self.transfer(id, &mut at_test);
            if let Some(never) = (0..2).find(|&side| self.along_edge(id, side, &at_test).is_none())
            {
                node.decide(1 - never);
            }
        }
        node.steps.retain_mut(|step| facts.simplify(step));
        node
    }
}

/// What a test such as `i < 100` lets through to each node that follows it. The top of a `do` loop
/// has no test of its own to narrow a range again, so widening has to stop there.
fn limits(graph: &Graph) -> HashMap<(NodeId, Var), Range> {
    let mut limits = HashMap::default();
    for node in graph.order().into_iter().map(|id| &graph.nodes[id]) {
        let (steps, Some(comparison)) = node.split_test() else { continue };
        let mut operands = steps.iter().rev().filter(|step| !matches!(step, Step::Line(_)));
        let (var, bound) = match (operands.next(), operands.next()) {
            (Some(&Step::Push(bound)), Some(&Step::Get(var))) => (var, Range::exactly(bound)),
            (Some(&Step::Get(_)), Some(&Step::Get(var))) => (var, Range::ANY),
            _ => continue,
        };
        for (&next, truth) in node.exit.successors().iter().zip([true, false]) {
            if let Some([limit, _]) = Range::given(comparison, truth, Range::ANY, bound) {
                limits.insert((next, var), limit);
            }
        }
    }
    limits
}

fn join(ranges: &mut Ranges, other: &Ranges) {
    ranges.retain(|var, range| {
        *range = range.or(other.get(var).copied().unwrap_or(Range::ANY));
        *range != Range::ANY
    });
}
