//! Loop alignment: where in a cache line a function should begin.
//!
//! A short loop that lies across two lines can take twice as long as one within a line. Cranelift
//! does not align loops, so the whole function is moved instead.

use cranelift_codegen::CompiledCode;

pub(super) const CACHE_LINE: u32 = 64;
/// Only this many of a function's shortest loops have a say.
const MOST_LOOPS: usize = 32;
/// Deeper loops count no more than those at this depth.
const DEEPEST: u32 = 8;

/// How many bytes after the start of a line `code` should begin. Only its backward jumps have a
/// source location, which is the number of loops around them.
pub(super) fn best_offset(code: &CompiledCode) -> u32 {
    let mut edges = code.bb_edges.clone();
    edges.sort_unstable();
    let block_end = |start| {
        let next = code.bb_starts.partition_point(|&other| other <= start);
        code.bb_starts.get(next).copied().unwrap_or(code.buffer.total_size())
    };
    let jumps = code.buffer.get_srclocs_sorted().iter().filter(|jump| !jump.loc.is_default());
    let mut loops = Vec::from_iter(jumps.filter_map(|jump| {
        let back_from = |block| {
            let &(from, to) = edges.get(edges.partition_point(|&(from, _)| from < block))?;
            (from == block && to <= jump.start).then_some((from, to))
        };
        // It goes by way of the next block if values have to be moved.
        let own = code.bb_starts.partition_point(|&start| start <= jump.start).checked_sub(1);
        let (from, to) =
            own.and_then(|own| back_from(code.bb_starts[own])).or(back_from(jump.end))?;
        Some((to, block_end(from), jump.loc.bits().min(DEEPEST)))
    }));
    loops.sort_by_key(|(start, end, _)| end - start);
    loops.dedup();
    loops.truncate(MOST_LOOPS);

    let cost = |&offset: &u32| -> u64 {
        let costs = loops.iter().map(|&(start, end, depth)| {
            let crossed = (offset + end - 1) / CACHE_LINE - (offset + start) / CACHE_LINE;
            // One more line matters the more, the fewer a loop has.
            (u64::from(crossed) << (10 + 2 * depth)) / u64::from((end - start).max(CACHE_LINE / 2))
        });
        costs.sum()
    };
    (0..CACHE_LINE).step_by(code.buffer.alignment as usize).min_by_key(cost).unwrap_or(0)
}
