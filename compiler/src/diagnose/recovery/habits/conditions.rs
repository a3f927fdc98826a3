//! Comparisons used as other languages use them: joined, negated, or as values.

use enkel_source::Diagnostic;

use crate::diagnose::recovery::guess::{Edit, Guess, UNKNOWN};
use crate::diagnose::recovery::site::{Site, Word};
use crate::lexer::TokenKind as T;

/// `a < b and c < d`, `(a < b) || (c < d)`, `a < b < c`
pub fn joined_comparisons(site: &Site) -> Option<Guess> {
    let (keyword, end) = condition_around(site.here)?;
    let words = || keyword.next().until(end);
    let first = words().find(|&word| is_comparison(word))?;
    let second = first.next().until(end).find(|&word| is_comparison(word));
    let joint = match second {
        Some(second) => first.until(second).filter(|&word| joins(word)).last(),
        None => Some(words().find(|&word| joins(word) && word.is(T::Foreign))?),
    };
    if !is_comparison(site.here) && !joins(site.here)
        || joint.is_none() && second == Some(first.next())
    {
        return None;
    }
    let error = match joint {
        Some(joint) => {
            Diagnostic::error("E0129", format!("comparisons cannot be joined with {joint}"))
                .at(joint.span())
                .with_note(
                    "a condition holds one comparison; `and` and `or` work on the bits of numbers",
                )
        }
        None => Diagnostic::error("E0129", "comparisons cannot be chained")
            .at(second?.span())
            .with_related(first.span(), "a condition holds one comparison, and this is it"),
    };
    let (left, right) = match joint {
        Some(joint) => (bare(keyword.next(), joint), bare(joint.next(), end)),
        None => (bare(keyword.next(), second?), bare(first.next(), end)),
    };
    let is_either = joint.is_some_and(|joint| matches!(joint.text(), "or" | "||" | "|"));
    let nested = format!("{left} then if {right}");
    let help = match keyword.kind() {
        T::If if is_either => {
            format!("test them in turn: `if {left} then ... else if {right} then ...`")
        }
        T::If => format!("put one `if` inside the other: `if {nested} then ...`"),
        _ => {
            format!("test `{left}` and `{right}` with `if`s that set a variable, and loop on that")
        }
    };
    let whole = keyword.next().span().to(end.previous().span());
    let guess = Guess::bypass(error.with_help(help), [Edit::replace(whole, UNKNOWN)]);
    let is_plain = words().all(|word| !word.is(T::Foreign) || Some(word) == joint)
        && words().filter(|&word| is_comparison(word)).count() <= 2
        && joint.is_none_or(|joint| matches!(joint.text(), "and" | "&&"))
        && is_balanced(left);
    let can_nest = keyword.is(T::If) && is_plain && !may_have_else(end);
    Some(if can_nest { guess.with_fix([Edit::replace(whole, nested)]) } else { guess })
}

/// `if (a < b) then`
pub fn condition_in_parentheses(site: &Site) -> Option<Guess> {
    let (keyword, _) = condition_around(site.here)?;
    let open =
        site.here.unclosed(T::LeftParen, T::RightParen).filter(|&it| it == keyword.next())?;
    let close = open.closer().filter(|_| is_comparison(site.here) && !site.here.is(T::Foreign))?;
    let error = Diagnostic::error("E0129", "a comparison cannot stand in parentheses")
        .at(open.span().to(close.span()))
        .with_help(format!("remove them: the condition follows {keyword} as it is"));
    let space = |word: Word| if word.next().span().start == word.span().end { " " } else { "" };
    let edits =
        [Edit::replace(open.span(), space(keyword)), Edit::replace(close.span(), space(close))];
    Some(Guess::mend(error, edits))
}

/// `x is a < b`
pub fn comparison_as_value(site: &Site) -> Option<Guess> {
    let here = site.here;
    let takes_value =
        matches!(here.clause_start().kind(), T::Name | T::Print | T::Emit | T::Return | T::Call);
    (takes_value && is_comparison(here) && !site.expects(T::Is)).then(|| {
        let error = Diagnostic::error("E0129", "a comparison is not a value")
            .at(here.span())
            .with_note("comparisons stand only after `if` and `while`")
            .with_help("choose the value with an `if`, as in `if a < b then x is 1 else x is 0`");
        Guess::bypass(error, [here.replace("+")])
    })
}

/// `if not done`, `if !done`, `if odd n`
pub fn negation(site: &Site) -> Option<Guess> {
    let (keyword, end) = condition_around(site.here)?;
    let word = keyword.next();
    let (message, test) = match word.text() {
        _ if site.declaration_of(word).is_some() || word.next() == end => return None,
        "not" | "!" => (format!("enkel0 has no {word}"), "= 0"),
        "odd" => ("enkel0 has no `odd`".to_owned(), "% 2 # 0"),
        _ => return None,
    };
    let error = Diagnostic::error("E0121", message).at(word.span());
    let whole = word.span().to(end.previous().span());
    if word.next().until(end).any(is_comparison) {
        let help = "use the opposite comparison: `#` for `=`, `>=` for `<`, `<=` for `>`";
        return Some(Guess::bypass(error.with_help(help), [Edit::replace(whole, UNKNOWN)]));
    }
    let operand = word.next().text_until(end);
    let is_whole = word.ahead(2) == end || test == "= 0";
    let spelling =
        if is_whole { format!("{operand} {test}") } else { format!("({operand}) {test}") };
    Some(Guess::mend(
        error.with_help(format!("write `{spelling}`")),
        [Edit::replace(whole, spelling)],
    ))
}

/// The `if` or `while` before `word`, and the first token after its condition.
fn condition_around(word: Word) -> Option<(Word, Word)> {
    let mut clause = word.backward().take_while(|it| !it.is_boundary());
    let keyword = clause.find(|it| it.is(T::If) || it.is(T::While))?;
    let end = word.clause_end();
    let starts_statement =
        |it: &Word| it.is(T::Colon) || it.kind().is_keyword() && !joins(*it) && !it.is(T::Xor);
    Some((keyword, word.until(end).find(starts_statement).unwrap_or(end)))
}

fn is_comparison(word: Word) -> bool {
    matches!(word.text(), "=" | "#" | "<" | "<=" | ">" | ">=" | "==" | "!=" | "<>")
}

fn joins(word: Word) -> bool {
    matches!(word.text(), "and" | "or" | "&&" | "||" | "&" | "|")
}

/// The text from `first` to just before `end`, less any parentheses around all of it.
fn bare<'a>(first: Word<'a>, end: Word<'a>) -> &'a str {
    if first.is(T::LeftParen) && first.closer() == Some(end.previous()) {
        return first.next().text_until(end.previous());
    }
    first.text_until(end)
}

fn is_balanced(text: &str) -> bool {
    text.matches('(').count() == text.matches(')').count()
}

/// Whether an `else` may follow the statement after `then`. It would go to an inner `if`.
fn may_have_else(then: Word) -> bool {
    let mut depth = 0;
    let end = then.onward().find(|word| {
        depth += i32::from(word.is(T::Begin)) - i32::from(word.is(T::End));
        depth < 0 || depth == 0 && matches!(word.kind(), T::Else | T::Semicolon | T::EndOfFile)
    });
    end.is_none_or(|end| end.is(T::Else))
}
