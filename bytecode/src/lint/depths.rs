//! The depth of the stack along every path.
//!
//! The first path to reach a block fixes its depth, and every later one has to agree. The solver
//! would only say that some do not; this walk remembers where each came from, to show the two.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use super::{Code, Finding, MOST_FINDINGS, Role, Step};
use crate::Address;
use crate::flow::{FlowGraph, Graph, NodeId};

/// What the walk has found out.
pub(super) struct Depths {
    pub findings: Vec<Finding>,
    /// For each block that was reached, the entry of its procedure.
    pub owners: Vec<Option<NodeId>>,
    /// The depth at each call, where it is known.
    pub at_calls: HashMap<Address, i64>,
}

/// The stack at one point.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Stack {
    /// The values in the frame. `None` if that cannot be told, or after a mistake.
    depth: Option<i64>,
    /// The cells under the frame, which are known only in the main program.
    base: Option<i64>,
    /// Whether a write above the top has added cells that `depth` does not count.
    has_grown: bool,
}

/// The first path into a block.
#[derive(Clone, Copy)]
struct Arrival {
    stack: Stack,
    from: Option<NodeId>,
    owner: NodeId,
}

/// A block, or what is left of it after a call.
type Task = (NodeId, Address, Stack);

struct Walk<'a> {
    code: &'a Code,
    graph: &'a FlowGraph,
    /// Blocks are taken in reverse postorder, so both branches of an `if` come before what follows.
    ranks: Vec<usize>,
    tasks: BinaryHeap<Reverse<(usize, Task)>>,
    arrivals: Vec<Option<Arrival>>,
    /// For each procedure, the first block that returns, and the depth there.
    returns: HashMap<NodeId, (NodeId, Option<i64>)>,
    /// The callers that wait to learn what a procedure leaves on the stack.
    waiting: HashMap<NodeId, Vec<Task>>,
    at_calls: HashMap<Address, i64>,
    findings: Vec<Finding>,
}

pub(super) fn follow(code: &Code, graph: &FlowGraph) -> Depths {
    let mut walk = Walk {
        code,
        graph,
        ranks: vec![0; graph.node_count()],
        tasks: BinaryHeap::new(),
        arrivals: vec![None; graph.node_count()],
        returns: HashMap::new(),
        waiting: HashMap::new(),
        at_calls: HashMap::new(),
        findings: Vec::new(),
    };
    for (rank, block) in graph.reverse_postorder().into_iter().enumerate() {
        walk.ranks[block] = rank;
    }
    for &entry in graph.entries() {
        let base = (graph.blocks()[entry].start == code.start).then_some(0);
        let stack = Stack { depth: Some(0), base, has_grown: false };
        walk.arrive(entry, Arrival { stack, from: None, owner: entry });
    }
    while let Some(Reverse((_, task))) = walk.tasks.pop()
        && walk.findings.len() < MOST_FINDINGS
    {
        walk.run(task);
    }
    let owners = walk.arrivals.iter().map(|arrival| arrival.map(|it| it.owner)).collect();
    Depths { findings: walk.findings, owners, at_calls: walk.at_calls }
}

impl Walk<'_> {
    fn arrive(&mut self, block: NodeId, arrival: Arrival) {
        self.arrivals[block] = Some(arrival);
        self.schedule((block, self.graph.blocks()[block].start, arrival.stack));
    }

    fn schedule(&mut self, task: Task) {
        self.tasks.push(Reverse((self.ranks[task.0], task)));
    }

    fn run(&mut self, (block, first, mut stack): Task) {
        let Some(arrival) = self.arrivals[block] else { return };
        let (start, last) = (self.graph.blocks()[block].start, self.graph.blocks()[block].last);
        // A second path may have cast doubt on the depth since this task was made.
        if first == start {
            stack = arrival.stack;
        }
        for at in first..=last {
            let step = self.code.steps[at as usize];
            let mut left_by_call = Some(0);
            if let Some(callee) = step.control.call.filter(|_| self.code.returns_keep_values) {
                let callee = self.graph.block_at(callee);
                self.at_calls.extend(stack.depth.map(|depth| (at, depth - step.pops)));
                match self.returns.get(&callee) {
                    Some(&(_, depth)) => left_by_call = depth,
                    None => {
                        return self.waiting.entry(callee).or_default().push((block, at, stack));
                    }
                }
            }
            self.apply(at, step, &mut stack);
            stack.depth = stack.depth.zip(left_by_call).map(|(own, left)| own.saturating_add(left));
        }
        let is_main = self.graph.blocks()[arrival.owner].start == self.code.start;
        let ending = self.code.steps[last as usize].role;
        if ending == Role::End && !(is_main && self.code.may_run_off_the_end) {
            self.findings.push(Finding::RunsOn { at: last.saturating_sub(1), into: None, is_main });
        }
        if ending == Role::Return && self.code.returns_keep_values {
            self.note_return(block, arrival.owner, stack.depth);
        }
        for (number, &next) in self.graph.successors(block).iter().enumerate() {
            let is_falling = number == 0 && self.code.steps[last as usize].control.falls_through;
            self.go_on(next, Arrival { stack, from: Some(block), ..arrival }, is_falling);
        }
    }

    fn apply(&mut self, at: Address, step: Step, stack: &mut Stack) {
        if step.role == Role::OpensFrame {
            let base = stack.base.zip(stack.depth).map(|(base, depth)| base.saturating_add(depth));
            *stack = Stack { depth: Some(0), base, has_grown: false };
        }
        let Some(depth) = stack.depth else { return };
        if depth < step.pops && !stack.has_grown {
            self.findings.push(Finding::EmptyStack { at, depth });
        }
        if depth < step.pops || step.role == Role::Unpredictable {
            stack.depth = None;
            return;
        }
        let depth = (depth - step.pops).saturating_add(step.pushes);
        stack.depth = Some(depth);
        match step.role {
            Role::WritesLocal(cell) => stack.has_grown |= cell >= depth,
            Role::WritesGlobal(cell) => {
                stack.has_grown |=
                    stack.base.is_some_and(|base| cell >= base.saturating_add(depth));
            }
            Role::Return | Role::Stop if depth > 0 && self.code.must_end_empty => {
                self.findings.push(Finding::Leftover { at, depth });
            }
            _ => {}
        }
    }

    fn note_return(&mut self, block: NodeId, procedure: NodeId, depth: Option<i64>) {
        let (first, known) = *self.returns.entry(procedure).or_insert((block, depth));
        if let Some((known, depth)) = known.zip(depth).filter(|(known, depth)| known != depth) {
            let at = self.graph.blocks()[block].last;
            let paths = self.paths((Some(first), known), (Some(block), depth));
            self.findings.push(Finding::UnequalPaths { at, paths, are_returns: true });
            self.returns.insert(procedure, (first, None));
        }
        for task in self.waiting.remove(&procedure).unwrap_or_default() {
            self.schedule(task);
        }
    }

    fn go_on(&mut self, next: NodeId, arrival: Arrival, is_falling: bool) {
        let at = self.graph.blocks()[next].start;
        let is_main = self.graph.blocks()[arrival.owner].start == self.code.start;
        match self.arrivals[next] {
            Some(first) if first.owner != arrival.owner => {
                if is_falling && first.owner == next {
                    self.findings.push(Finding::RunsOn { at: at - 1, into: Some(at), is_main });
                }
            }
            // What is on the stack at the very end matters to nothing.
            Some(_) if self.code.steps[at as usize].role == Role::End => {}
            Some(first) => self.compare(next, first, arrival),
            None => self.arrive(next, arrival),
        }
    }

    /// Holds a second path into `block` against the first.
    fn compare(&mut self, block: NodeId, first: Arrival, second: Arrival) {
        let mut stack = first.stack;
        stack.has_grown |= second.stack.has_grown;
        if stack.depth != second.stack.depth {
            stack.depth = None;
        }
        self.arrivals[block] = Some(Arrival { stack, ..first });

        let Some((one, other)) = first.stack.depth.zip(second.stack.depth) else { return };
        if one != other {
            let at = self.graph.blocks()[block].start;
            let way = self.way_to(second.from);
            self.findings.push(match way.iter().position(|&passed| passed == block) {
                Some(top) => {
                    Finding::UnbalancedLoop { at, change: other - one, path: way[top..].to_vec() }
                }
                None => {
                    let paths = self.paths((first.from, one), (second.from, other));
                    Finding::UnequalPaths { at, paths, are_returns: false }
                }
            });
        }
    }

    /// The blocks from the entry to `block`.
    fn way_to(&self, block: Option<NodeId>) -> Vec<NodeId> {
        let before = |&block: &NodeId| self.arrivals[block]?.from;
        let mut way = Vec::from_iter(std::iter::successors(block, before));
        way.reverse();
        way
    }

    /// The ways to two blocks, from the last block that they share.
    fn paths(
        &self,
        one: (Option<NodeId>, i64),
        other: (Option<NodeId>, i64),
    ) -> [(Vec<NodeId>, i64); 2] {
        let ways = [self.way_to(one.0), self.way_to(other.0)];
        let shared = ways[0].iter().zip(&ways[1]).take_while(|(one, other)| one == other).count();
        let [first, second] = ways.map(|mut way| way.split_off(shared.saturating_sub(1)));
        [(first, one.1), (second, other.1)]
    }
}
