//! Jump threading: a jump to a test whose outcome it has just settled goes past that test.
//!
//! enkel0 has neither `break` nor `and then`, so its programs set a flag and test it. So does an
//! inlined procedure that returns 0 or 1.
//!
//! ```text
//! if a < b then f is 1 else f is 0;   =>   if a < b then begin f is 1; S end
//! if f = 1 then S                          else f is 0
//! ```

use enkel_bytecode::flow::Loops;

use super::block_merging::merge_blocks;
use super::ranges::Facts;
use crate::jit::graph::{Exit, Graph, Node, NodeId};

/// The most steps that are copied for one jump.
const LONGEST_TEST: usize = 20;
/// The most tests that one jump skips.
const MOST_TESTS: usize = 3;

pub(super) fn thread_jumps(graph: &mut Graph) {
    let Some(loops) = Loops::of(graph) else { return };
    // Going past a loop's own test into the loop would give it a second way in.
    let headed_by = |node| loops.around(node).next().filter(|&it| loops.all()[it].header == node);
    let enters_loop = |test, side| {
        headed_by(test).is_some_and(|headed| loops.around(side).any(|around| around == headed))
    };
    for node in graph.order() {
        for _ in 0..MOST_TESTS {
            let Some((test, copy)) = test_ahead(graph, node, |it| headed_by(it).is_some()) else {
                break;
            };
            let Some(side) = Facts::after(&graph.nodes[node]).side_taken(&copy) else { break };
            if enters_loop(test, copy.exit.successors()[side]) {
                break;
            }
            graph.nodes[node].steps.extend(copy.steps);
            graph.nodes[node].exit = copy.exit;
            graph.nodes[node].decide(side);
        }
    }
    merge_blocks(graph);
}

/// The branch that `node` jumps to, if that is near, and one node that does all on the way there.
fn test_ahead(
    graph: &Graph,
    node: NodeId,
    is_header: impl Fn(NodeId) -> bool,
) -> Option<(NodeId, Node)> {
    let (mut at, mut steps, mut size) = (node, Vec::new(), 0);
    while let Exit::Goto(next) = graph.nodes[at].exit {
        size += 1 + graph.nodes[next].size();
        if size > LONGEST_TEST || (at != node && is_header(at)) {
            return None;
        }
        steps.extend(&graph.nodes[next].steps);
        at = next;
    }
    let exit = &graph.nodes[at].exit;
    let is_test = at != node && matches!(exit, Exit::Branch(..));
    is_test.then(|| (at, Node { steps, exit: exit.clone(), ..graph.nodes[node] }))
}
