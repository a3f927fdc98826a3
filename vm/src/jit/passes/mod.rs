//! The JIT's optimiser: each pass makes a better [`Graph`], and [`optimise`] gives their order.
//!
//! [`loops`], [`liveness`], [`symbolic_execution`] and [`scalar_evolution`] are analyses that
//! several of them ask.

mod block_merging;
mod if_conversion;
mod jump_threading;
mod liveness;
mod loop_inversion;
mod loop_unrolling;
mod loops;
mod predictive_commoning;
mod ranges;
mod reciprocals;
mod register_promotion;
mod scalar_evolution;
mod spills;
mod symbolic_execution;
mod tail_duplication;
mod vectorisation;
mod zero_tests;

use super::graph::{Graph, Var};
use super::summaries::Summaries;

/// Gives the variables that are kept in registers. `on_entry` gives the value of a variable at the
/// start of the graph, where that is certain.
pub(super) fn optimise(
    graph: &mut Graph,
    summaries: &Summaries,
    on_entry: impl Fn(Var) -> Option<i32>,
) -> Vec<Var> {
    zero_tests::compare_with_zero(graph);
    block_merging::merge_blocks(graph);
    jump_threading::thread_jumps(graph);
    loop_unrolling::unroll_loops(graph);
    ranges::remove_needless_checks(graph, summaries, &on_entry);
    block_merging::merge_blocks(graph);

    // Where an address may turn out not to matter, these passes use a cell that is sure to exist.
    if graph.array_cells > 0 {
        vectorisation::vectorise_loops(graph);
        if if_conversion::convert_ifs(graph) {
            ranges::remove_needless_checks(graph, summaries, &on_entry);
        }
        predictive_commoning::keep_cells_in_registers(graph);
    }
    reciprocals::multiply_by_reciprocals(graph);
    block_merging::merge_blocks(graph);
    loop_inversion::invert_loops(graph);
    tail_duplication::duplicate_tails(graph);

    let promoted = register_promotion::promote(graph, summaries);
    spills::add_spills(graph, &promoted, summaries);
    promoted
}
