//! What the messages of every crate need: "did you mean", plurals and sizes. Also when two names
//! are the same.

use std::borrow::Cow;
use std::fmt::Display;

use unicode_normalization::UnicodeNormalization;

/// Longer words are never compared, since the work grows with the square of the length.
const LONGEST_WORD: usize = 64;

/// The edit distance: how many letters must be added, dropped, changed or swapped to turn `written`
/// into `meant`, if that is few for their length. Capitals count for nothing.
pub fn slips_between(written: &str, meant: &str) -> Option<usize> {
    let allowed = (written.len().max(meant.len()) / 3).clamp(1, 3);
    if written.len() > LONGEST_WORD || written.len().abs_diff(meant.len()) > allowed {
        return None;
    }
    let slips = strsim::osa_distance(&written.to_lowercase(), &meant.to_lowercase());
    (slips <= allowed).then_some(slips)
}

/// The candidate that `written` is most likely a slip for. Some of it has to be right.
pub fn nearest<'a>(
    written: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let near = candidates.into_iter().filter_map(|it| Some((slips_between(written, it)?, it)));
    let (slips, meant) = near.min()?;
    (slips < written.chars().count()).then_some(meant)
}

/// "1 value", "2 values".
pub fn counted(number: impl Display, noun: &str) -> String {
    let number = number.to_string();
    format!("{number} {noun}{}", if number == "1" { "" } else { "s" })
}

/// "64 MiB": a size in the largest unit that leaves no fraction.
pub fn byte_size(bytes: usize) -> String {
    let mut units = [(30, "GiB"), (20, "MiB"), (10, "KiB")].into_iter();
    match units.find(|&(shift, _)| bytes.trailing_zeros() >= shift) {
        Some((shift, unit)) => format!("{} {unit}", bytes >> shift),
        None => counted(bytes, "byte"),
    }
}

/// An accent counts the same whether it is stored with its letter or after it.
#[inline]
pub fn composed(name: &str) -> Cow<'_, str> {
    if name.is_ascii() { name.into() } else { name.nfc().collect::<String>().into() }
}
