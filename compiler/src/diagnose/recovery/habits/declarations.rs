//! Declarations as other languages write and place them.

use enkel_source::{Diagnostic, Span};

use super::braces;
use crate::diagnose::recovery::guess::{Edit, Guess, UNKNOWN};
use crate::diagnose::recovery::site::{Site, Word};
use crate::lexer::TokenKind as T;

/// The order of the declarations in a block.
const ORDER: [T; 3] = [T::Const, T::Array, T::Var];
const ORDER_IN_WORDS: &str =
    "the order is one `const`, one `array`, one `var`, the procedures, the statement";

const ARRAYS: &str = "arrays have a list of their own, above `var`, as in `array A:10, B:20;`";

fn rank(word: Word) -> Option<usize> {
    ORDER.iter().position(|&keyword| word.is(keyword))
}

/// `var x; const n = 1;`, `var x; var y;`, `begin var x; ...`
pub fn out_of_order(site: &Site) -> Option<Guess> {
    let (here, end) = (site.here, site.here.clause_end());
    let own_rank = rank(here).filter(|_| here.previous().is_boundary() && end.is(T::Semicolon))?;
    // The first thing in the block that this declaration cannot follow.
    let mut blocker = here.at_index(site.failure.block.unwrap_or(0));
    while rank(blocker).is_some_and(|rank| rank < own_rank) {
        blocker = blocker.clause_end().next();
    }
    if blocker.offset() >= here.offset() {
        return None;
    }
    let (message, label, insertion) = if blocker.is(here.kind()) {
        let items = format!(", {}", here.next().text_until(end));
        let insertion = Edit::insert(blocker.clause_end().previous().span().end, items);
        (format!("there is already a {here} list here"), "add the names to this one", insertion)
    } else {
        let space = blocker.space_before();
        let insertion =
            Edit::insert(blocker.span().start, format!("{};{space}", here.text_until(end)));
        let what = match blocker.kind() {
            T::Array | T::Var | T::Procedure => blocker.to_string(),
            _ => "the statements".to_owned(),
        };
        (format!("{here} must come before {what}"), "move it to before this", insertion)
    };
    let error = Diagnostic::error("E0128", message)
        .at(here.span())
        .with_related(blocker.span(), label)
        .with_help(ORDER_IN_WORDS);
    let gap = Span { start: here.previous().span().end, end: here.span().start };
    let start = if here.source.slice(gap).trim().is_empty() { gap } else { here.span() };
    let removal = Edit::delete(start.to(end.span()));
    let is_well_formed =
        own_rank < 2 || here.next().until(end).all(|it| it.is(T::Name) || it.is(T::Comma));
    Some(if is_well_formed {
        Guess::mend(error, [insertion, removal]).without_fix()
    } else {
        Guess::bypass(error, [removal])
    })
}

/// `begin ... end; procedure p[]; ...`
pub fn procedure_after_main(site: &Site) -> Option<Guess> {
    let (here, last) = (site.here, site.here.previous());
    let heading = if here.is(T::Semicolon) { here.next() } else { here };
    let is_late = site.expects(T::Period) && last.is(T::End) && heading.is(T::Procedure);
    let begin = last.unclosed(T::Begin, T::End).filter(|it| is_late && it.indentation() == 0)?;
    // Read as one more procedure, the main statement is still checked.
    let edits = [
        Edit::insert(begin.span().start, format!("procedure {UNKNOWN}[];")),
        Edit::replace(last.gap_after().to(heading.previous().span()), ";"),
    ];
    Some(Guess::bypass(late_procedure(heading, begin), edits))
}

/// `begin ...; procedure p[]; ...; ... end`
pub fn procedure_among_statements(site: &Site) -> Option<Guess> {
    let heading = Some(site.here).filter(|word| word.is(T::Procedure))?;
    let begin =
        heading.unclosed(T::Begin, T::End).filter(|it| it.indentation() < heading.indentation())?;
    let is_next = |word: &Word| {
        word.starts_line()
            && word.indentation() <= heading.indentation()
            && word.previous().is(T::Semicolon)
            && !word.is(T::Begin)
            && !word.is(T::Var)
    };
    let next = heading.next().onward().find(is_next)?;
    let whole = heading.span().to(next.previous().span());
    Some(Guess::bypass(late_procedure(heading, begin), [Edit::delete(whole)]))
}

fn late_procedure(heading: Word, begin: Word) -> Diagnostic {
    Diagnostic::error("E0128", "`procedure` must come before the statements")
        .at(heading.span())
        .with_related(begin.span(), "move it to before this")
        .with_help(ORDER_IN_WORDS)
}

/// `procedure main[]; begin ... end.`, or only procedures and no `.`
pub fn no_main_statement(site: &Site) -> Option<Guess> {
    let (period, last) = (site.here, site.here.previous());
    let is_final = period.is(T::Period) && period.next().is(T::EndOfFile);
    let lacking = if is_final && site.expects(T::Semicolon) && last.is(T::End) {
        ";"
    } else if period.is(T::EndOfFile) && site.expects(T::Period) && last.is(T::Semicolon) {
        "."
    } else {
        return None;
    };
    if period.is_after_begin() {
        return None;
    }
    let heading =
        period.at_index(site.failure.outer_block?).backward().find(|it| it.is(T::Procedure))?;
    let name = heading.next();
    let error = Diagnostic::error("E0118", "the program has no main statement")
        .at(if is_final { period.span() } else { last.gap_after() })
        .with_related(name.span(), "all that is above belongs to this procedure, or to another")
        .with_help(
            "no procedure runs by itself: after the last one's `;`, a statement has to call it",
        );
    Some(Guess::bypass(error, [Edit::insert(last.span().end, lacking)]))
}

/// `var end;`
pub fn keyword_as_name(site: &Site) -> Option<Guess> {
    let here = site.here;
    let is_named = |word: Word| {
        let ends_name = matches!(
            word.next().kind(),
            T::Is
                | T::Comma
                | T::Semicolon
                | T::Equal
                | T::Colon
                | T::LeftBracket
                | T::RightBracket
        );
        word.kind().is_keyword() && ends_name
    };
    if !site.expects(T::Name) || !is_named(here) || here.starts_line() {
        return None;
    }
    let error = Diagnostic::error("E0117", format!("{here} is a keyword, so it cannot be a name"))
        .at(here.span());
    if here.previous().is(T::Call) && matches!(here.kind(), T::Print | T::Emit) {
        let help = format!("{here} is a statement of its own, with no `call` and no brackets");
        return Some(Guess::bypass(error.with_help(help), [here.replace(UNKNOWN)]));
    }
    // Its uses are the same mistake.
    let wants_value = |word: Word| {
        let is_sign = !word.kind().is_keyword() && !word.kind().spelling().is_empty();
        let closes = matches!(word.kind(), T::Semicolon | T::RightParen | T::RightBracket);
        is_sign && !closes
            || matches!(word.kind(), T::Is | T::Print | T::Emit | T::If | T::While | T::Call)
    };
    let is_use = |word: &Word| {
        word.is(here.kind()) && (word.next().is(T::Is) || wants_value(word.previous()))
    };
    let uses = [here].into_iter().chain(here.next().onward().filter(is_use));
    let edits: Vec<Edit> = uses.map(|word| word.replace(UNKNOWN)).collect();
    Some(Guess::bypass(error.with_help("choose another name"), edits))
}

/// `program hello;`
pub fn program_heading(site: &Site) -> Option<Guess> {
    let (first, end) = (site.here.previous(), site.here.clause_end());
    (site.failure.at == 1 && first.text().eq_ignore_ascii_case("program") && end.is(T::Semicolon))
        .then(|| {
            let whole = first.span().to(end.span());
            let error = Diagnostic::error("E0130", "an enkel0 program has no heading")
                .at(whole)
                .with_help("remove it, and start with the declarations");
            Guess::mend(error, [Edit::delete(whole)])
        })
}

/// `array A[10]`, `var A[10]`
pub fn size_in_brackets(site: &Site) -> Option<Guess> {
    let (open, keyword) = (site.here, site.here.clause_start());
    let is_sized =
        matches!(open.kind(), T::LeftBracket | T::LeftParen) && open.previous().is(T::Name);
    let close =
        open.closer().filter(|_| is_sized && matches!(keyword.kind(), T::Array | T::Var))?;
    let whole = open.span().to(close.span());
    let error = Diagnostic::error("E0130", "an array is not declared with brackets")
        .at(whole)
        .with_help(ARRAYS);
    Some(match keyword.kind() {
        T::Array => Guess::mend(error, [Edit::replace(whole, ":1")]).without_fix(),
        _ => Guess::bypass(error, [Edit::delete(whole)]),
    })
}

/// `array A = {1, 2, 3}`, `array A:3 = [1, 2, 3]`
pub fn first_cells(site: &Site) -> Option<Guess> {
    let here = Some(site.here).filter(|here| here.clause_start().is(T::Array))?;
    let equal = [here.previous(), here].into_iter().find(|word| word.is(T::Equal))?;
    let values = match equal.next() {
        open if open.is(T::LeftBracket) => open.span().to(open.closer()?.span()),
        _ => braces::block_after(site, equal)?,
    };
    let error = Diagnostic::error("E0130", "an array gets no values where it is declared")
        .at(values)
        .with_note("every cell starts as 0")
        .with_help("give its size, as in `array A:3;`, and write `A.0 is 1` among the statements");
    let size = if site.expects(T::Number) { ":1" } else { "" };
    Some(Guess::bypass(error, [Edit::replace(equal.span().to(values), size)]))
}

/// `var x: integer`, `var x = 1`, `procedure p[int x]`
pub fn type_or_first_value(site: &Site) -> Option<Guess> {
    let (here, name) = (site.here, site.here.previous());
    if !matches!(here.clause_start().kind(), T::Var | T::Procedure) {
        return None;
    }
    let has_type = |span| {
        Diagnostic::error("E0130", "enkel0 declarations have no types")
            .at(span)
            .with_help("every value is a whole number, so leave the type out")
    };
    if here.is(T::Name) && matches!(name.text(), "int" | "integer" | "long" | "char") {
        let span = Span { start: name.span().start, end: here.span().start };
        return Some(Guess::mend(has_type(name.span()), [Edit::delete(span)]).without_fix());
    }
    let span = name.gap_after().to(end_of_item(here).previous().span());
    match here.text() {
        ":" if here.next().is(T::Array) => {
            let whole = name.gap_after().to(here.clause_end().previous().span());
            let error = Diagnostic::error("E0130", "an array is not declared with a type")
                .at(here.span().to(whole));
            Some(Guess::bypass(error.with_help(ARRAYS), [Edit::delete(whole)]))
        }
        ":" => {
            // Pascal goes on with the list after a `;`.
            let end = end_of_item(here);
            let goes_on = end.is(T::Semicolon)
                && end.next().is(T::Name)
                && matches!(end.ahead(2).kind(), T::Colon | T::Comma);
            let edit =
                if goes_on { Edit::replace(span.to(end.span()), ",") } else { Edit::delete(span) };
            Some(Guess::mend(has_type(here.span().to(span)), [edit]).without_fix())
        }
        "=" | ":=" | "is" if name.is(T::Name) && !name.starts_line() => {
            let error = Diagnostic::error("E0130", "a variable gets no value where it is declared")
                .at(here.span().to(span))
                .with_note("every variable starts as 0")
                .with_help("its first value is assigned among the statements");
            Some(Guess::bypass(error, [Edit::delete(span)]))
        }
        _ => None,
    }
}

/// `const last = size - 1`, `array A:2 * n`
pub fn calculated_constant(site: &Site) -> Option<Guess> {
    let (here, keyword) = (site.here, site.here.clause_start());
    let (message, help) = match keyword.kind() {
        T::Const => {
            ("a constant is one number or one char", "work the value out, or use a variable")
        }
        T::Array => ("an array's size is one number or one constant", "work the size out"),
        _ => return None,
    };
    let is_operator = matches!(here.kind(), T::Plus | T::Minus | T::Star | T::Slash | T::Percent);
    let is_value = site.expects(T::Number) && here.kind().starts_expression();
    let mut item = here.backward().take(3).filter(|_| is_operator || is_value);
    let first = item.find(|word| word.is(T::Equal) || word.is(T::Colon))?.next();
    let span = first.span().to(end_of_item(here).previous().span());
    let error = Diagnostic::error("E0130", message).at(span).with_help(help);
    Some(Guess::bypass(error, [Edit::replace(span, "1")]))
}

/// The first token after the item of a list that `word` is in.
fn end_of_item(word: Word) -> Word {
    let end = word.clause_end();
    let is_heading = word.clause_start().is(T::Procedure);
    let ends =
        |it: &Word| it.is(T::Comma) || it.starts_line() || is_heading && it.is(T::RightBracket);
    word.next().until(end).find(ends).unwrap_or(end)
}
