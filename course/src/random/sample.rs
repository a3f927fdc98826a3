//! Samples: the random programs, right and wrong, that a student's compiler is tried on.

use std::ops::RangeInclusive;

use fastrand::Rng;

use super::chance::Chance;
use super::draft::{Draft, is_number};
use super::mistakes::{MUTATIONS, Mutation, Mutator};
use super::parser::parse;
use super::settings::{DATA_FLOW, ERRORS};
use super::verdict::{MistakeKind, Verdict, judge};
use super::{RandomProgram, Settings, layout};

/// A longer program finds little more, and takes longer to shrink.
const MOST_TOKENS: usize = 900;

/// A program for a student's compiler.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sample {
    /// Its source.
    pub text: String,
    /// What it is given on standard input.
    pub input: Vec<u8>,
    /// The lines on which its mistake may be reported; `None` for a right program.
    pub refused_on: Option<RangeInclusive<usize>>,
}

/// A random program of a chapter from 1 to 11. One in five is wrong, and in chapter 9 four are.
pub fn sample(chapter: u8, seed: u64) -> Sample {
    let chapter = chapter.clamp(1, DATA_FLOW);
    // Each chapter draws other numbers from the same seed.
    let mut rng = Rng::with_seed(Rng::with_seed(seed).u64(..) ^ u64::from(chapter));
    let is_wrong = rng.one_in(5) != (chapter == ERRORS);
    loop {
        let program = RandomProgram::new(rng.u64(..), &Settings::of_chapter(chapter));
        let mut draft = Draft::new(&program.text);
        if draft.tokens.len() > MOST_TOKENS {
            continue;
        }
        add_leading_zeros(&mut draft, &mut rng);
        let sample = if is_wrong {
            let suitable = MUTATIONS.into_iter().filter(|&(first, _)| first <= chapter);
            let (_, mutation) = rng.one_of(suitable).expect("chapter 1 has mutations");
            (0..20).find_map(|_| wrong(&draft, mutation, &mut rng))
        } else {
            let text = layout::scatter(&mut draft, &mut rng);
            Some(Sample { text, input: program.input, refused_on: None })
        };
        if let Some(sample) = sample {
            return sample;
        }
    }
}

/// Writes a few numbers so that C would take them for octal.
fn add_leading_zeros(draft: &mut Draft, rng: &mut Rng) {
    for token in draft.tokens.iter_mut().filter(|token| is_number(&token.word)) {
        if rng.one_in(60) {
            token.word.insert(0, '0');
        }
    }
}

/// Mutates `right`, and gives the result if it has one clear mistake, just where it was changed.
fn wrong(right: &Draft, mutation: Mutation, rng: &mut Rng) -> Option<Sample> {
    let words = right.words();
    let change = mutation(&mut Mutator { rng, words: &words, parsed: &parse(&words) })?;
    let mut draft = right.clone();
    change.apply(&mut draft);
    let text = layout::scatter(&mut draft, rng);
    let Verdict::Wrong(mistake) = judge(&text, &draft.words())? else { return None };
    let is_single = match mistake.kind {
        MistakeKind::Semantic(_) => mistake.errors == 1,
        MistakeKind::Lexical | MistakeKind::Syntax => mistake.at <= change.0.start + 1,
    };
    is_single.then_some(Sample { text, input: Vec::new(), refused_on: Some(mistake.lines) })
}
