//! The weights: how many points each chapter is worth.

use std::collections::BTreeMap;
use std::ops::Range;

use toml::Spanned;

use crate::chapters::{CHAPTERS, Chapter};

const USUAL_POINTS: f64 = 10.0;
const MOST_POINTS: f64 = 1_000_000.0;

/// The chapters that count, in order, each with its points.
pub type Weights = Vec<(&'static Chapter, f64)>;

/// What is wrong with a file of weights, and in which bytes.
pub type Complaint = (String, Range<usize>);

/// The same for each chapter up to `last_chapter`.
pub fn equal(last_chapter: u8) -> Weights {
    CHAPTERS.iter().take(last_chapter.into()).map(|chapter| (chapter, USUAL_POINTS)).collect()
}

/// Reads TOML lines of `CHAPTER = POINTS`. A chapter that is left out is worth nothing.
pub fn read(text: &str, last_chapter: u8) -> Result<Weights, Complaint> {
    let table: BTreeMap<Spanned<String>, Spanned<f64>> = toml::from_str(text)
        .map_err(|error| (error.message().to_owned(), error.span().unwrap_or_default()))?;
    let mut weights = Weights::new();
    for (key, value) in table {
        let named = CHAPTERS.iter().find(|chapter| chapter.number.to_string() == *key.get_ref());
        let Some(chapter) = named else {
            return Err((format!("the chapters are 1 to {}", CHAPTERS.len()), key.span()));
        };
        let points = *value.get_ref();
        if !(0.0..=MOST_POINTS).contains(&points) {
            return Err((format!("points are from 0 to {MOST_POINTS}"), value.span()));
        }
        if points > 0.0 && chapter.number <= last_chapter {
            weights.push((chapter, points));
        }
    }
    if weights.is_empty() {
        return Err((format!("no chapter up to {last_chapter} has any points"), 0..0));
    }
    weights.sort_by_key(|(chapter, _)| chapter.number);
    Ok(weights)
}
