//! Spills and reloads: where promoted variables go back to memory, and where they are fetched.
//!
//! A variable is *live* where the graph may still read its value, and *dirty* where memory may
//! not have that value. It is fetched where it is live but in no register, and written back where
//! it stops being live or a callee needs it. So it takes up a register no longer than it must.
//!
//! ```text
//! while i < n do i is i + 1        fetch i; fetch n;
//!                             =>   while i < n do i is i + 1;
//!                                  write back i
//! ```

use enkel_bytecode::flow::{Analysis, Direction, solve};

use crate::jit::HashMap;
use crate::jit::graph::{Exit, Graph, Node, NodeId, Step, Var};
use crate::jit::summaries::{Globals, Summaries};

/// A bit for each promoted variable.
type Bits = u64;

struct Spills<'a> {
    promoted: &'a [Var],
    summaries: &'a Summaries<'a>,
    /// At the start of each node.
    live: Vec<Bits>,
    dirty: Vec<Bits>,
    /// The nodes that have been put on edges: by what they write back and fetch, and where they lead.
    detours: HashMap<(Bits, Bits, NodeId), NodeId>,
}

pub(super) fn add_spills(graph: &mut Graph, promoted: &[Var], summaries: &Summaries) {
    let mut spills = Spills {
        promoted,
        summaries,
        live: Vec::new(),
        dirty: Vec::new(),
        detours: HashMap::default(),
    };
    let settled = "sets that only grow have to settle";
    let mut liveness = Live(graph, &spills);
    let live_out = solve(graph, &mut liveness).expect(settled);
    let live_in = live_out.into_iter().enumerate().map(|(node, live)| {
        let mut live = live.unwrap_or(0);
        liveness.transfer(node, &mut live);
        live
    });
    spills.live = live_in.collect();
    let dirty = solve(graph, &mut Dirtiness(graph, &spills)).expect(settled);
    spills.dirty = dirty.into_iter().map(Option::unwrap_or_default).collect();

    graph.order().into_iter().for_each(|node| spills.add_to(graph, node));
    graph.nodes[0].steps.splice(..0, spills.steps(spills.live[0], Step::Fetch));
}

/// Liveness analysis, of the values in registers.
struct Live<'a>(&'a Graph, &'a Spills<'a>);

impl Analysis for Live<'_> {
    type Fact = Bits;
    const DIRECTION: Direction = Direction::Backward;
    const MOST_SWEEPS: usize = usize::MAX;

    fn start(&self, _: NodeId) -> Bits {
        0
    }

    fn join(&self, live: &mut Bits, other: &Bits) {
        *live |= other;
    }

    fn transfer(&self, node: NodeId, live: &mut Bits) {
        let Live(graph, spills) = self;
        let Node { steps, exit, .. } = &graph.nodes[node];
        *live &= !spills.changed_by_callee(exit);
        *live = spills.live_before(steps, *live);
    }
}

/// Which variables are dirty.
struct Dirtiness<'a>(&'a Graph, &'a Spills<'a>);

impl Analysis for Dirtiness<'_> {
    type Fact = Bits;
    const DIRECTION: Direction = Direction::Forward;
    const MOST_SWEEPS: usize = usize::MAX;

    fn start(&self, _: NodeId) -> Bits {
        0
    }

    fn join(&self, dirty: &mut Bits, other: &Bits) {
        *dirty |= other;
    }

    fn transfer(&self, node: NodeId, dirty: &mut Bits) {
        let Dirtiness(graph, spills) = self;
        (_, *dirty) = spills.dirty_at_exit(graph, node, *dirty);
    }

    fn along_edge(&self, node: NodeId, number: usize, dirty: &Bits) -> Option<Bits> {
        let Dirtiness(graph, spills) = self;
        Some(dirty & spills.live[graph.nodes[node].exit.successors()[number]])
    }
}

impl Spills<'_> {
    fn live_before(&self, steps: &[Step], after: Bits) -> Bits {
        steps.iter().rev().fold(after, |live, step| match *step {
            Step::Get(var) => live | self.select(|other| other == var),
            Step::Set(var) => live & !self.select(|other| other == var),
            _ => live,
        })
    }

    /// The dirty variables that are written back ahead of a node's exit, and those that are not.
    fn dirty_at_exit(&self, graph: &Graph, id: NodeId, at_start: Bits) -> (Bits, Bits) {
        let node = &graph.nodes[id];
        let dirty = at_start | self.set_by(&node.steps);
        let kept = match node.exit {
            Exit::Call { callee, next, .. } => {
                self.live[next] & !self.among(self.summaries.effects(callee).uses)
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
        let (written_back, dirty) = self.dirty_at_exit(graph, id, self.dirty[id]);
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
        written_back: Bits,
        fetched: Bits,
        next: NodeId,
    ) -> NodeId {
        let mut steps = self.steps(written_back, Step::WriteBack);
        steps.extend(self.steps(fetched, Step::Fetch));
        *self.detours.entry((written_back, fetched, next)).or_insert_with(|| {
            graph.add(Node { steps, exit: Exit::Goto(next), ..graph.nodes[next] })
        })
    }

    fn set_by(&self, steps: &[Step]) -> Bits {
        steps.iter().fold(0, |set, step| match *step {
            Step::Set(var) => set | self.select(|other| other == var),
            _ => set,
        })
    }

    fn changed_by_callee(&self, exit: &Exit) -> Bits {
        match *exit {
            Exit::Call { callee, .. } => self.among(self.summaries.effects(callee).writes),
            _ => 0,
        }
    }

    fn among(&self, globals: Globals) -> Bits {
        self.select(|var| globals.contains(var))
    }

    fn select(&self, wanted: impl Fn(Var) -> bool) -> Bits {
        self.promoted.iter().rev().fold(0, |set, &var| set << 1 | Bits::from(wanted(var)))
    }

    fn members(&self, set: Bits) -> impl Iterator<Item = Var> {
        let numbered = self.promoted.iter().zip(0..);
        numbered.filter_map(move |(&var, bit)| (set >> bit & 1 == 1).then_some(var))
    }

    fn steps(&self, set: Bits, step: fn(Var) -> Step) -> Vec<Step> {
        self.members(set).map(step).collect()
    }
}
