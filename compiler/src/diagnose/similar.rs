//! Edit distance: whether one word could be a slip of the fingers for another.

/// Longer words are never compared, since the work grows with the square of the length.
const LONGEST_WORD: usize = 64;

/// How many letters must be added, dropped, changed or swapped to turn `written` into `meant`, if
/// that is few for their length. Capitals count for nothing.
pub fn slips_between(written: &str, meant: &str) -> Option<usize> {
    let allowed = (written.len().max(meant.len()) / 3).clamp(1, 3);
    if written.len() > LONGEST_WORD || written.len().abs_diff(meant.len()) > allowed {
        return None;
    }
    let slips = strsim::osa_distance(&written.to_lowercase(), &meant.to_lowercase());
    (slips <= allowed).then_some(slips)
}
