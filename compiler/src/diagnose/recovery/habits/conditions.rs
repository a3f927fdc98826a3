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
    let help = match keyword.kind() {
        T::If if joint.is_some_and(|joint| matches!(joint.text(), "or" | "||" | "|")) => {
            "test each in an `if` of its own"
        }
        T::If => "put one `if` inside the other; an `else` then has to serve both",
        _ => "test them with `if`s that set a variable, and loop on that",
    };
    let whole = keyword.next().span().to(end.previous().span());
    Some(Guess::bypass(error.with_help(help), [Edit::replace(whole, UNKNOWN)]))
}

/// `if (a < b) then`
pub fn condition_in_parentheses(site: &Site) -> Option<Guess> {
    let (keyword, _) = condition_around(site.here)?;
    let open =
        site.here.unclosed(T::LeftParen, T::RightParen).filter(|&it| it == keyword.next())?;
    let close = open.closer().filter(|_| is_comparison(site.here) && !site.here.is(T::Foreign))?;
    let error = Diagnostic::error("E0129", "a comparison cannot stand in parentheses")
        .at(open.span().to(close.span()))
        .with_help(format!("the condition follows {keyword} with nothing around it"));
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
    let help = match &*word.text().to_lowercase() {
        _ if site.declaration_of(word).is_some() || word.next() == end => return None,
        "odd" => "a number is odd if its remainder after division by 2 is not 0",
        "not" | "!" if word.next().until(end).any(is_comparison) => {
            "use the opposite comparison: `#` for `=`, `>=` for `<`, `<=` for `>`"
        }
        "not" | "!" => "a value is false when it is 0, so compare it with that",
        _ => return None,
    };
    let error = Diagnostic::error("E0121", format!("enkel0 has no {word}")).at(word.span());
    let whole = word.span().to(end.previous().span());
    Some(Guess::bypass(error.with_help(help), [Edit::replace(whole, UNKNOWN)]))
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
