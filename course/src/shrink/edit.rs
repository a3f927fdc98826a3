//! Edits, which put other words in the place of phrases. The rest keeps its layout.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;

use crate::random::draft::{Draft, Presence, Token, is_name};
use crate::random::parser::{Parsed, Phrase, PhraseKind, parse};

/// Splices that are made together. One that lies within another has no effect.
pub type Edit = Vec<Splice>;

/// Some words, and what takes their place.
#[derive(Clone)]
pub struct Splice(pub Range<usize>, pub Vec<Piece>);

#[derive(Clone)]
pub enum Piece {
    /// Words of the program.
    Old(Range<usize>),
    /// New words, parted by spaces.
    New(String),
}

impl Splice {
    pub fn remove(words: Range<usize>) -> Splice {
        Splice(words, Vec::new())
    }

    pub fn write(words: Range<usize>, new: impl Into<String>) -> Splice {
        Splice(words, vec![Piece::New(new.into())])
    }
}

/// A draft with the tree of its mended form, whose words are the ones that edits count.
pub struct Outline<'a> {
    draft: &'a Draft,
    /// Where each word is among the draft's tokens.
    places: Vec<usize>,
    /// The weight of all before each word.
    weights: Vec<isize>,
    values: HashMap<usize, i32>,
    pub words: Vec<&'a str>,
    pub parsed: Parsed,
}

/// How much a word adds to a program. Each edit must make it lighter, so that shrinking ends.
fn weight(word: &str) -> isize {
    match word {
        "(" | ")" | "print" => 1,
        _ if is_name(word) => 4,
        _ => 2,
    }
}

/// The splices that have an effect, in order.
fn outermost(edit: &Edit) -> Vec<&Splice> {
    let mut splices: Vec<&Splice> = edit.iter().collect();
    splices
        .sort_by_key(|Splice(words, _)| (words.start, !words.is_empty(), usize::MAX - words.end));
    splices.dedup_by(|later, earlier| later.0.start < earlier.0.end);
    splices
}

impl<'a> Outline<'a> {
    pub fn new(draft: &'a Draft, values: HashMap<usize, i32>) -> Outline<'a> {
        let mended =
            draft.tokens.iter().enumerate().filter(|(_, it)| it.presence != Presence::Stray);
        let (places, words): (Vec<_>, Vec<_>) = mended.map(|(at, it)| (at, &*it.word)).unzip();
        let mut weights = vec![0];
        for (at, word) in words.iter().enumerate() {
            weights.push(weights[at] + weight(word));
        }
        Outline { draft, places, weights, values, parsed: parse(&words), words }
    }

    pub fn phrases(&self) -> Vec<&Phrase> {
        Phrase::all_in(&self.parsed.phrases)
    }

    /// A factor with the value that an expression first had; 1 if it had none.
    pub fn value_of(&self, expression: &Phrase) -> String {
        let PhraseKind::Expression(number) = expression.kind else { return "1".to_owned() };
        match self.values.get(&number).copied().unwrap_or(1) {
            i32::MIN => format!("( - {} - 1 )", i32::MAX),
            value @ ..0 => format!("( - {} )", -value),
            value => value.to_string(),
        }
    }

    /// How much lighter `edit` makes the program.
    pub fn gain(&self, edit: &Edit) -> isize {
        let of_range = |words: &Range<usize>| self.weights[words.end] - self.weights[words.start];
        let of_piece = |piece: &Piece| match piece {
            Piece::Old(words) => of_range(words),
            Piece::New(words) => words.split_whitespace().map(weight).sum(),
        };
        let gain =
            |splice: &Splice| of_range(&splice.0) - splice.1.iter().map(of_piece).sum::<isize>();
        outermost(edit).into_iter().map(gain).sum()
    }

    /// A number by which to know `edit` again after other edits.
    pub fn key(&self, edit: &Edit) -> u64 {
        let id = |at: usize| self.draft.tokens[self.places[at]].id;
        let ends = |words: &Range<usize>| (id(words.start), id(words.end.saturating_sub(1)));
        let mut hasher = DefaultHasher::new();
        for Splice(words, pieces) in edit {
            ends(words).hash(&mut hasher);
            for piece in pieces {
                match piece {
                    Piece::Old(words) => ends(words).hash(&mut hasher),
                    Piece::New(words) => words.hash(&mut hasher),
                }
            }
        }
        hasher.finish()
    }

    /// The draft after `edit`. A stray token shares the fate of the word before it.
    pub fn apply(&self, edit: &Edit) -> Draft {
        let old = &self.draft.tokens;
        let mut tokens = Vec::new();
        let mut done = 0;
        for Splice(words, pieces) in outermost(edit) {
            let start = self.places[words.start];
            tokens.extend_from_slice(&old[done..start]);
            done = self.places[words.end];
            let first = tokens.len();
            for piece in pieces {
                match piece {
                    Piece::Old(words) => {
                        tokens.extend_from_slice(
                            &old[self.places[words.start]..self.places[words.end]],
                        );
                    }
                    Piece::New(words) => {
                        let new = |word| Token { id: old[start].id, ..Token::new(word) };
                        tokens.extend(words.split_whitespace().map(new));
                    }
                }
            }
            // The failure may need the comment that stood here.
            if let Some(token) = tokens.get_mut(first).filter(|token| token.gap.is_none()) {
                token.gap = old[start].gap.clone().filter(|gap| !gap.is_empty());
            }
        }
        tokens.extend_from_slice(&old[done..]);
        Draft { tokens }
    }
}
