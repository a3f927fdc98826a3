//! Which variables a node reads and writes.

use std::collections::BTreeSet;

use crate::flat::{Entry, Node, Program};
use crate::value::{Variable, RVAL};

pub type Variables = BTreeSet<Variable>;

pub struct Effects {
    globals: Variables,
    read_by_procedures: Variables,
    written_by_procedures: Variables,
}

impl Effects {
    pub fn of(program: &Program) -> Self {
        let globals: Variables = (0..program.global_count).map(Variable::Global).collect();
        let (mut read, mut written) = (Variables::new(), Variables::new());
        for routine in program.routines.iter().filter(|routine| routine.entry != Entry::Main) {
            read.extend(routine.nodes.iter().flat_map(surely_reads));
            written.extend(routine.nodes.iter().filter_map(surely_writes));
        }
        Self {
            read_by_procedures: &read & &globals,
            written_by_procedures: &written & &globals,
            globals,
        }
    }

    pub fn may_read(&self, node: &Node) -> Vec<Variable> {
        let mut variables = surely_reads(node);
        match node {
            Node::Call(..) => variables.extend(&self.read_by_procedures),
            Node::Return => variables.extend(&self.globals),
            _ => {}
        }
        variables
    }

    pub fn may_write(&self, node: &Node) -> Vec<Variable> {
        match node {
            Node::Call(..) => self.written_by_procedures.iter().copied().collect(),
            _ => surely_writes(node).into_iter().collect(),
        }
    }
}

pub fn surely_reads(node: &Node) -> Vec<Variable> {
    let mut variables = Vec::new();
    for value in node.values() {
        value.for_each_variable(&mut |variable| variables.push(variable));
    }
    variables
}

pub fn surely_writes(node: &Node) -> Option<Variable> {
    match node {
        Node::Assign(variable, _) => Some(*variable),
        Node::Getc => Some(RVAL),
        _ => None,
    }
}
