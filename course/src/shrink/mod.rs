//! The shrinker, which reduces a program that a compiler fails on to a small witness.
//!
//! This is test-case reduction: delta debugging on the syntax tree. It lists the edits that would
//! make the program simpler, tries the boldest first, keeps one that still fails, and starts again.
//! Edits take little care, for a candidate is offered only if it keeps the rules of the course.

mod cuts;
mod edit;
mod mend;
mod names;
mod polish;
mod rules;

use std::collections::HashSet;

use self::edit::Outline;
use self::rules::Rules;
use crate::random::Sample;
use crate::random::draft::{Draft, analyse, token_spans};

/// The most candidates that one shrink offers.
const MOST_CANDIDATES: usize = 600;

/// It gives up after this many in a row that do not fail, as when the caller's time is up.
const MOST_MISSES: usize = 150;

/// The most tokens in all the drafts that one shrink looks at, which bounds its own time.
const MOST_TOKENS: usize = 1_000_000;

/// Finds the first of some candidates that still fails.
pub type Fails<'a> = dyn FnMut(&[Sample]) -> Option<usize> + 'a;

/// The simplest sample of the chapter that could be made from `sample`, and that still fails.
///
/// `fails` is given up to four candidates at a time, the best first, and none twice.
pub fn shrink(chapter: u8, sample: &Sample, fails: &mut Fails<'_>) -> Sample {
    let mut draft = Draft::new(&sample.text);
    let rules = Rules::new(chapter, sample, &draft);
    if sample.refused_on.is_some() {
        mend::mend(&mut draft);
    }
    let mut search = Search {
        rules,
        fails,
        best: Candidate { draft, input: sample.input.clone() },
        witness: sample.clone(),
        offered: HashSet::from([(sample.text.clone(), sample.input.clone())]),
        tokens_seen: 0,
        misses: 0,
    };
    // One kind of step can open the way for another, so go round until none helps.
    loop {
        let before = search.witness.clone();
        search.try_each(polish::tidy(&search.best));
        search.repeat(polish::less_input);
        search.cut();
        search.repeat(polish::fewer_gaps);
        search.repeat(polish::shorter_gaps);
        search.repeat(polish::smaller_numbers);
        search.repeat(polish::shorter_names);
        if search.witness == before {
            return before;
        }
    }
}

/// How many tokens `text` has. Comments are not tokens.
pub fn token_count(text: &str) -> usize {
    token_spans(&analyse(text)).len()
}

#[derive(Clone)]
struct Candidate {
    draft: Draft,
    input: Vec<u8>,
}

/// Candidates that are made only when they are needed.
type Candidates<'a> = Box<dyn Iterator<Item = Candidate> + 'a>;

struct Search<'a, 'f> {
    rules: Rules,
    fails: &'a mut Fails<'f>,
    /// The simplest that has failed so far.
    best: Candidate,
    /// The same, as a sample.
    witness: Sample,
    offered: HashSet<(String, Vec<u8>)>,
    tokens_seen: usize,
    /// How many have been offered since the last that failed.
    misses: usize,
}

impl Search<'_, '_> {
    /// Makes edits to the tree until each has been tried.
    fn cut(&mut self) {
        // What did not work before the last edit seldom works after it.
        let mut tried = HashSet::new();
        loop {
            let Candidate { draft, input } = self.best.clone();
            let outline = Outline::new(&draft, self.rules.values(&self.best));
            let mut edits = [cuts::edits(&outline), names::edits(&outline)].concat();
            edits.retain(|edit| outline.gain(edit) > 0 && !tried.contains(&outline.key(edit)));
            edits.sort_by_cached_key(|edit| -outline.gain(edit));
            let candidate = |edit| Candidate { draft: outline.apply(edit), input: input.clone() };
            let Some(kept) = self.try_each(edits.iter().map(candidate)) else { return };
            tried.extend(edits[..kept].iter().map(|edit| outline.key(edit)));
        }
    }

    /// Takes steps of one kind until each has been tried, going on from the last that worked.
    fn repeat(&mut self, steps: fn(&Candidate) -> Candidates<'_>) {
        let mut tried = 0;
        while let Some(kept) = self.try_each(steps(&self.best.clone()).skip(tried)) {
            tried += kept;
        }
    }

    /// Keeps the first of `candidates` that still fails, and gives its index.
    fn try_each(&mut self, candidates: impl IntoIterator<Item = Candidate>) -> Option<usize> {
        let mut candidates = candidates.into_iter().enumerate();
        // The first often works, and then the rest of its batch is wasted.
        let mut size = 2;
        loop {
            let batch = std::iter::from_fn(|| self.next_proper(&mut candidates)).take(size);
            let (origins, samples): (Vec<_>, Vec<_>) = batch.unzip();
            if samples.is_empty() {
                return None;
            }
            if let Some(found) = (self.fails)(&samples) {
                let ((index, best), witness) = origins.into_iter().zip(samples).nth(found)?;
                (self.best, self.witness) = (best, witness);
                self.misses = 0;
                return Some(index);
            }
            self.misses += samples.len();
            size = 4;
        }
    }

    /// The next candidate that keeps the rules and is new, while the limits last.
    fn next_proper(
        &mut self,
        candidates: &mut impl Iterator<Item = (usize, Candidate)>,
    ) -> Option<((usize, Candidate), Sample)> {
        while self.offered.len() <= MOST_CANDIDATES
            && self.misses < MOST_MISSES
            && self.tokens_seen < MOST_TOKENS
        {
            let (index, candidate) = candidates.next()?;
            self.tokens_seen += candidate.draft.tokens.len();
            if let Some(sample) = self.rules.sample(&candidate, &self.best)
                && self.offered.insert((sample.text.clone(), sample.input.clone()))
            {
                return Some(((index, candidate), sample));
            }
        }
        None
    }
}
