//! If-conversion: a short `if` becomes a `select`, so there is no branch to mispredict.

use enkel_bytecode::Opcode;

use super::graph::{Exit, Graph, NodeId, Step, Var};

/// The most work that is done in vain, on each side, to be rid of a branch.
const MOST_WASTED: usize = 8;

/// A mispredicted branch costs more than working out both sides of a short `if`.
pub(super) fn convert_ifs(graph: &mut Graph) {
    let edges = graph.edges_into();
    for node in graph.order() {
        let Exit::Branch(sides) = graph.nodes[node].exit else { continue };
        let [yes, no] = sides.map(|side| arm(graph, &edges, side));
        let depth = graph.nodes[yes.1].depth;
        let is_balanced = sides.iter().all(|&side| graph.nodes[side].depth == 0) && depth == 0;
        // One store can serve both sides, but none can be left out.
        let (yes_cost, no_cost) = (cost(yes.0), cost(no.0));
        let is_cheap = yes_cost.zip(no_cost).is_some_and(|(yes, no)| {
            yes.work.max(no.work) <= MOST_WASTED && yes.stores == no.stores
        });
        if yes.1 == no.1 && is_balanced && is_cheap {
            graph.nodes[node].exit = Exit::Select([yes.0.to_vec(), no.0.to_vec()], yes.1);
        }
    }
}

/// The steps on one side of a branch, and the node that follows them.
fn arm<'a>(graph: &'a Graph, edges: &[usize], side: NodeId) -> (&'a [Step], NodeId) {
    let (steps, mut next) = match graph.nodes[side].exit {
        Exit::Goto(next) if edges[side] == 1 => (&graph.nodes[side].steps[..], next),
        _ => (&[][..], side),
    };
    // The end of an inner `if` is often just a jump to the end of the outer one.
    if let Exit::Goto(further) = graph.nodes[next].exit
        && graph.nodes[next].steps.is_empty()
        && further > next
    {
        next = further;
    }
    (steps, next)
}

struct Cost {
    work: usize,
    stores: bool,
}

/// `None` if `steps` cannot be run speculatively.
fn cost(steps: &[Step]) -> Option<Cost> {
    let mut cost = Cost { work: 0, stores: false };
    let mut previous = None;
    for &step in steps {
        cost.work += match step {
            Step::Line(_) => continue,
            Step::Push(_) | Step::Get(_) | Step::Set(Var::Argument(_)) => 0,
            Step::Set(_) => 1,
            Step::Do(instruction, _) => match (instruction.opcode, previous) {
                (Opcode::Div | Opcode::Mod, Some(Step::Push(divisor))) if divisor > 0 => {
                    if divisor.count_ones() == 1 { 2 } else { MOST_WASTED }
                }
                (Opcode::Rload | Opcode::Rstore, _) if cost.stores => return None,
                (Opcode::Rstore, _) => {
                    cost.stores = true;
                    0
                }
                (Opcode::Div | Opcode::Mod | Opcode::Getc, _) => return None,
                (Opcode::Emit | Opcode::Print | Opcode::Prnt, _) => return None,
                _ => 1,
            },
            _ => return None,
        };
        previous = Some(step);
    }
    Some(cost)
}
