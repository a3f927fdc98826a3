//! The ways in which other languages choose, where enkel0 has only `if`.

use enkel_source::Diagnostic;

use super::braces;
use super::words::foreign;
use crate::diagnose::recovery::guess::{Edit, Guess, UNKNOWN};
use crate::diagnose::recovery::site::{Site, first_unmatched};
use crate::lexer::TokenKind as T;

/// `switch (x) { ... }`, `case x of ... end`
pub fn many_ways(site: &Site) -> Option<Guess> {
    let keyword = foreign(site, &["switch", "case", "match"])?;
    let mut heading = keyword.next().until(keyword.clause_end());
    let (end, rest) = heading.find_map(|word| match braces::block_after(site, word) {
        Some(block) => Some((block, braces::separator_after(site, block))),
        None if word.text() == "of" => {
            let end = first_unmatched(word.onward(), |it| it.is(T::End), |it| it.is(T::Begin))?;
            Some((end.span(), ""))
        }
        None => None,
    })?;
    let error = Diagnostic::error("E0126", format!("enkel0 has no {keyword}"))
        .at(keyword.span())
        .with_help("test the values in turn: `if x = 1 then ... else if x = 2 then ... else ...`");
    Some(Guess::bypass(error, [Edit::replace(keyword.span().to(end), format!("begin end{rest}"))]))
}

/// `x is a < b ? a : b`
pub fn conditional_value(site: &Site) -> Option<Guess> {
    let (start, end) = (site.here.clause_start(), site.here.clause_end());
    let mark = site.here.until(end).find(|word| word.text() == "?")?;
    mark.until(end).find(|word| word.is(T::Colon))?;
    let mut before = start.until(site.here);
    let lead = before.find(|it| matches!(it.kind(), T::Is | T::Print | T::Emit | T::Return))?;
    let error = Diagnostic::error("E0121", "enkel0 has no `? :`")
        .at(mark.span())
        .with_help("choose the value with an `if`, as in `if a < b then x is a else x is b`");
    let value = lead.next().span().to(end.previous().span());
    Some(Guess::bypass(error, [Edit::replace(value, UNKNOWN)]))
}
