//! Natural loops. A back edge goes to a node that dominates its source: the loop's header. The
//! loop is all that can reach such an edge without passing the header.

use super::{Dominators, Graph, NodeId};

/// All the back edges to one header make one loop.
#[derive(Clone, Copy, Debug)]
pub struct Loop {
    /// The only node at which it can be entered.
    pub header: NodeId,
    /// The loop around it, as an index into [`Loops::all`].
    pub outer: Option<usize>,
}

/// The natural loops of a graph. A cycle with two ways into it is none.
pub struct Loops {
    loops: Vec<Loop>,
    /// For each node, the innermost loop that holds it.
    innermost: Vec<Option<usize>>,
}

impl Loops {
    /// `None` if the dominators cannot be had.
    pub fn of(graph: &impl Graph) -> Option<Loops> {
        let (dominators, predecessors) = (Dominators::of(graph)?, graph.predecessors());
        let mut found = Loops { loops: Vec::new(), innermost: vec![None; graph.node_count()] };
        // For each loop, one that is known to hold it, or itself. A short cut through `outer`.
        let mut outermost: Vec<usize> = Vec::new();

        // In this order, a loop is found before any that is around it.
        for header in graph.reverse_postorder().into_iter().rev() {
            let mut waiting = predecessors[header].to_vec();
            waiting.retain(|&from| dominators.dominates(header, from));
            if waiting.is_empty() {
                continue;
            }
            let this = found.loops.len();
            found.loops.push(Loop { header, outer: None });
            found.innermost[header] = Some(this);
            outermost.push(this);
            while let Some(node) = waiting.pop() {
                let Some(mut inner) = found.innermost[node] else {
                    found.innermost[node] = Some(this);
                    waiting.extend(&predecessors[node]);
                    continue;
                };
                while outermost[inner] != inner {
                    inner = std::mem::replace(&mut outermost[inner], this);
                }
                if inner != this {
                    outermost[inner] = this;
                    found.loops[inner].outer = Some(this);
                    waiting.extend(&predecessors[found.loops[inner].header]);
                }
            }
        }
        Some(found)
    }

    /// Every loop. Each comes before the one around it.
    pub fn all(&self) -> &[Loop] {
        &self.loops
    }

    /// The loops that hold `node`, from the innermost out, as indexes into [`Loops::all`].
    pub fn around(&self, node: NodeId) -> impl Iterator<Item = usize> + '_ {
        std::iter::successors(self.innermost[node], |&inner| self.loops[inner].outer)
    }
}
