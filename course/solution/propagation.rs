//! Constant and copy propagation, which also drops the branches and blocks that it finds needless.

use std::collections::{BTreeMap, BTreeSet};

use crate::effects::{surely_reads, Effects};
use crate::flat::{Entry, Node, Routine};
use crate::flow_graph::{basic_blocks, BasicBlock};
use crate::simplify::simplify;
use crate::value::{Value, Variable};

pub fn propagate(routine: &mut Routine, effects: &Effects) {
    let blocks = basic_blocks(&routine.nodes);
    let facts_before = solve(&blocks, Facts::at_entry(routine), effects);
    let mut nodes = Vec::new();
    for (block, facts) in blocks.iter().zip(facts_before) {
        let Some(mut facts) = facts else { continue };
        for node in block.nodes {
            nodes.extend(rewrite(node, &facts));
            facts.pass_through(node, effects);
        }
    }
    routine.nodes = nodes;
}

/// Finds the facts before each block, or `None` if no path reaches it.
fn solve(blocks: &[BasicBlock], at_entry: Facts, effects: &Effects) -> Vec<Option<Facts>> {
    let mut before = vec![None; blocks.len()];
    before[0] = Some(at_entry);
    let mut worklist = BTreeSet::from([0]);
    while let Some(index) = worklist.pop_first() {
        let mut after = before[index].clone().expect("only reached blocks are listed");
        for node in blocks[index].nodes {
            after.pass_through(node, effects);
        }
        for &successor in &blocks[index].successors {
            let has_changed = match &mut before[successor] {
                Some(facts) => facts.keep_only(&after),
                unreached => {
                    *unreached = Some(after.clone());
                    true
                }
            };
            if has_changed {
                worklist.insert(successor);
            }
        }
    }
    before
}

/// Gives the simplest node that does the same, or `None` if it does nothing.
fn rewrite(node: &Node, facts: &Facts) -> Option<Node> {
    let mut node = node.clone();
    for value in node.values_mut() {
        *value = simplify(value, &|variable| facts.best_for(variable));
    }
    match node {
        Node::Branch(Value::Number(number), when, target) => {
            when.holds_for(number).then_some(Node::Jump(target))
        }
        Node::Assign(target, Value::Variable(source)) if target == source => None,
        _ => Some(node),
    }
}

/// What holds at some point, on every path to it.
#[derive(Clone)]
struct Facts {
    constants: BTreeMap<Variable, i32>,
    copies: BTreeMap<Variable, Variable>,
}

impl Facts {
    fn at_entry(routine: &Routine) -> Self {
        let starts_as_zero = |variable: &Variable| {
            routine.entry == Entry::Main || matches!(variable, Variable::Local(_))
        };
        let zeros = routine.nodes.iter().flat_map(surely_reads).filter(starts_as_zero);
        Self { constants: zeros.map(|variable| (variable, 0)).collect(), copies: BTreeMap::new() }
    }

    fn constant_for(&self, variable: Variable) -> Value {
        self.constants.get(&variable).map_or(Value::Variable(variable), |&n| Value::Number(n))
    }

    fn best_for(&self, variable: Variable) -> Value {
        match self.copies.get(&variable) {
            Some(&original) if !self.constants.contains_key(&variable) => self.best_for(original),
            _ => self.constant_for(variable),
        }
    }

    fn pass_through(&mut self, node: &Node, effects: &Effects) {
        match node {
            Node::Assign(target, value) => self.assign(*target, value),
            _ => effects.may_write(node).into_iter().for_each(|variable| self.kill(variable)),
        }
    }

    fn assign(&mut self, target: Variable, value: &Value) {
        let folded = simplify(value, &|variable| self.constant_for(variable));
        self.kill(target);
        if let Value::Number(number) = folded {
            self.constants.insert(target, number);
        }
        // A copy of a constant is both kinds of fact, since a back edge may kill just one.
        if let Value::Variable(source) = *value {
            if source != target {
                self.copies.insert(target, source);
            }
        }
    }

    fn kill(&mut self, variable: Variable) {
        self.constants.remove(&variable);
        self.copies.retain(|&copy, &mut original| copy != variable && original != variable);
    }

    /// Drops what `other` does not share, and tells whether there was any.
    fn keep_only(&mut self, other: &Facts) -> bool {
        let count_before = self.count();
        self.constants.retain(|variable, number| other.constants.get(variable) == Some(number));
        self.copies.retain(|copy, original| other.copies.get(copy) == Some(original));
        self.count() < count_before
    }

    fn count(&self) -> usize {
        self.constants.len() + self.copies.len()
    }
}
