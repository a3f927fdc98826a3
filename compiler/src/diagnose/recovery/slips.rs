//! Guesses that one token is misspelt, doubled, left out, misplaced or too many.

use enkel_source::Diagnostic;
use enkel_source::words::slips_between;

use super::guess::{Edit, Guess, UNKNOWN};
use super::site::{Site, Word};
use super::{indentation, wording};
use crate::lexer::{SPELLINGS, TokenKind as T};
use crate::parser::Expected;

/// The guesses, likeliest first. The parser notices some slips a token or two late.
pub fn guesses(site: &Site) -> Vec<Guess> {
    let (here, previous) = (site.here, site.here.previous());
    let earlier = previous.previous();
    let mut guesses = Vec::new();
    let (unknown, declared): (Vec<_>, Vec<_>) = [here, previous, earlier]
        .into_iter()
        .partition(|&word| site.declaration_of(word).is_none());
    guesses.extend(unknown.into_iter().flat_map(misspelt));
    guesses.extend([here, previous, here.next()].into_iter().filter_map(doubled));
    guesses.extend(indentation::guesses(site));
    guesses.extend(trailing_comma(site));
    guesses.push(insertion(&[site.failure.expected], here));
    guesses.extend(end_is_missing(site));
    guesses.extend(separator_is_missing(here));
    guesses.extend(list_goes_on(here));
    guesses.extend(keyword_is_missing(site));
    guesses.extend(lone_value(site));
    guesses.extend([here, previous].into_iter().filter_map(|word| index_is_missing(site, word)));
    guesses.extend(mistaken(site));
    guesses.extend([previous, here, earlier].into_iter().filter_map(swapped));
    guesses.extend(too_many(here));
    guesses.extend(several_are_missing(site));
    guesses.extend(noticed_late(site));
    guesses.extend(too_many(previous));
    guesses.extend(declared.into_iter().flat_map(misspelt));
    guesses
}

/// `whlie`
fn misspelt(word: Word) -> Vec<Guess> {
    if !word.is(T::Name) {
        return Vec::new();
    }
    let keywords = SPELLINGS.iter().filter(|(kind, _)| kind.is_keyword());
    let mut near: Vec<_> = keywords
        .filter_map(|&(_, keyword)| Some((slips_between(word.text(), keyword)?, keyword)))
        .collect();
    near.sort_unstable();
    let guess = |(_, keyword)| {
        let error = Diagnostic::error("E0116", format!("{word} is not a keyword"))
            .at(word.span())
            .with_help(format!("did you mean `{keyword}`?"));
        Guess::mend(error, [Edit::replace(word.span(), keyword)])
    };
    near.into_iter().map(guess).collect()
}

/// `then then`
fn doubled(second: Word) -> Option<Guess> {
    let is_doubled = second.text() == second.previous().text() && !second.starts_line();
    (is_doubled && !second.is(T::EndOfFile))
        .then(|| Guess::mend(wording::doubled(second), [second.delete()]).unsure())
}

/// `var a, b, ;`
fn trailing_comma(site: &Site) -> Option<Guess> {
    let comma = site.here.previous();
    (comma.is(T::Comma) && matches!(site.here.kind(), T::Semicolon | T::RightBracket)).then(|| {
        let error = Diagnostic::error("E0115", "nothing follows this `,`")
            .at(comma.span())
            .with_help("finish the list, or remove the `,`");
        let guess = Guess::bypass(error, [Edit::insert(comma.span().end, UNKNOWN)]);
        guess.with_fix([comma.delete()])
    })
}

/// `print (1 +`: the next few things that the open rules need, or all of them.
fn several_are_missing(site: &Site) -> Vec<Guess> {
    let mut needed = vec![site.failure.expected];
    needed.extend(&site.failure.also_expected);
    needed.retain(|&it| it != Expected::Token(T::EndOfFile));
    let counts = (2..=needed.len()).filter(|&count| count <= 3 || count == needed.len());
    counts.map(|count| insertion(&needed[..count], site.here)).collect()
}

/// `begin print 1.`, where the grammar would sooner have a `;`.
fn end_is_missing(site: &Site) -> Vec<Guess> {
    let [end, semicolon] = [T::End, T::Semicolon].map(Expected::Token);
    let closings = [&[end][..], &[end, semicolon], &[end, end], &[end, end, end]];
    let can_be_meant = site.expects(T::Semicolon) && site.here.is_after_begin();
    closings.into_iter().filter(|_| can_be_meant).map(|it| insertion(it, site.here)).collect()
}

/// `var a; b;`
fn list_goes_on(here: Word) -> Option<Guess> {
    let semicolon = here.clause_start().previous();
    semicolon.is(T::Semicolon).then(|| {
        let error = Diagnostic::error("E0115", "this `;` ends the list too soon")
            .at(semicolon.span())
            .with_label("write `,` here");
        Guess::mend(error, [semicolon.replace(",")]).unsure()
    })
}

/// `A. is 1`
fn index_is_missing(site: &Site, period: Word) -> Option<Guess> {
    (period.is(T::Period) && site.declaration_of(period.previous()) == Some(T::Array)).then(|| {
        let error = Diagnostic::error("E0124", "an index is missing after this `.`")
            .at(period.span())
            .with_help("an index is a name, a number, or a calculation in parentheses");
        Guess::bypass(error, [Edit::insert(period.span().end, UNKNOWN)])
    })
}

/// Supplies what is `needed` just before `next`.
fn insertion(needed: &[Expected], next: Word) -> Guess {
    let text: String = needed.iter().map(|&expected| stand_in(expected)).collect();
    let mut error = wording::missing(needed[0], next);
    if let [_, .., Expected::Token(T::Period)] = needed {
        error = error.with_note("the file ends here, before the program is complete");
    }
    let edits = [Edit::insert(next.previous().span().end, text.as_str())];
    match needed {
        _ if text.contains(UNKNOWN) || needed.contains(&Expected::Token(T::Number)) => {
            Guess::bypass(error, edits)
        }
        [Expected::Token(T::Semicolon | T::Then | T::Do | T::End | T::Period), ..] => {
            Guess::mend(error, edits)
        }
        _ => Guess::mend(error, edits).unsure(),
    }
}

/// Text that gives the parser what it expects.
pub fn stand_in(expected: Expected) -> String {
    match expected {
        Expected::Token(T::Number) => " 1".to_owned(),
        Expected::Token(kind) if kind.is_keyword() || kind == T::Equal => {
            format!(" {}", kind.spelling())
        }
        Expected::Token(T::Name) | Expected::Value | Expected::Shallower(_) => {
            format!(" {UNKNOWN}")
        }
        Expected::Token(kind) => kind.spelling().to_owned(),
    }
}

/// `var a b`, `x is a b`
fn separator_is_missing(next: Word) -> Vec<Guess> {
    let comma = insertion(&[Expected::Token(T::Comma)], next);
    let error = wording::between("an operator", next)
        .with_help("two values cannot stand side by side; even `2 * x` needs its `*`");
    vec![comma, Guess::bypass(error, [Edit::insert(next.previous().span().end, "*")])]
}

/// `x < 3 then`, `a, b;`
fn keyword_is_missing(site: &Site) -> Vec<Guess> {
    let first = site.here.clause_start();
    let guess = |keyword: T| {
        let edit = Edit::insert(first.span().start, format!("{} ", keyword.spelling()));
        Guess::mend(wording::missing_keyword(keyword, first), [edit]).unsure()
    };
    let keywords = [T::If, T::While, T::Var, T::Const, T::Array, T::Procedure];
    let can_be_meant = first.kind().starts_expression();
    keywords.into_iter().filter(|_| can_be_meant).map(guess).collect()
}

/// `x + 1;`
fn lone_value(site: &Site) -> Option<Guess> {
    let first = site.here.clause_start();
    first.kind().starts_expression().then(|| {
        let error = Diagnostic::error("E0114", "a value on its own is not a statement")
            .at(first.span().to(site.here.clause_end().previous().span()))
            .with_help("say what to do with it: `print` it, or keep it in a variable with `is`");
        Guess::bypass(error, [Edit::insert(first.span().start, "print ")])
    })
}

/// One sign or keyword for another: `if x do`, `x is 1, y is 2`
fn mistaken(site: &Site) -> Vec<Guess> {
    let (here, previous) = (site.here, site.here.previous());
    let mut pairs = Vec::new();
    if let Expected::Token(kind) = site.failure.expected {
        pairs.push((here, kind));
    }
    let separators = [
        (here, T::Comma),
        (here, T::Semicolon),
        (previous, T::Semicolon),
        (previous.previous(), T::Semicolon),
    ];
    let is_punctuation =
        |word: Word| matches!(word.kind(), T::Comma | T::Colon | T::Semicolon | T::Period);
    pairs.extend(separators.into_iter().filter(|&(word, _)| is_punctuation(word)));
    let guess = |(word, meant): (Word, T)| {
        let spelling = meant.spelling();
        let is_alike = meant.is_keyword() || !word.kind().is_keyword();
        let is_final = word.is(T::EndOfFile) || word.is(T::Period) && word.next().is(T::EndOfFile);
        let is_sign = !word.kind().starts_expression() && !is_final;
        (is_alike && is_sign && !word.is(meant) && !spelling.is_empty()).then(|| {
            let error = match meant {
                T::Period if word.next().is(T::EndOfFile) => wording::missing_period(),
                _ => {
                    Diagnostic::error("E0115", format!("{word} stands where `{spelling}` belongs"))
                }
            };
            let error = error.at(word.span()).with_label(format!("write `{spelling}` here"));
            Guess::mend(error, [word.replace(spelling)]).unsure()
        })
    };
    pairs.into_iter().filter_map(guess).collect()
}

/// `is x 1`
fn swapped(first: Word) -> Option<Guess> {
    let second = first.next();
    (!first.is(T::EndOfFile) && !second.is(T::EndOfFile)).then(|| {
        let error =
            Diagnostic::error("E0115", format!("{first} and {second} are the wrong way round"))
                .at(first.span().to(second.span()))
                .with_help(format!("put {second} first"));
        let edits = [first.replace(second.text()), second.replace(first.text())];
        Guess::mend(error, edits).unsure()
    })
}

fn too_many(word: Word) -> Option<Guess> {
    (!word.is(T::EndOfFile)).then(|| {
        Guess::mend(wording::stray(word).with_label("remove this"), [word.delete()]).unsure()
    })
}

/// Something is missing further back, where the text could still be read in another way.
fn noticed_late(site: &Site) -> Vec<Guess> {
    let (here, previous) = (site.here, site.here.previous());
    let name = Expected::Token(T::Name);
    let semicolon = Expected::Token(T::Semicolon);
    let mut guesses = Vec::new();
    // A name at the start of a line was read as the end of the line before.
    if let Some(first) = here.backward().take(4).find(|word| word.starts_line()) {
        guesses.push(insertion(&[semicolon], first));
        guesses.push(insertion(&[Expected::Value, semicolon], first));
    }
    if here.is(T::Is) || here.is(T::Period) {
        let error = Diagnostic::error("E0114", format!("a name is missing before {here}"));
        guesses
            .push(Guess::bypass(error.at(here.span()), [Edit::insert(here.span().start, UNKNOWN)]));
    }
    if previous.is(T::Name) && !here.starts_line() {
        guesses.push(insertion(&[Expected::Token(T::Period)], here));
    }
    guesses.push(insertion(&[name], previous));
    guesses
}
