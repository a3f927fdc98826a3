//! Signs that other languages, and word processors, write differently.

use enkel_source::Diagnostic;
use unicode_normalization::UnicodeNormalization;

use super::words::READING;
use crate::diagnose::recovery::guess::{Edit, Guess, UNKNOWN};
use crate::diagnose::recovery::site::{Site, Word};
use crate::lexer::{SPELLINGS, TokenKind as T};

/// Operators with a twin in enkel0: how they are written, the twin, and what it does.
const TWINS: &[(&[&str], &str, &str)] = &[
    (&["==", "==="], "=", "\"equal\""),
    (&["!=", "!==", "<>", "~=", "/=", "≠"], "#", "\"not equal\""),
    (&["=<", "≤"], "<=", "\"at most\""),
    (&["=>", "≥"], ">=", "\"at least\""),
    (&["&"], "and", "\"and\", which works on bits,"),
    (&["|"], "or", "\"or\", which works on bits,"),
    (&["mod", "MOD"], "%", "the remainder"),
    (&["div", "DIV"], "/", "division"),
];

/// Operators with no twin, and what to do without.
const ORPHANS: &[(&str, &str)] = &[
    ("&&", "for \"both\", put one `if` inside another; `and` works on bits"),
    ("||", "for \"either\", test each in an `if` of its own; `or` works on bits"),
    ("**", "for a power, write `call pow[base, exponent]` and then read `rval`"),
    ("^", "exclusive or is `xor`; for a power, `call pow[base, exponent]` and read `rval`"),
    ("<<", "multiply by a power of 2, or write `call shl[n, bits]` and then read `rval`"),
    (">>", "divide by a power of 2, or write `call shr[n, bits]` and then read `rval`"),
];

/// `x := 1`, `x = 1`, `x <- 1`
pub fn assignment(site: &Site) -> Option<Guess> {
    let here = site.here;
    let is_arrow = here.is(T::Less) && touches(here, "-");
    let is_known = is_arrow || matches!(here.text(), ":=" | "=" | "==" | "←");
    (site.expects(T::Is) && is_known).then(|| {
        let edit = here.replace_through(if is_arrow { here.next() } else { here }, "is");
        let span = edit.span;
        let message = format!("enkel0 assigns with `is`, not `{}`", here.source.slice(span));
        let mut error = Diagnostic::error("E0120", message).at(span).with_label("write `is` here");
        if here.is(T::Equal) {
            error = error.with_note("`=` compares two values, after `if` or `while`");
        }
        Guess::mend(error, [edit])
    })
}

/// `x += 2`, `x++`, `x--`, `++x`
pub fn update(site: &Site) -> Option<Guess> {
    let (here, first, end) = (site.here, site.here.clause_start(), site.here.clause_end());
    let sign = if here.is(T::Minus) && touches(here, "-") { "--" } else { here.text() };
    let after = here.ahead(if sign == "--" { 2 } else { 1 });
    let line_end = after.until(end).find(|word| word.starts_line()).unwrap_or(end);
    let whole = first.span().to(line_end.previous().span());
    let edit = match sign {
        "++" | "--" if site.expects(T::Is) && after == line_end => {
            Edit::replace(here.span().to(whole), format!(" is {UNKNOWN}"))
        }
        "++" | "--" if here == first && after.is(T::Name) => {
            Edit::replace(here.span().to(after.previous().span()), "print ")
        }
        "+=" | "-=" | "*=" | "/=" | "%=" if site.expects(T::Is) && after != line_end => {
            here.replace("is")
        }
        _ => return None,
    };
    let error = Diagnostic::error("E0120", format!("enkel0 has no `{sign}`"))
        .at(here.span().to(after.previous().span()))
        .with_help("an assignment gives the whole new value, so the variable stands on both sides");
    Some(Guess::mend(error, [edit]).without_fix())
}

/// `if x is 1`, `if x is not 1`, `const n := 1`
pub fn equality(site: &Site) -> Option<Guess> {
    let (here, next) = (site.here, site.here.next());
    let message = match here.clause_start().kind() {
        _ if !matches!(here.text(), "is" | ":=") => return None,
        T::If | T::While if next.text() == "not" && site.declaration_of(next).is_none() => {
            let error = Diagnostic::error("E0120", "enkel0 compares with `#`, not `is not`")
                .at(here.span().to(next.span()))
                .with_label("write `#` here");
            return Some(Guess::mend(error, [here.replace_through(next, "#")]));
        }
        T::If | T::While => format!("enkel0 compares with `=`, not {here}"),
        T::Const | T::Array => format!("a declaration is written with `=`, not {here}"),
        _ => return None,
    };
    let error = Diagnostic::error("E0120", message).at(here.span()).with_label("write `=` here");
    Some(Guess::mend(error, [here.replace("=")]))
}

/// `if x < 3:`
pub fn colon_after_condition(site: &Site) -> Option<Guess> {
    let colon = Some(site.here).filter(|it| it.is(T::Colon))?;
    let keyword = [T::Then, T::Do].into_iter().find(|&it| site.expects(it))?.spelling();
    let error = Diagnostic::error("E0115", format!("`:` stands where `{keyword}` belongs"))
        .at(colon.span())
        .with_help("indentation groups no statements in enkel0; `begin` and `end` do");
    Some(Guess::mend(error, [colon.replace(keyword)]).without_fix())
}

/// `else:`
pub fn colon_after_keyword(site: &Site) -> Option<Guess> {
    let (colon, keyword) = (site.here, site.here.previous());
    let opens_body = matches!(keyword.kind(), T::Then | T::Else | T::Do | T::Begin);
    (colon.is(T::Colon) && opens_body).then(|| {
        let error = Diagnostic::error("E0115", format!("no `:` follows {keyword} in enkel0"))
            .at(colon.span())
            .with_label("remove this");
        let is_tight = colon.next().span().start == colon.span().end;
        Guess::mend(error, [Edit::replace(colon.span(), if is_tight { " " } else { "" })])
    })
}

/// PL/0's `? x` and `! x`
pub fn input_or_output(site: &Site) -> Option<Guess> {
    let (sign, operand) = (site.here, site.here.next());
    let error = Diagnostic::error("E0121", format!("enkel0 has no {sign}")).at(sign.span());
    match sign.text() {
        _ if sign != sign.clause_start() => None,
        "!" if operand.kind().starts_expression() => Some(Guess::mend(
            error.with_help("a number is written with `print`"),
            [sign.replace("print")],
        )),
        "?" if operand.is(T::Name) => {
            let error = error.with_help(READING);
            Some(Guess::bypass(error, [sign.replace("print")]))
        }
        _ => None,
    }
}

/// `==`, `!=`, `&&`, `**`
pub fn foreign_operator(site: &Site) -> Option<Guess> {
    let here = site.here;
    let error = || Diagnostic::error("E0121", format!("enkel0 has no {here}")).at(here.span());
    if let Some((_, help)) = ORPHANS.iter().find(|(sign, _)| *sign == here.text()) {
        return Some(Guess::bypass(error().with_help(*help), [here.replace("*")]));
    }
    let (_, twin, meaning) = TWINS.iter().find(|(signs, ..)| signs.contains(&here.text()))?;
    let error = error().with_help(format!("{meaning} is written `{twin}`"));
    let guess = |error| Guess::mend(error, [here.replace(twin)]);
    // `a & b + c` is not `a and b + c`.
    Some(match *twin {
        "and" | "or" => guess(error).without_fix(),
        _ => guess(error.with_label(format!("write `{twin}` here"))),
    })
}

/// `−`, `×`, `；`
pub fn typographic(site: &Site) -> Option<Guess> {
    let here = site.here;
    let plain: String = match here.text() {
        _ if !here.is(T::Foreign) => return None,
        "−" | "–" | "—" | "‐" | "‑" | "‒" => "-".into(),
        "×" | "·" | "⋅" | "∗" => "*".into(),
        "÷" | "∕" | "⁄" => "/".into(),
        other => other.nfkc().collect(),
    };
    SPELLINGS.iter().any(|(_, spelling)| *spelling == plain).then(|| {
        let error =
            Diagnostic::error("E0106", format!("{here} is a typographic sign, not `{plain}`"))
                .at(here.span())
                .with_note(
                    "such signs come with text that is pasted from slides or a word processor",
                )
                .with_help(format!("type it again as `{plain}`"));
        Guess::mend(error, [here.replace(&plain)])
    })
}

/// Whether the token after `word` is `text`, with no space between them.
pub fn touches(word: Word, text: &str) -> bool {
    word.next().text() == text && word.next().span().start == word.span().end
}
