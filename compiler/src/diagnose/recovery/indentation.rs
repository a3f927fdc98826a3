//! Guesses that a `begin` or an `end` is missing.
//!
//! The parser notices that late, often at the end of the file. But authors indent what they mean,
//! so the mistake is where the margins and the keywords first disagree.

use enkel_source::Diagnostic;

use super::guess::{Edit, Guess};
use super::site::{Site, Word, first_unmatched};
use super::wording;
use crate::lexer::TokenKind as T;

/// How many tokens before the failure the search starts, and how many it reads.
const LOOK_BACK: usize = 5000;
const LOOK_THROUGH: usize = 6000;
/// In a file with ragged margins, only this many disagreements before the failure are tried.
const MOST_GUESSES: usize = 6;

/// A `begin` that is not closed yet.
struct Open<'a> {
    begin: Word<'a>,
    /// The indentation of its line.
    outside: usize,
    /// The indentation of the next line, once that is known.
    inside: Option<usize>,
}

impl Open<'_> {
    /// Whether a line that starts with `word` stands too far left to be inside it, or to close it.
    fn is_left_at(&self, word: Word) -> bool {
        let Some(inside) = self.inside.filter(|&inside| inside > self.outside) else {
            return false;
        };
        word.indentation() < if word.is(T::End) { self.outside } else { inside }
    }

    /// Whether an `end` at the start of a line stands too far right to close it.
    fn holds(&self, end: Word) -> bool {
        end.indentation() > self.outside && self.inside.is_some_and(|it| end.indentation() >= it)
    }
}

/// The guesses, in the order of the text.
pub fn guesses(site: &Site) -> Vec<Guess> {
    let mut guesses = disagreements(site);
    guesses.retain(|guess| guess.extent().start <= site.here.span().end);
    guesses.drain(..guesses.len().saturating_sub(MOST_GUESSES));
    guesses.extend(several_statements(site));
    guesses.extend(several_in_loop(site).into_iter().flatten());
    guesses
}

fn disagreements(site: &Site) -> Vec<Guess> {
    let start = site.here.at_index(site.failure.at.saturating_sub(LOOK_BACK));
    let words = (0..LOOK_THROUGH).map(|count| start.ahead(count));
    let (mut open, mut guesses) = (Vec::<Open>::new(), Vec::new());
    for word in words.take_while(|word| !word.is(T::EndOfFile)) {
        if word.starts_line() {
            for begin in open.iter_mut().rev().take_while(|begin| begin.inside.is_none()) {
                begin.inside = Some(word.indentation());
            }
            while let Some(Open { begin, .. }) = open.pop_if(|begin| begin.is_left_at(word)) {
                guesses.push(missing_end(begin, word));
            }
            if word.is(T::End) && open.last().is_none_or(|begin| begin.holds(word)) {
                guesses.extend(missing_begin(word));
                continue;
            }
        }
        match word.kind() {
            T::Begin | T::End | T::Do | T::Semicolon if is_doubled(word) => {
                guesses.push(Guess::mend(wording::doubled(word), [word.delete()]));
            }
            T::Begin => open.push(Open { begin: word, outside: word.indentation(), inside: None }),
            T::End => drop(open.pop()),
            _ => {}
        }
    }
    guesses
}

/// Whether `word` repeats the one before. On a line of many statements, `end end` is usual.
fn is_doubled(word: Word) -> bool {
    let is_alone = match word.kind() {
        T::Begin => word.next().starts_line(),
        T::End => word.previous().starts_line(),
        _ => true,
    };
    is_alone && word.previous().is(word.kind()) && !word.starts_line()
}

/// The statements after `begin` seem to be over at the line of `next`.
fn missing_end(begin: Word, next: Word) -> Guess {
    let note = "going by the indentation, its statements stop here";
    if matches!(next.kind(), T::Semicolon | T::Period | T::Else) {
        let error = wording::missing_end(Some(begin), next).at(next.span());
        let edit = Edit::insert(next.span().start, if next.is(T::Else) { "end " } else { "end" });
        return Guess::mend(error.with_label("add `end` before this").with_note(note), [edit]);
    }
    let last = next.previous();
    let line = format!("{}end", begin.new_line());
    let edit = match last.kind() {
        T::Semicolon => Edit::insert(last.span().start, line),
        _ if matches!(next.kind(), T::End | T::While) => Edit::insert(last.span().end, line),
        _ => Edit::insert(last.span().end, line + ";"),
    };
    Guess::mend(wording::missing_end(Some(begin), last).with_note(note), [edit])
}

/// The lines above `end` that are indented more than it seem to lack their `begin`.
fn missing_begin(end: Word) -> Option<Guess> {
    let lines = end.backward().filter(|word| word.starts_line());
    let first = lines.take_while(|word| word.indentation() > end.indentation()).last()?;
    let opener = first.previous();
    let edit = match opener.kind() {
        T::Then | T::Else | T::Do => Edit::insert(opener.span().end, " begin"),
        T::EndOfFile => Edit::insert(first.span().start, format!("begin{}", first.new_line())),
        _ => Edit::insert(opener.span().end, format!("{}begin", end.new_line())),
    };
    let error =
        Diagnostic::error("E0112", format!("the `end` on line {} has no `begin`", end.line()))
            .at(first.span())
            .with_label("add `begin` before this")
            .with_related(end.span(), "this `end` closes nothing")
            .with_note("going by the indentation, its statements start here");
    Some(Guess::mend(error, [edit]))
}

/// The main statement is followed by more. Either it or the last procedure's body needs a `begin`.
fn several_statements(site: &Site) -> Vec<Guess> {
    let here = site.here;
    let mut guesses = Vec::new();
    let Some(main) = statement_before(here).filter(|_| site.expects(T::Period)) else {
        return guesses;
    };
    let body = statement_before(main.previous()).filter(|_| site.failure.outer_block.is_some());
    if let Some(body) = body.filter(|body| body.indentation() == main.indentation())
        && let Some(next) = here.next().onward().find(|&word| is_after_body(word, body))
    {
        guesses.extend(enclose("a procedure's body", body, next.previous()));
    }
    if !here.is(T::Semicolon) && !here.is(T::Name) && !here.kind().starts_statement() {
        return guesses;
    }
    let last = here.last().previous();
    guesses.extend(enclose(
        "the main program",
        main,
        if last.is(T::Period) { last } else { here.last() },
    ));
    guesses
}

/// `do a; b while c`
fn several_in_loop(site: &Site) -> Option<[Guess; 2]> {
    let first = statement_before(site.here).filter(|_| site.expects(T::While))?;
    let is_opening = |word: &Word| word.is(T::Do) && !word.clause_start().is(T::While);
    let opener = first.until(site.here).find(is_opening)?;
    let closer = site.here.onward().find(|it| it.is(T::While) && !it.clause_end().is(T::Do))?;
    Some(enclose("the body of a loop", opener.next(), closer))
}

/// The start of the statement that `end` follows, with all its `begin`s and `end`s.
fn statement_before(end: Word) -> Option<Word> {
    let mut word = end;
    loop {
        word =
            word.backward().find(|it| matches!(it.kind(), T::Semicolon | T::End | T::EndOfFile))?;
        if !word.is(T::End) {
            return Some(word.next());
        }
        word = first_unmatched(word.backward(), |it| it.is(T::Begin), |it| it.is(T::End))?;
    }
}

fn is_after_body(word: Word, body: Word) -> bool {
    let is_outdented = word.starts_line() && word.indentation() < body.indentation();
    word.previous().is(T::Semicolon) && (is_outdented || word.is(T::Procedure) || word.is(T::Begin))
}

/// Guesses that the statements from `first` to just before `end` lack `begin`, or `end` as well.
fn enclose(what: &str, first: Word, end: Word) -> [Guess; 2] {
    let error =
        Diagnostic::error("E0112", format!("{what} has several statements, but no `begin`"))
            .at(first.span())
            .with_label("add `begin` before this")
            .with_help(format!("{what} is one statement; `begin` and `end` make one of several"));
    let space = first.space_before();
    let begin = Edit::insert(first.span().start, format!("begin{space}"));
    let last = end.previous();
    let closing = Edit::insert(last.span().end.max(first.span().start), format!("{space}end"));
    let both = error.clone().with_related(last.gap_after(), "and `end` after this");
    [Guess::mend(error, [begin.clone()]), Guess::mend(both, [begin, closing])]
}
