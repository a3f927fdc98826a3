//! Loop-invariant code motion: what no round of a loop changes is worked out before it.

use crate::effects::{Effects, Variables};
use crate::flat::Node;
use crate::value::{Value, Variable};

/// Takes outer loops first. `new_variable` gives the places for what is moved.
pub fn hoist_invariants(
    nodes: &mut Vec<Node>,
    effects: &Effects,
    new_variable: &mut dyn FnMut() -> Variable,
) {
    let mut top = 0;
    while top < nodes.len() {
        if let Some(round) = loop_at_start(&mut nodes[top..]) {
            let preheader = extract_preheader(round, effects, new_variable);
            let length = preheader.len();
            nodes.splice(top..top, preheader);
            top += length;
        }
        top += 1;
    }
}

/// A loop runs from its top label to its back edge, which is the only jump to that label.
fn loop_at_start(nodes: &mut [Node]) -> Option<&mut [Node]> {
    let Node::Label(top) = nodes[0] else { return None };
    let back_edge = nodes.iter().position(|node| node.target() == Some(top))?;
    Some(&mut nodes[..=back_edge])
}

fn extract_preheader(
    round: &mut [Node],
    effects: &Effects,
    new_variable: &mut dyn FnMut() -> Variable,
) -> Vec<Node> {
    let written = round.iter().flat_map(|node| effects.may_write(node)).collect();
    let mut hoister = Hoister { written, moved: Vec::new(), new_variable };
    for value in round.iter_mut().flat_map(Node::values_mut) {
        hoister.hoist_from(value);
    }
    hoister.moved.into_iter().map(|(variable, value)| Node::Assign(variable, value)).collect()
}

struct Hoister<'a> {
    written: Variables,
    moved: Vec<(Variable, Value)>,
    new_variable: &'a mut dyn FnMut() -> Variable,
}

impl Hoister<'_> {
    /// Replaces the largest invariant parts that have an operator and cannot fail.
    fn hoist_from(&mut self, value: &mut Value) {
        let is_movable = self.is_invariant(value) && !value.can_fail();
        match value {
            Value::Number(_) | Value::Variable(_) | Value::Argument(_) => {}
            _ if is_movable => *value = Value::Variable(self.variable_for(value)),
            Value::Cell(inner) | Value::Negate(inner) => self.hoist_from(inner),
            Value::Binary(_, left, right) => {
                self.hoist_from(left);
                self.hoist_from(right);
            }
        }
    }

    fn is_invariant(&self, value: &Value) -> bool {
        match value {
            Value::Number(_) => true,
            Value::Variable(variable) => !self.written.contains(variable),
            Value::Argument(_) | Value::Cell(_) => false,
            Value::Negate(inner) => self.is_invariant(inner),
            Value::Binary(_, left, right) => self.is_invariant(right) && self.is_invariant(left),
        }
    }

    /// Equal values share a variable.
    fn variable_for(&mut self, value: &Value) -> Variable {
        if let Some((variable, _)) = self.moved.iter().find(|(_, moved)| moved == value) {
            return *variable;
        }
        let variable = (self.new_variable)();
        self.moved.push((variable, value.clone()));
        variable
    }
}
