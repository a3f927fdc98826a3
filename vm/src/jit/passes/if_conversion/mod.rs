//! If-conversion: both sides of an `if` are worked out, and a `select` takes the right one.
//!
//! That pays where the branch would often be mispredicted. One that is not costs next to nothing,
//! and lets the next round of a loop begin before its condition is known, so it stays.
//!
//! ```text
//! if a > b then m is a else m is b   =>   m is select(a > b, a, b)
//! ```

mod cost;
mod speculation;

use std::collections::BTreeSet;

use enkel_bytecode::Opcode;
use enkel_bytecode::flow::Loops;

use super::liveness::Liveness;
use crate::jit::graph::{Exit, Graph, NO_SITE, NodeId, Step, Var};
use speculation::Speculation;

struct Converter {
    /// The number of edges to each node.
    edges: Vec<usize>,
    liveness: Liveness,
    loops: Loops,
    has_added_checks: bool,
}

/// One side of a branch, as far as no other path joins it.
struct Side {
    steps: Vec<Step>,
    end: NodeId,
}

/// Says whether it has added checks, which may be needless.
pub(super) fn convert_ifs(graph: &mut Graph) -> bool {
    let Some(loops) = Loops::of(graph) else { return false };
    let (edges, liveness) = (graph.edges_into(), Liveness::of(graph));
    let mut converter = Converter { edges, liveness, loops, has_added_checks: false };
    // An inner `if` comes first, and is then just steps to the one around it.
    for node in graph.order().into_iter().rev() {
        converter.convert(graph, node);
    }
    converter.has_added_checks
}

impl Converter {
    fn convert(&mut self, graph: &mut Graph, node: NodeId) -> Option<()> {
        let Exit::Branch(firsts, odds) = graph.nodes[node].exit else { return None };
        let sides = firsts.map(|first| self.side(graph, first));
        let join = sides[0].end;
        if join != sides[1].end
            || [node, firsts[0], join].iter().any(|&it| graph.nodes[it].depth > 0)
        {
            return None;
        }
        if !sides.iter().all(|side| speculation::is_possible(&side.steps)) {
            return None;
        }
        let set = sides.iter().flat_map(|side| &side.steps).filter_map(|step| match *step {
            Step::Set(var) if self.liveness.is_needed(var, join, graph) => Some(var),
            _ => None,
        });
        let chosen = BTreeSet::from_iter(set);
        let header = self.loops.around(node).next().map(|it| self.loops.all()[it].header);
        let is_carried = |&var: &Var| header.is_some_and(|top| self.liveness.is_read(var, top));
        let cost = cost::of_speculating(&graph.nodes[node].steps, &sides, odds)
            + cost::of_choosing(chosen.len(), chosen.iter().any(is_carried));
        if cost > cost::of_branch(odds) {
            return None;
        }
        let mut steps = sides.iter().flat_map(|side| &side.steps);
        self.has_added_checks |= steps.any(|step| matches!(step, Step::Unchecked(..)));
        let steps = without_branch(graph, &sides, &chosen);
        graph.nodes[node].steps.extend(steps);
        graph.nodes[node].exit = Exit::Goto(join);
        self.edges[join] -= 1;
        Some(())
    }

    fn side(&self, graph: &Graph, first: NodeId) -> Side {
        let mut side = Side { steps: Vec::new(), end: first };
        while let (1, &Exit::Goto(next)) = (self.edges[side.end], &graph.nodes[side.end].exit) {
            side.steps.extend(&graph.nodes[side.end].steps);
            side.end = next;
        }
        side
    }
}

impl Side {
    fn stores(&self) -> usize {
        self.steps.iter().filter(|step| step.opcode() == Some(Opcode::Rstore)).count()
    }
}

/// Whether one store can serve both sides: each has one, which no load follows.
fn share_a_store(sides: &[Side; 2]) -> bool {
    sides.iter().all(|side| {
        let last_access = side.steps.iter().rfind(|step| step.is_access());
        side.stores() == 1 && last_access.and_then(|step| step.opcode()) == Some(Opcode::Rstore)
    })
}

/// The steps that pop the condition, and do what the right side would.
fn without_branch(graph: &mut Graph, sides: &[Side; 2], chosen: &BTreeSet<Var>) -> Vec<Step> {
    let condition = graph.new_temporary();
    let holds = Step::Get(condition);
    let fails = [holds, Step::Push(0), Step::pure(Opcode::Eq)];
    let yes = Speculation::of(graph, &sides[0].steps, &[holds], share_a_store(sides));
    let no = Speculation::of(graph, &sides[1].steps, &fails, share_a_store(sides));

    let mut steps = [&[Step::Set(condition)], &yes.steps[..], &no.steps].concat();
    if let Some((yes, no)) = yes.store.zip(no.store) {
        for (yes, no) in yes.into_iter().zip(no) {
            steps.extend([holds, Step::Get(yes), Step::Get(no), Step::Select]);
        }
        steps.push(Step::Unchecked(Opcode::Rstore, NO_SITE));
    }
    for &var in chosen {
        steps.extend([holds, yes.get(var), no.get(var), Step::Select, Step::Set(var)]);
    }
    steps
}
