//! Loop alignment: where in a cache line a function should begin.
//!
//! A short loop that lies across two lines can take twice as long as one within a line. Cranelift
//! does not align loops, so the whole function is moved instead.

use std::collections::BTreeMap;

use cranelift_codegen::CompiledCode;

pub(super) const CACHE_LINE: u32 = 64;
/// Only this many of a function's shortest loops have a say.
const MOST_LOOPS: usize = 32;

/// How many bytes after the start of a line `code` should begin.
pub(super) fn best_offset(code: &CompiledCode) -> u32 {
    // From the target of each backward jump to the end of the last block that jumps there.
    let mut ends = BTreeMap::new();
    for &(from, to) in code.bb_edges.iter().filter(|(from, to)| to <= from) {
        let next = code.bb_starts.partition_point(|&start| start <= from);
        ends.insert(to, code.bb_starts.get(next).copied().unwrap_or(code.buffer.total_size()));
    }
    let mut loops = Vec::from_iter(ends);
    loops.sort_by_key(|(start, end)| end - start);
    loops.truncate(MOST_LOOPS);

    let weight = |&(start, end): &(u32, u32)| {
        let around = loops.iter().filter(|outer| outer.0 <= start && end <= outer.1);
        8_u64.pow(around.take(8).count() as u32)
    };
    let weights: Vec<u64> = loops.iter().map(weight).collect();
    let crossings = |&offset: &u32| -> u64 {
        let crossed =
            |(start, end)| (offset + end - 1) / CACHE_LINE - (offset + start) / CACHE_LINE;
        loops.iter().zip(&weights).map(|(&found, weight)| weight * u64::from(crossed(found))).sum()
    };
    (0..CACHE_LINE).step_by(code.buffer.alignment as usize).min_by_key(crossings).unwrap_or(0)
}
