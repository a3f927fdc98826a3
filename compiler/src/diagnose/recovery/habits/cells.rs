//! Array cells and other targets of `is` that the grammar does not allow.

use enkel_source::Diagnostic;

use crate::diagnose::recovery::guess::{Edit, Guess, UNKNOWN};
use crate::diagnose::recovery::site::{Site, Word};
use crate::lexer::TokenKind as T;

/// `a is [3, 1, 2]`
pub fn list_of_values(site: &Site) -> Option<Guess> {
    let open = Some(site.here).filter(|it| it.is(T::LeftBracket) && it.previous().is(T::Is))?;
    let list = open.span().to(open.closer()?.span());
    let error = Diagnostic::error("E0124", "enkel0 has no lists of values")
        .at(list)
        .with_help("an array is declared with its size, and gets its values one cell at a time");
    Some(Guess::bypass(error, [Edit::replace(list, UNKNOWN)]))
}

/// `A.i+1 is t`
pub fn calculated_index(site: &Site) -> Option<Guess> {
    let index = site.here.previous();
    let is_cell = index.previous().is(T::Period) && !index.is(T::RightParen);
    let is = is_after_calculation(site).filter(|_| is_cell)?;
    Some(parenthesise(index, is.previous(), "a calculated index needs parentheses"))
}

/// `A.B.i`, `A.row.column`
pub fn index_with_index(site: &Site) -> Option<Guess> {
    let is_second = |period: &Word| {
        let [index, first] = [period.previous(), period.previous().previous()];
        let touches = period.next().span().start == period.span().end;
        period.is(T::Period) && touches && index.is(T::Name) && first.is(T::Period)
    };
    let period = [site.here, site.here.previous()].into_iter().find(is_second)?;
    let last = match period.next().kind() {
        T::Name | T::Number => period.next(),
        T::LeftParen => period.next().closer()?,
        _ => return None,
    };
    let index = period.previous();
    if site.declaration_of(index) == Some(T::Array) {
        return Some(parenthesise(index, last, "an index that is a cell needs parentheses"));
    }
    let extra = period.span().to(last.span());
    let error = Diagnostic::error("E0124", "an array has one index")
        .at(extra)
        .with_help("for a table, the index is `row * width + column`");
    Some(Guess::bypass(error, [Edit::delete(extra)]))
}

/// `A.[i]`
pub fn period_and_brackets(site: &Site) -> Option<Guess> {
    let opens = |word: &Word| word.is(T::LeftBracket) && word.previous().is(T::Period);
    let open = [site.here, site.here.next()].into_iter().find(opens)?;
    let close = open.closer().filter(|&close| close != open.next())?;
    let (array, index) = (open.previous().previous().text(), open.next().text_until(close));
    let error = Diagnostic::error("E0124", "an index has no square brackets")
        .at(open.span().to(close.span()))
        .with_help(format!("write `{array}.({index})`"));
    Some(Guess::mend(error, [Edit::replace(open.span(), "("), Edit::replace(close.span(), ")")]))
}

/// `5 is y`, `x + 1 is y`
pub fn value_as_target(site: &Site) -> Option<Guess> {
    let (here, first) = (site.here, site.here.clause_start());
    let is_literal = here == first && matches!(here.kind(), T::Number | T::Char | T::String);
    let is = if is_literal { is_on_line(here) } else { is_after_calculation(site) }?;
    let value = first.span().to(is.previous().span());
    let error = Diagnostic::error("E0120", "only a variable or a cell can stand before `is`")
        .at(value)
        .with_label("this is a value")
        .with_help("`is` stores what is on its right in what is on its left, as in `y is x + 1`");
    first.kind().starts_expression().then(|| Guess::bypass(error, [Edit::replace(value, UNKNOWN)]))
}

/// Where an assignment goes on with an operator in place of its `is`: the `is` that comes later.
fn is_after_calculation<'a>(site: &Site<'a>) -> Option<Word<'a>> {
    let here = site.here;
    let is_operator = matches!(here.kind(), T::Plus | T::Minus | T::Star | T::Slash | T::Percent);
    is_on_line(here).filter(|&is| site.expects(T::Is) && is_operator && is != here.next())
}

/// The next `is` after `word`, within its clause and its line.
fn is_on_line(word: Word) -> Option<Word> {
    let rest = word.next().until(word.clause_end());
    rest.take_while(|it| !it.starts_line()).find(|it| it.is(T::Is))
}

fn parenthesise(first: Word, last: Word, message: &str) -> Guess {
    let (array, index) = (first.previous().previous(), first.span().to(last.span()));
    let help = format!("write `{}.({})`", array.text(), first.source.slice(index));
    let error = Diagnostic::error("E0124", message).at(index).with_help(help);
    Guess::mend(error, [Edit::insert(index.start, "("), Edit::insert(index.end, ")")])
}
