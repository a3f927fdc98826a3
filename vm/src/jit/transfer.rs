//! A graph and its promoted variables go in; the graph comes out with the steps that carry them
//! between memory and registers.
//!
//! A variable is *live* where the graph may still read its value, and *dirty* where memory may
//! not have that value. It is fetched where it is live but in no register, and written back where
//! it stops being live or a callee needs it. So it takes up a register no longer than it must.

use std::collections::HashMap;

use super::catalogue::{Catalogue, Globals};
use super::graph::{Exit, Graph, Node, NodeId, Step, Var};

/// A bit for each promoted variable.
type Set = u64;

struct Transfers<'a> {
    promoted: &'a [Var],
    catalogue: &'a Catalogue<'a>,
    /// At the start of each node.
    live: Vec<Set>,
    dirty: Vec<Set>,
    /// The nodes that have been put on edges: by what they write back and fetch, and where they lead.
    detours: HashMap<(Set, Set, NodeId), NodeId>,
}

pub(super) fn add_transfers(graph: &mut Graph, promoted: &[Var], catalogue: &Catalogue) {
    let (order, empty) = (graph.order(), vec![0; graph.nodes.len()]);
    let mut transfers = Transfers {
        promoted,
        catalogue,
        live: empty.clone(),
        dirty: empty,
        detours: HashMap::new(),
    };
    while transfers.spread_live(graph, &order) {}
    while transfers.spread_dirty(graph, &order) {}
    order.into_iter().for_each(|node| transfers.add_to(graph, node));
    graph.nodes[0].steps.splice(..0, transfers.steps(transfers.live[0], Step::Fetch));
}

impl Transfers<'_> {
    /// One backward round. Says whether it has changed anything.
    fn spread_live(&mut self, graph: &Graph, order: &[NodeId]) -> bool {
        let before = self.live.clone();
        for &id in order.iter().rev() {
            let Node { steps, exit, .. } = &graph.nodes[id];
            let mut live = exit.successors().iter().fold(0, |live, &next| live | self.live[next]);
            live &= !self.changed_by_callee(exit);
            if let Exit::Choose([yes, no], _) = exit {
                // What only one side sets, the other side reads.
                live |= self.set_by(yes.iter().chain(no));
                live = self.live_before(yes, live) | self.live_before(no, live);
            }
            self.live[id] = self.live_before(steps, live);
        }
        self.live != before
    }

    fn live_before(&self, steps: &[Step], after: Set) -> Set {
        steps.iter().rev().fold(after, |live, step| match *step {
            Step::Get(var) => live | self.select(|other| other == var),
            Step::Set(var) => live & !self.select(|other| other == var),
            _ => live,
        })
    }

    /// One forward round. Says whether it has changed anything.
    fn spread_dirty(&mut self, graph: &Graph, order: &[NodeId]) -> bool {
        let before = self.dirty.clone();
        for &id in order {
            let (_, dirty) = self.dirty_at_exit(graph, id);
            for &next in graph.nodes[id].exit.successors() {
                self.dirty[next] |= dirty & self.live[next];
            }
        }
        self.dirty != before
    }

    /// The dirty variables that are written back ahead of a node's exit, and those that are not.
    fn dirty_at_exit(&self, graph: &Graph, id: NodeId) -> (Set, Set) {
        let node = &graph.nodes[id];
        let dirty = self.dirty[id] | self.set_by(node.all_steps());
        let kept = match node.exit {
            Exit::Choose(..) => Set::MAX,
            Exit::Call { callee, next, .. } => {
                self.live[next] & !self.among(self.catalogue.effects(callee).uses)
            }
            // A store on the way round a loop would need a jump of its own.
            _ => {
                let successors = || node.exit.successors().iter().copied();
                let most_loops = successors().map(|next| graph.nodes[next].loops).max();
                let busiest =
                    successors().filter(|&next| Some(graph.nodes[next].loops) == most_loops);
                busiest.fold(0, |live, next| live | self.live[next])
            }
        };
        (dirty & !kept, dirty & kept)
    }

    fn add_to(&mut self, graph: &mut Graph, id: NodeId) {
        let (written_back, dirty) = self.dirty_at_exit(graph, id);
        let node = &mut graph.nodes[id];
        for var in self.members(written_back) {
            let last_set = node.steps.iter().rposition(|&step| step == Step::Set(var));
            node.steps.insert(last_set.map_or(0, |at| at + 1), Step::WriteBack(var));
        }
        let changed = self.changed_by_callee(&node.exit);
        for (side, next) in node.exit.successors().to_vec().into_iter().enumerate() {
            let (written_back, fetched) = (dirty & !self.live[next], changed & self.live[next]);
            if written_back | fetched != 0 {
                graph.nodes[id].exit.successors_mut()[side] =
                    self.detour(graph, written_back, fetched, next);
            }
        }
    }

    /// Edges share these nodes. Else Cranelift would work a loop's counter out again behind the loop.
    fn detour(
        &mut self,
        graph: &mut Graph,
        written_back: Set,
        fetched: Set,
        next: NodeId,
    ) -> NodeId {
        let mut steps = self.steps(written_back, Step::WriteBack);
        steps.extend(self.steps(fetched, Step::Fetch));
        *self.detours.entry((written_back, fetched, next)).or_insert_with(|| {
            graph.nodes.push(Node { steps, exit: Exit::Goto(next), ..graph.nodes[next] });
            graph.nodes.len() - 1
        })
    }

    fn set_by<'a>(&self, steps: impl Iterator<Item = &'a Step>) -> Set {
        steps.fold(0, |set, step| match *step {
            Step::Set(var) => set | self.select(|other| other == var),
            _ => set,
        })
    }

    fn changed_by_callee(&self, exit: &Exit) -> Set {
        match *exit {
            Exit::Call { callee, .. } => self.among(self.catalogue.effects(callee).writes),
            _ => 0,
        }
    }

    fn among(&self, globals: Globals) -> Set {
        self.select(|var| globals.contains(var))
    }

    fn select(&self, wanted: impl Fn(Var) -> bool) -> Set {
        self.promoted.iter().rev().fold(0, |set, &var| set << 1 | Set::from(wanted(var)))
    }

    fn members(&self, set: Set) -> impl Iterator<Item = Var> {
        let numbered = self.promoted.iter().zip(0..);
        numbered.filter_map(move |(&var, bit)| (set >> bit & 1 == 1).then_some(var))
    }

    fn steps(&self, set: Set, step: fn(Var) -> Step) -> Vec<Step> {
        self.members(set).map(step).collect()
    }
}
