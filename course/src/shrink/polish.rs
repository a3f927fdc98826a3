//! Steps that leave the tree as it is: less layout and input, smaller numbers and shorter names.

use super::cuts::runs;
use super::{Candidate, Candidates};
use crate::random::draft::{Presence, Token, is_name, is_number};

/// Names that no program may choose.
const GIVEN_NAMES: [&str; 2] = ["rval", "getc"];

impl Candidate {
    fn with(&self, change: impl FnOnce(&mut [Token])) -> Candidate {
        let mut changed = self.clone();
        change(&mut changed.draft.tokens);
        changed
    }

    /// The indexes of the tokens of the text that `fit`.
    fn tokens_that(&self, fit: impl Fn(&Token) -> bool) -> Vec<usize> {
        let tokens = self.draft.tokens.iter().enumerate();
        tokens
            .filter(|(_, it)| it.presence != Presence::Missing && fit(it))
            .map(|(at, _)| at)
            .collect()
    }

    fn respelt(&self, spellings: &[(&str, String)]) -> Candidate {
        self.with(|tokens| {
            for token in tokens {
                if let Some((_, new)) = spellings.iter().find(|(old, _)| *old == token.word) {
                    token.word.clone_from(new);
                }
            }
        })
    }

    /// The different words that `fit`, in the order of the text.
    fn words_that(&self, fit: impl Fn(&str) -> bool) -> Vec<&str> {
        let mut words = self.draft.words();
        let mut seen = std::collections::HashSet::new();
        words.retain(|&word| fit(word) && seen.insert(word));
        words
    }
}

/// The same with a tidy layout and no comments.
pub fn tidy(best: &Candidate) -> Option<Candidate> {
    Some(best.with(|tokens| tokens.iter_mut().for_each(|token| token.gap = None)))
}

/// Tidies all the gaps, or half of them, and so on.
pub fn fewer_gaps(best: &Candidate) -> Candidates<'_> {
    let odd = best.tokens_that(|token| token.gap.is_some());
    Box::new(
        runs(odd.len()).map(move |run| {
            best.with(|tokens| odd[run].iter().for_each(|&at| tokens[at].gap = None))
        }),
    )
}

/// Cuts characters out of the gaps that the failure needs.
pub fn shorter_gaps(best: &Candidate) -> Candidates<'_> {
    Box::new(best.tokens_that(|token| token.gap.is_some()).into_iter().flat_map(move |at| {
        let gap: Vec<char> = best.draft.tokens[at].gap.iter().flat_map(|it| it.chars()).collect();
        // Comments are two characters long at each end, which halving would often cut through.
        let pairs = (2..=gap.len()).map(|end| end - 2..end);
        runs(gap.len()).chain(pairs).map(move |run| {
            let shorter = gap[..run.start].iter().chain(&gap[run.end..]).collect();
            best.with(|tokens| tokens[at].gap = Some(shorter))
        })
    }))
}

pub fn less_input(best: &Candidate) -> Candidates<'_> {
    // Single bytes of a long input are not worth a candidate each.
    Box::new(runs(best.input.len()).take(7).map(|run| {
        let mut shorter = best.clone();
        shorter.input.drain(run);
        shorter
    }))
}

pub fn smaller_numbers(best: &Candidate) -> Candidates<'_> {
    Box::new(best.tokens_that(|token| is_number(&token.word)).into_iter().flat_map(move |at| {
        let word = &*best.draft.tokens[at].word;
        let length = word.len();
        let smaller =
            ["1", "2", "10", &word[..length.div_ceil(2)], &word[1..], &word[..length - 1]];
        // 0 is kept, since it is as easy to read as 1.
        let is_smaller = move |it: &&str| !it.is_empty() && (it.len(), *it) < (length, word);
        let smaller = smaller.into_iter().filter(is_smaller);
        smaller.map(move |number| best.with(|tokens| tokens[at].word = number.to_owned()))
    }))
}

/// Renames everything to `a`, `b`, `c` and so on, or else one name to a free letter.
pub fn shorter_names(best: &Candidate) -> Candidates<'_> {
    let names = best.words_that(|word| is_name(word) && !GIVEN_NAMES.contains(&word));
    let letters = || ('a'..='z').map(String::from);
    let all: Vec<_> = names.iter().copied().zip(letters()).collect();
    let free = letters().find(|letter| !names.contains(&letter.as_str()));
    let long = names.into_iter().filter(|name| name.len() > 1);
    let each = long.filter_map(move |name| Some(best.respelt(&[(name, free.clone()?)])));
    Box::new([best.respelt(&all)].into_iter().chain(each))
}
