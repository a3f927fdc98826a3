//! Error repair. A program with a syntax error has no tree to shrink, but its mended form has.

use enkel_compiler::analysis::keywords;

use crate::random::draft::{Draft, Presence, Token, is_name};
use crate::random::parser::parse;
use crate::random::verdict::{Verdict, judge};

/// Words that a mend may add, beside the keywords and the program's names.
const WORDS: [&str; 12] = ["", ";", ",", ".", "1", "(", ")", "[", "]", "=", "+", "unused"];

/// How many of the program's names are tried.
const MOST_NAMES: usize = 30;

/// Looks for the fewest tokens near the syntax error of `draft` that are stray, and perhaps one
/// that is missing. If that makes the program right, marks them so.
pub fn mend(draft: &mut Draft) {
    let words = draft.words();
    let Some(stuck_at) = parse(&words).stuck_at else { return };
    let mut names: Vec<&str> = Vec::new();
    for &word in words[..stuck_at].iter().rev().filter(|word| is_name(word)) {
        if names.len() < MOST_NAMES && !names.contains(&word) {
            names.push(word);
        }
    }
    let mut additions: Vec<&str> = WORDS.into_iter().chain(keywords()).collect();
    additions.extend(names);

    let end = words.len() - 1;
    for strays in [0, 1, 2, 3, end - stuck_at] {
        for at in (stuck_at.saturating_sub(2)..=stuck_at).rev().filter(|at| at + strays <= end) {
            for &missing in &additions {
                let added = Some(missing).filter(|word| !word.is_empty());
                let mended = [&words[..at], added.as_slice(), &words[at + strays..]].concat();
                if is_right(&mended) {
                    let added =
                        added.map(|word| Token { presence: Presence::Missing, ..Token::new(word) });
                    let stray = &mut draft.tokens[at..at + strays];
                    stray.iter_mut().for_each(|token| token.presence = Presence::Stray);
                    draft.tokens.splice(at..at, added);
                    return;
                }
            }
        }
    }
}

/// Whether `draft` has no mistake but the one that is marked.
pub fn is_mended(draft: &Draft) -> bool {
    let mended = draft.tokens.iter().filter(|token| token.presence != Presence::Stray);
    is_right(&mended.map(|token| &*token.word).collect::<Vec<_>>())
}

fn is_right(words: &[&str]) -> bool {
    let parsed = parse(words);
    parsed.stuck_at.or(parsed.undeclared_at).is_none()
        && matches!(judge(&words.join(" "), words), Some(Verdict::Right(_)))
}
