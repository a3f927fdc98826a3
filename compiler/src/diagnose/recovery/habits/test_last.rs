//! Mistakes in `do ... while`, the loop that tests last.

use enkel_source::Diagnostic;

use crate::diagnose::recovery::guess::{Edit, Guess, UNKNOWN};
use crate::diagnose::recovery::site::{Site, Word, first_unmatched};
use crate::lexer::TokenKind as T;

const FORM: &str = "a loop that tests last is written `do statement while condition`";

/// `do a; while c`, `do a until c`, or no `while` at all.
pub fn unfinished(site: &Site) -> Option<Guess> {
    let here = site.here;
    let opener = open_do(here).filter(|it| site.expects(T::While) && !it.previous().is(T::Do))?;
    let error = |message| {
        Diagnostic::error("E0133", message)
            .at(here.span())
            .with_related(opener.span(), "the loop starts here")
    };
    if here.is(T::Semicolon) && closes_do(here.next()) {
        let error = error("a `;` cannot stand before the `while` that ends a `do`")
            .with_label("remove this");
        return Some(Guess::mend(
            error.with_help(FORM),
            [Edit::replace(here.span(), if here.next().starts_line() { "" } else { " " })],
        ));
    } else if here.text().eq_ignore_ascii_case("until") {
        let help = "the loop goes on while its condition holds, so it needs the opposite one";
        return Some(Guess::bypass(
            error("a `do` ends with `while`, not `until`").with_help(help),
            [here.replace("while")],
        ));
    }
    let is_over = here == here.clause_end() && !here.onward().any(closes_do);
    is_over.then(|| {
        let error =
            error("this `do` has no `while`").at(here.previous().gap_after()).with_help(FORM);
        Guess::bypass(
            error,
            [Edit::insert(here.previous().span().end, format!(" while {UNKNOWN}"))],
        )
    })
}

/// `do while c ...`
pub fn condition_first(site: &Site) -> Option<Guess> {
    let keyword =
        Some(site.here.clause_start()).filter(|it| it.is(T::While) && site.expects(T::Do))?;
    let opener = Some(keyword.previous()).filter(|&it| opens_loop(it))?;
    let error = Diagnostic::error("E0133", "the statement comes between `do` and `while`")
        .at(opener.span().to(keyword.span()))
        .with_note("a loop that tests first is written `while condition do statement`")
        .with_help(FORM);
    let edits = [Edit::delete(opener.span()), Edit::insert(site.here.previous().span().end, " do")];
    Some(Guess::bypass(error, edits))
}

/// `do a while c do`
pub fn second_do(site: &Site) -> Option<Guess> {
    let second = Some(site.here).filter(|it| it.is(T::Do) && site.is_after_statement())?;
    let keyword =
        second.backward().take_while(|it| !it.is_boundary()).find(|it| it.is(T::While))?;
    let error = Diagnostic::error("E0133", "no `do` follows the `while` that ends a `do`")
        .at(second.span())
        .with_related(open_do(keyword)?.span(), "that `while` ends this loop")
        .with_help(FORM);
    Some(Guess::mend(error, [second.delete()]).unsure())
}

/// The nearest `do` before `word` that still waits for its `while`.
fn open_do(word: Word) -> Option<Word> {
    first_unmatched(word.backward(), opens_loop, |it| it != word && closes_do(it))
}

/// Whether `word` is a `do` that follows no condition.
fn opens_loop(word: Word) -> bool {
    word.is(T::Do) && word.previous().is_boundary()
}

fn closes_do(word: Word) -> bool {
    word.is(T::While) && !word.clause_end().is(T::Do)
}
