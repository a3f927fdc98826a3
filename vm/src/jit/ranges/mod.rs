//! A graph goes in, and comes out without the checks that cannot fail.
//!
//! The graph is run on ranges in place of numbers, until the ranges stop growing. In the body of
//! `i is 0; while i < 100 do`, the range of `i` is 0 to 99, so `A.i` needs no bounds check, and
//! `i / 10` no correction for its sign. A variable with only one value becomes a constant, and a
//! branch that can go only one way becomes a jump.

mod facts;
mod range;

use std::collections::HashMap;

use super::catalogue::Catalogue;
use super::graph::{Exit, Graph, Node, NodeId, Step, Var};
use facts::{Facts, Ranges};
use range::Range;

/// How often a loop may stretch a range by no more than it needs. Counters would never stop.
const SMALL_STRETCHES: u32 = 2;
/// The analysis is given up once it has run this many times over the graph.
const MOST_ROUNDS: usize = 40;

struct Analysis<'a> {
    catalogue: &'a Catalogue<'a>,
    array_cells: usize,
    /// At the start of each node; `None` until it is reached.
    before: Vec<Option<Ranges>>,
    /// Whether that has changed since the node was last run.
    is_due: Vec<bool>,
    stretches: HashMap<(NodeId, Var), u32>,
}

/// `on_entry` gives the value of a variable at the start of the graph, where that is certain.
pub(super) fn remove_needless_checks(
    graph: &mut Graph,
    catalogue: &Catalogue,
    array_cells: usize,
    on_entry: impl Fn(Var) -> Option<i32>,
) {
    let known = graph.nodes.iter().flat_map(Node::all_steps).filter_map(|step| match *step {
        Step::Get(var) => Some((var, Range::exactly(on_entry(var)?))),
        _ => None,
    });
    let mut analysis = Analysis {
        catalogue,
        array_cells,
        before: vec![None; graph.nodes.len()],
        is_due: vec![false; graph.nodes.len()],
        stretches: HashMap::new(),
    };
    analysis.arrive(0, known.collect(), false);
    let order = graph.order();
    if (0..MOST_ROUNDS).any(|_| !analysis.round(graph, &order)) {
        order.into_iter().for_each(|id| analysis.simplify(id, &mut graph.nodes[id]));
    }
}

impl Analysis<'_> {
    /// Runs the nodes that are due, and says whether there were any.
    fn round(&mut self, graph: &Graph, order: &[NodeId]) -> bool {
        let (mut is_earlier, mut has_run) = (vec![false; graph.nodes.len()], false);
        for &id in order {
            is_earlier[id] = true;
            if std::mem::take(&mut self.is_due[id]) {
                has_run = true;
                for (next, ranges) in self.run(id, &graph.nodes[id]) {
                    self.arrive(next, ranges, is_earlier[next]);
                }
            }
        }
        has_run
    }

    fn facts(&self, id: NodeId, node: &Node) -> Option<Facts> {
        Some(Facts::new(self.before[id].clone()?, node.depth, self.array_cells))
    }

    /// The nodes that control may go on to, and the ranges that it brings them.
    fn run(&self, id: NodeId, node: &Node) -> Vec<(NodeId, Ranges)> {
        let Some(facts) = self.facts(id, node) else { return Vec::new() };
        match (&node.exit, &node.steps[..]) {
            (&Exit::Branch([yes, no]), [steps @ .., Step::Do(test, _)])
                if test.opcode.pops() == 2 =>
            {
                let facts = facts.after(steps);
                let side = |(next, truth)| Some((next, facts.clone().given(test.opcode, truth)?));
                [(yes, true), (no, false)].into_iter().filter_map(side).collect()
            }
            // Both sides of a choice are carried out, so its condition says nothing about them.
            (Exit::Choose(arms, next), steps) => {
                let facts = facts.after(steps);
                arms.iter().map(|arm| (*next, facts.clone().after(arm).ranges)).collect()
            }
            (exit, steps) => {
                let mut ranges = facts.after(steps).ranges;
                if let Exit::Call { callee, .. } = *exit {
                    ranges.retain(|&var, _| !self.catalogue.effects(callee).writes.contains(var));
                }
                exit.successors().iter().map(|&next| (next, ranges.clone())).collect()
            }
        }
    }

    fn arrive(&mut self, id: NodeId, arriving: Ranges, closes_loop: bool) {
        let Some(ranges) = &mut self.before[id] else {
            (self.before[id], self.is_due[id]) = (Some(arriving), true);
            return;
        };
        ranges.retain(|&var, range| {
            let both = range.or(arriving.get(&var).copied().unwrap_or(Range::ANY));
            if both != *range {
                let stretches = self.stretches.entry((id, var)).or_default();
                *stretches += u32::from(closes_loop);
                let gives_up = closes_loop && *stretches > SMALL_STRETCHES;
                *range = if gives_up { range.widened(both) } else { both };
                self.is_due[id] = true;
            }
            *range != Range::ANY
        });
    }

    fn simplify(&self, id: NodeId, node: &mut Node) {
        let Some(mut facts) = self.facts(id, node) else { return };
        // Nothing that is known holds on a side that never runs, so that side has to go.
        if let (Exit::Branch(_), &[(only, _)]) = (&node.exit, &self.run(id, node)[..]) {
            node.steps.push(Step::Drop);
            node.exit = Exit::Goto(only);
        }
        node.steps.retain_mut(|step| facts.simplify(step));
        if let Exit::Choose(arms, _) = &mut node.exit {
            for arm in arms {
                let mut facts = facts.clone();
                arm.retain_mut(|step| facts.simplify(step));
            }
        }
    }
}
