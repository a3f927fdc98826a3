//! Edits of a single phrase: drop some of its parts, or put one of them in its place.

use std::ops::Range;

use super::edit::{Edit, Outline, Piece, Splice};
use crate::random::parser::{Phrase, PhraseKind};

/// What stands where a statement must, and none is left.
pub const FILLER: &str = "print 0";

pub fn edits(outline: &Outline) -> Vec<Edit> {
    let mut edits = Vec::new();
    for phrase in outline.phrases() {
        let words = || phrase.words.clone();
        if phrase.kind == PhraseKind::Begin {
            for run in runs(phrase.parts.len()).filter(|run| run.len() < phrase.parts.len()) {
                edits.push(without_parts(phrase, |at| run.contains(&at)));
            }
            for inner in phrase.parts.iter().filter(|part| part.kind == PhraseKind::Begin) {
                let Range { start, end } = inner.words;
                edits.push(vec![Splice::remove(start..start + 1), Splice::remove(end - 1..end)]);
            }
        }
        if phrase.is_statement() {
            edits.extend(simpler_statements(phrase).map(|pieces| vec![Splice(words(), pieces)]));
            if let [_, _, then, otherwise] = &phrase.parts[..]
                && outline.words[phrase.words.start] == "if"
            {
                edits.push(vec![Splice::remove(then.words.end..otherwise.words.end)]);
            }
            // A body has no list to be dropped from.
            edits.push(vec![Splice::write(words(), FILLER)]);
        }
        if phrase.is_expression() {
            edits.push(vec![Splice::write(words(), outline.value_of(phrase))]);
            edits.push(vec![Splice::write(words(), "1")]);
            for part in phrase.parts.iter().chain(phrase.parts.iter().flat_map(|it| &it.parts)) {
                edits.push(vec![Splice(words(), vec![Piece::Old(part.words.clone())])]);
            }
        }
        if outline.words[phrase.words.start] == "return" && phrase.words.len() > 1 {
            edits.push(vec![Splice::write(words(), "return")]);
        }
    }
    edits
}

/// The statements inside `statement`, and statements that print its expressions.
fn simpler_statements(statement: &Phrase) -> impl Iterator<Item = Vec<Piece>> {
    // A long list is better halved than searched from one end.
    let is_long = statement.kind == PhraseKind::Begin && statement.parts.len() > 3;
    statement.parts.iter().filter(move |_| !is_long).map(|part| {
        let old = Piece::Old(part.words.clone());
        match part.words.len() {
            _ if part.is_statement() => vec![old],
            1 => vec![Piece::New("print".into()), old],
            _ => vec![Piece::New("print (".into()), old, Piece::New(")".into())],
        }
    })
}

/// All of `0..length`, then its halves, its quarters and so on: the cuts of delta debugging.
pub fn runs(length: usize) -> impl Iterator<Item = Range<usize>> {
    let halve = |&size: &usize| (size > 1).then(|| size.div_ceil(2));
    std::iter::successors(Some(length.max(1)), halve).flat_map(move |size| {
        (0..length).step_by(size).map(move |start| start..length.min(start + size))
    })
}

/// Removes the parts of `phrase` whose indexes are `doomed`, with their separators.
pub fn without_parts(phrase: &Phrase, doomed: impl Fn(usize) -> bool) -> Edit {
    let parts = &phrase.parts;
    let doomed_parts = (0..parts.len()).filter(|&at| doomed(at));
    if matches!(phrase.kind, PhraseKind::Statement | PhraseKind::Procedure(_)) {
        return doomed_parts.map(|at| Splice::write(parts[at].words.clone(), FILLER)).collect();
    }
    let (Some(first), Some(last)) = (parts.first(), parts.last()) else { return Vec::new() };
    let Some(last_kept) = (0..parts.len()).rfind(|&at| !doomed(at)) else {
        return vec![match phrase.kind {
            PhraseKind::Begin => Splice::write(phrase.words.clone(), FILLER),
            PhraseKind::Declarations => Splice::remove(phrase.words.clone()),
            _ => Splice::remove(first.words.start..last.words.end),
        }];
    };
    let with_separator = |at: usize| match at < last_kept {
        true => parts[at].words.start..parts[at + 1].words.start,
        false => parts[at - 1].words.end..parts[at].words.end,
    };
    doomed_parts.map(|at| Splice::remove(with_separator(at))).collect()
}
