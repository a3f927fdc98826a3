//! What an analysis has found for each basic block, in words and by the program's own names.
//!
//! To offer a new analysis, write it in `flow/`, put it in words here, and add it to [`ANALYSES`].

use std::collections::HashMap;

use super::Listing;
use crate::flow::constants::Constants;
use crate::flow::liveness::Liveness;
use crate::flow::reaching::ReachingDefinitions;
use crate::flow::variables::{CallEffects, Routine, Var};
use crate::flow::{Analysis, Direction, Dominators, Graph, Loops, NodeId, solve};
use crate::{Address, Opcode};

/// An analysis that a listing can show.
#[doc(hidden)]
pub struct ShownAnalysis {
    /// Its name on the command line.
    pub name: &'static str,
    /// What it finds, in a line.
    pub help: &'static str,
    /// The facts for each block of a procedure. `None` if it is too large.
    describe: fn(&Routine, &Listing) -> Option<Vec<Facts>>,
}

/// The analyses that `--analysis` offers.
#[doc(hidden)]
pub const ANALYSES: &[ShownAnalysis] = &[
    ShownAnalysis {
        name: "liveness",
        help: "The variables that may still be read",
        describe: liveness,
    },
    ShownAnalysis {
        name: "reaching",
        help: "The lines that may have set each variable",
        describe: reaching,
    },
    ShownAnalysis {
        name: "constants",
        help: "The variables whose value is known",
        describe: constants,
    },
    ShownAnalysis {
        name: "dominators",
        help: "The blocks on every path to each block",
        describe: dominators,
    },
    ShownAnalysis { name: "loops", help: "The natural loops around each block", describe: loops },
];

/// A longer list is cut.
const LONGEST_LIST: usize = 24;
/// The facts of a procedure grow with its branches times its variables or stores. This bounds that.
const MOST_FACTS: usize = 2_000_000;

/// The lines to show above a block's instructions, and below them.
#[derive(Default)]
pub(super) struct Facts {
    pub above: Vec<String>,
    pub below: Vec<String>,
}

fn liveness(routine: &Routine, listing: &Listing) -> Option<Vec<Facts>> {
    data_flow(routine, "live", Liveness(routine), |live| {
        list(live.iter().map(|&variable| listing.variable(routine, variable)))
    })
}

fn reaching(routine: &Routine, listing: &Listing) -> Option<Vec<Facts>> {
    data_flow(routine, "reaching", ReachingDefinitions(routine), |definitions| {
        list(definitions.iter().map(|&(variable, address)| {
            let place = address.map_or("entry".to_owned(), |address| listing.line(address));
            format!("{}@{place}", listing.variable(routine, variable))
        }))
    })
}

fn constants(routine: &Routine, listing: &Listing) -> Option<Vec<Facts>> {
    data_flow(routine, "constant", Constants(routine), |known| {
        list(
            known.iter().map(|(&it, value)| format!("{} = {value}", listing.variable(routine, it))),
        )
    })
}

fn dominators(routine: &Routine, listing: &Listing) -> Option<Vec<Facts>> {
    let dominators = Dominators::of(&routine.graph)?;
    Some(one_line_each(routine, |block| {
        let chain =
            std::iter::successors(dominators.immediate(block), |&it| dominators.immediate(it));
        format!("dominated by: {}", list(chain.map(|block| listing.block(routine, block))))
    }))
}

fn loops(routine: &Routine, listing: &Listing) -> Option<Vec<Facts>> {
    let loops = Loops::of(&routine.graph)?;
    Some(one_line_each(routine, |block| {
        let mut headers = loops.around(block).map(|index| loops.all()[index].header).peekable();
        let role = if headers.peek() == Some(&block) { "header; " } else { "" };
        format!("{role}in the loops of: {}", list(headers.map(|it| listing.block(routine, it))))
    }))
}

/// Solves `analysis`, and shows the fact at each end of each block.
fn data_flow<A: Analysis>(
    routine: &Routine,
    title: &str,
    mut analysis: A,
    in_words: impl Fn(&A::Fact) -> String,
) -> Option<Vec<Facts>> {
    if most_facts(routine) > MOST_FACTS {
        return None;
    }
    let mut all = Vec::new();
    for (block, fact) in solve(&routine.graph, &mut analysis)?.into_iter().enumerate() {
        let mut fact = fact?;
        let mut ends = [in_words(&fact), String::new()];
        analysis.transfer(block, &mut fact);
        ends[1] = in_words(&fact);
        if A::DIRECTION == Direction::Backward {
            ends.reverse();
        }
        let [start, end] = ends;
        let (above, below) = (format!("{title} in: {start}"), format!("{title} out: {end}"));
        all.push(Facts { above: vec![above], below: vec![below] });
    }
    Some(all)
}

/// No more facts than this are kept for the whole procedure, or made at its calls.
fn most_facts(routine: &Routine) -> usize {
    let (blocks, variables) = (routine.graph.node_count(), routine.variables.len());
    let code = || (0..blocks).flat_map(|block| routine.instructions(block)).map(|(_, it)| it);
    let calls = code().filter(|instruction| instruction.opcode == Opcode::Call).count();
    let stores = code().filter_map(Var::written_by).count();
    let changed_by_call = routine.variables.intersection(&routine.any_call.writes).count();
    let definitions = variables + stores + calls.saturating_mul(changed_by_call);
    blocks.saturating_mul(definitions).saturating_add(calls.saturating_mul(variables))
}

fn one_line_each(routine: &Routine, line: impl Fn(NodeId) -> String) -> Vec<Facts> {
    let facts = |block| Facts { above: vec![line(block)], below: Vec::new() };
    (0..routine.graph.node_count()).map(facts).collect()
}

fn list(items: impl Iterator<Item = String>) -> String {
    let mut shown: Vec<String> = items.take(LONGEST_LIST + 1).collect();
    if let Some(one_too_many) = shown.get_mut(LONGEST_LIST) {
        *one_too_many = "...".to_owned();
    }
    // Two stores on one line look the same.
    shown.dedup();
    if shown.is_empty() { "none".to_owned() } else { shown.join(", ") }
}

/// The facts for each block, by its address. Each begins with the block's name.
pub(super) fn find(analysis: &ShownAnalysis, listing: &Listing) -> HashMap<Address, Facts> {
    let Listing { program, graph, .. } = listing;
    let calls = CallEffects::of(program, graph);
    let mut found = HashMap::new();
    // Procedures may share code, and each would be analysed with all of it.
    let mut blocks_left = 8 * graph.node_count();
    for &entry in graph.entries() {
        let routine = Routine::new(program, graph.reachable_from(entry), &calls);
        let described = (analysis.describe)(&routine, listing).unwrap_or_else(|| {
            one_line_each(&routine, |_| "the procedure is too large to analyse".to_owned())
        });
        for (block, facts) in routine.graph.blocks().iter().zip(described) {
            found.entry(block.start).or_insert(facts);
        }
        blocks_left = blocks_left.saturating_sub(routine.graph.node_count());
        if blocks_left == 0 {
            break;
        }
    }

    let why = if blocks_left == 0 { "not analysed" } else { "never reached" };
    let mut all = HashMap::new();
    for (id, block) in graph.blocks().iter().enumerate() {
        let missing = || Facts { above: vec![why.to_owned()], below: Vec::new() };
        let mut facts = found.remove(&block.start).unwrap_or_else(missing);
        facts.above.insert(0, format!("block B{id}"));
        all.insert(block.start, facts);
    }
    all
}
