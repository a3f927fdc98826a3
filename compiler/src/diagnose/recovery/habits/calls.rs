//! Calls and array cells as other languages write them.

use enkel_source::Diagnostic;

use crate::diagnose::recovery::guess::{Edit, Guess, UNKNOWN};
use crate::diagnose::recovery::site::{Site, Word};
use crate::lexer::TokenKind as T;

/// A name with something in brackets of either kind after it: `f(x)` or `A[i]`.
#[derive(Clone, Copy)]
struct Applied<'a> {
    name: Word<'a>,
    open: Word<'a>,
    close: Word<'a>,
}

impl<'a> Applied<'a> {
    fn to(name: Word<'a>) -> Option<Applied<'a>> {
        let open = name.next();
        let is_applied = name.is(T::Name) && matches!(open.kind(), T::LeftParen | T::LeftBracket);
        Some(Applied { name, open, close: open.closer().filter(|_| is_applied)? })
    }

    /// The one whose bracket the parser is stuck at, outside declarations and proper calls.
    fn at(site: &Site<'a>) -> Option<Applied<'a>> {
        let name = site.here.previous();
        let is_declaration =
            matches!(name.clause_start().kind(), T::Const | T::Array | T::Var | T::Procedure);
        Applied::to(name).filter(|_| !is_declaration && !name.previous().is(T::Call))
    }

    fn squared(self) -> [Edit; 2] {
        [Edit::replace(self.open.span(), "["), Edit::replace(self.close.span(), "]")]
    }

    fn seems_a_cell(self, site: &Site) -> bool {
        let is_assigned = site.expects(T::Is)
            && !self.close.next().is_boundary()
            && !self.close.next().starts_line()
            && self.close.next() != self.close.clause_end();
        let is_read =
            !site.expects(T::Is) && self.open.is(T::LeftBracket) && !site.is_procedure(self.name);
        let is_array = site.declaration_of(self.name) == Some(T::Array);
        (is_assigned || is_read || is_array) && self.open.next() != self.close
    }
}

/// `A[i]`, `A(i)`
pub fn index_in_brackets(site: &Site) -> Option<Guess> {
    let cell = Applied::at(site).filter(|it| it.seems_a_cell(site))?;
    let Applied { open, close, .. } = cell;
    let error = Diagnostic::error("E0124", "an array's index follows a `.`, with no brackets")
        .at(open.span().to(close.span()));
    let second = close.next().closer().filter(|_| close.next().is(T::LeftBracket));
    if second.is_some() || open.until(close).any(|word| word.is(T::Comma)) {
        let help = "an array has one index; for a table, that is `row * width + column`";
        let whole = open.span().to(second.unwrap_or(close).span());
        return Some(Guess::bypass(error.with_help(help), [Edit::replace(whole, ".0")]));
    }
    let is_simple = open.ahead(2) == close && matches!(open.next().kind(), T::Name | T::Number);
    let (before, after) = if is_simple { (".", "") } else { (".(", ")") };
    let help = "the index is a name, a number, or a calculation in parentheses";
    let edits = [Edit::replace(open.span(), before), Edit::replace(close.span(), after)];
    Some(Guess::mend(error.with_help(help), edits))
}

/// `x is f(1)`, `print call f[1]`
pub fn call_in_expression(site: &Site) -> Option<Guess> {
    let here = site.here;
    let (first, call) = if here.is(T::Call) && !here.starts_line() && !here.previous().is_boundary()
    {
        (
            here,
            Applied::to(here.next())
                .filter(|_| !site.is_after_statement() || here.previous().is(T::Return))?,
        )
    } else {
        let call = Applied::at(site).filter(|it| !site.expects(T::Is) && !it.seems_a_cell(site))?;
        let is_variable = site.declaration_of(call.name).is_some() && !site.is_procedure(call.name);
        (call.name, Some(call).filter(|_| !is_variable)?)
    };
    let whole = first.span().to(call.close.span());
    let error = Diagnostic::error("E0123", "a call cannot be part of an expression")
        .at(whole)
        .with_help("a call is a statement of its own, and leaves its result in `rval`");
    Some(Guess::bypass(error, [Edit::replace(whole, UNKNOWN)]))
}

/// `f(x)`, `f[x]` or `f` as a statement
pub fn call_without_keyword(site: &Site) -> Option<Guess> {
    let name = site.here.previous();
    let brackets = match Applied::at(site) {
        _ if !site.expects(T::Is) => return None,
        Some(call) if !call.seems_a_cell(site) => call.squared().to_vec(),
        None if site.is_procedure(name) && site.here == site.here.clause_end() => {
            vec![Edit::insert(name.span().end, "[]")]
        }
        _ => return None,
    };
    let error = Diagnostic::error("E0122", "a call starts with the word `call`")
        .at(name.span())
        .with_help("a call is written `call name[arguments]`");
    let edits = [vec![Edit::insert(name.span().start, "call ")], brackets].concat();
    let guess = Guess::mend(error, edits);
    // The library's `puts` and `write` are not quite those of other languages.
    Some(if site.declaration_of(name) == Some(T::Procedure) {
        guess
    } else {
        guess.without_fix().unsure()
    })
}

/// `call f(x)`, `call f`, `procedure f(x)`, `procedure f;`
pub fn wrong_brackets(site: &Site) -> Option<Guess> {
    let (here, name) = (site.here, site.here.previous());
    let keyword = Some(name.previous()).filter(|_| site.expects(T::LeftBracket))?;
    let what = if keyword.is(T::Call) { "arguments" } else { "parameters" };
    let help = format!("the form is `{} name[{what}]`", keyword.text());
    if let Some(list) = Applied::to(name) {
        let error = Diagnostic::error("E0122", format!("{what} go in square brackets"))
            .at(here.span().to(list.close.span()))
            .with_help(help);
        return Some(Guess::mend(error, list.squared()));
    }
    (here == here.clause_end()).then(|| {
        let message = format!("the brackets are needed even when there are no {what}");
        let error = Diagnostic::error("E0122", message).at(name.gap_after()).with_help(help);
        Guess::mend(error, [Edit::insert(name.span().end, "[]")]).unsure()
    })
}
