//! Dependence analysis: for which rounds the cells of a loop may be loaded and stored four at a time.
//!
//! A vector loop does all loads of four rounds, and then their stores. That changes nothing as
//! long as every address is within bounds, and no store is followed by another use of its cell
//! within those rounds. Arrays may overlap in any way, so most of this is tested at run time.

use std::collections::{BTreeMap, BTreeSet};

use enkel_bytecode::Opcode::{self, And, Check, Gq, Gt, Lq, Lt, Rload, Rstore, Sub};

use super::super::scalar_evolution::Round;
use crate::jit::terms::TermId;
use crate::jit::vector_loop::{LANES, Limit};

/// A load that follows a store more closely would be right from [`LANES`] on, but slow: it has to
/// wait until the two stores that it straddles have reached the cache.
const NEAREST_LOAD: i32 = 3 * LANES;
/// The most addresses whose cells are not next to each other, and have to be loaded one by one.
const MOST_GATHERED: usize = 2;

fn addresses(round: &Round, access: Opcode) -> BTreeSet<TermId> {
    let uses = round.uses.iter().filter(|used| used.instruction.opcode == access);
    uses.map(|used| used.operand).collect()
}

/// The way in which the loop goes through array memory, if it does so in a way that suits vectors.
pub(super) fn direction(round: &Round) -> Option<i32> {
    let (stores, loads) = (addresses(round, Rstore), addresses(round, Rload));
    let strides = stores.iter().chain(&loads).map(|&address| round.stride(address));
    let direction = strides.flatten().find(|stride| stride.unsigned_abs() == 1).unwrap_or(1);
    let is_gathered = |&&it: &&TermId| ![Some(direction), Some(0)].contains(&round.stride(it));
    let stores_move = stores.iter().any(|&store| round.stride(store) != Some(0));
    let most_gathered = if stores_move { 0 } else { MOST_GATHERED };
    (!stores.iter().any(|store| is_gathered(&store))
        && loads.iter().filter(is_gathered).count() <= most_gathered)
        .then_some(direction)
}

/// The limits within which no step faults; `None` if they cannot be told beforehand.
pub(super) fn bounds(round: &mut Round, array_cells: i32) -> Option<Vec<Limit>> {
    let mut indexes = Vec::new();
    for used in &round.uses {
        match used.instruction.opcode {
            Rload | Rstore => indexes.push((used.operand, array_cells)),
            Check => indexes.push((used.operand, used.instruction.operand)),
            _ if round.terms.as_constant(used.operand)? > 0 => {}
            _ => return None,
        }
    }
    // Of several indexes at known distances, the lowest speaks for all: if it is at least 0, and
    // that distance below the end, then adding the distance cannot wrap.
    let mut ends = BTreeMap::new();
    for &(index, length) in &indexes {
        round.strides[index]?;
        let above = |&(low, _): &(TermId, i32)| Some((round.terms.distance(low, index)?, low));
        let (distance, lowest) = indexes.iter().filter_map(above).max()?;
        let end = ends.entry(lowest).or_insert(i32::MAX);
        *end = length.saturating_sub(distance).min(*end);
    }
    let limits = ends.into_iter().flat_map(|(value, end)| [(value, Gq, 0), (value, Lt, end)]);
    let limit =
        |(value, comparison, it)| Limit { value, comparison, limit: round.terms.constant(it) };
    Some(limits.map(limit).collect())
}

/// Gives the obstacles, and adds limits, for the stores that may meet another access. `None` if
/// one is sure to.
pub(super) fn overlaps(
    round: &mut Round,
    direction: i32,
    limits: &mut Vec<Limit>,
) -> Option<Vec<TermId>> {
    let (stores, loads) = (addresses(round, Rstore), addresses(round, Rload));
    let mut obstacles = BTreeSet::new();
    for &store in &stores {
        for &other in stores.union(&loads).filter(|&&other| other != store) {
            if round.stride(store) == Some(0) {
                limits.extend(short_of(round, other, store));
                continue;
            }
            if round.stride(other) == Some(0) {
                limits.extend(short_of(round, store, other));
                continue;
            }
            // The other access reaches the store's cell this many rounds after it.
            let terms = &mut round.terms;
            let distance = terms.apply(Sub, store, other);
            let rounds = terms.times(distance, direction);
            let nearest = if loads.contains(&other) { NEAREST_LOAD } else { LANES };
            let [zero, nearest] = [0, nearest].map(|it| terms.constant(it));
            let (follows, closely) =
                (terms.apply(Gq, rounds, zero), terms.apply(Lt, rounds, nearest));
            obstacles.insert(terms.apply(And, follows, closely));
        }
    }
    obstacles.retain(|&obstacle| round.terms.as_constant(obstacle) != Some(0));
    let is_certain = obstacles.iter().any(|&it| round.terms.as_constant(it).is_some());
    (!is_certain).then(|| obstacles.into_iter().collect())
}

/// Keeps an address from reaching a cell that is held in a register, if it is heading for that.
/// If it is past the cell already, its limit is the far end of all numbers.
fn short_of(round: &mut Round, address: TermId, cell: TermId) -> Vec<Limit> {
    let stride = round.stride(address);
    let rising = stride.is_none_or(|stride| stride >= 0).then_some((Lq, Lt, i32::MAX));
    let falling = stride.is_none_or(|stride| stride < 0).then_some((Gq, Gt, i32::MIN));
    let limits = rising.into_iter().chain(falling).map(|(is_ahead, comparison, far)| {
        let terms = &mut round.terms;
        let (is_ahead, far) = (terms.apply(is_ahead, address, cell), terms.constant(far));
        Limit { value: address, comparison, limit: terms.select(is_ahead, cell, far) }
    });
    limits.collect()
}
