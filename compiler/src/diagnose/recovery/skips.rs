//! The last resort: guesses that leave out a stretch of text which makes no sense.

use enkel_source::Span;

use super::guess::{Edit, Guess, UNKNOWN};
use super::site::{Site, Word};
use super::{slips, wording};
use crate::lexer::TokenKind as T;

/// The guesses, those that leave out least first.
pub fn guesses(site: &Site) -> Vec<Guess> {
    let here = site.here;
    let skip = |start: u32, end: Word, text: &str| {
        let span = Span { start, end: end.previous().span().end.max(start) };
        Guess::bypass(wording::stuck(site), [Edit::replace(span, text)])
    };
    if site.expects(T::EndOfFile) {
        return vec![skip(here.span().start, here.last(), "")];
    }
    let first = here.clause_start();
    let opening = match first.kind() {
        T::If | T::While => format!("{} {UNKNOWN}", first.text()),
        T::Procedure => format!("procedure {UNKNOWN}[]"),
        _ => String::new(),
    };
    let next_line = here.onward().find(|word| word.starts_line() && *word != first);
    let mut ends = vec![here.clause_end(), here.next().clause_end()];
    ends.extend(next_line);
    ends.sort_by_key(|end| end.offset());
    ends.dedup();

    let (gap, needed) = (here.previous().span().end, slips::stand_in(site.failure.expected));
    let mut guesses = Vec::new();
    for end in ends {
        guesses.extend([skip(gap, end, ""), skip(gap, end, &needed)]);
        let closings = ["", ";", " then", " do"].into_iter();
        guesses.extend(closings.map(|it| skip(first.span().start, end, &format!("{opening}{it}"))));
    }
    guesses
}
