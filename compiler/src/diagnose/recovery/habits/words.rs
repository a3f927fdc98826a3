//! Keywords and statements that other languages have, and enkel0 spells differently or lacks.

use enkel_source::Diagnostic;

use super::braces;
use crate::diagnose::recovery::guess::{Edit, Guess, UNKNOWN};
use crate::diagnose::recovery::site::{Site, Word, first_unmatched};
use crate::lexer::{SPELLINGS, TokenKind as T};

/// Words of other languages, and what enkel0 has for them.
const TWINS: &[(&[&str], &str)] = &[
    (&["function", "func", "fun", "fn", "def", "proc", "sub", "void"], "procedure"),
    (&["let", "int", "integer", "local", "dim", "variable"], "var"),
    (&["constant", "final"], "const"),
    (&["elif", "elsif", "elseif"], "else if"),
    (PRINTING, "print"),
    (&["putchar"], "emit"),
];

const PRINTING: &[&str] = &["write", "writeln", "println", "printf", "echo"];
pub const READING: &str = "`call readint[]` reads a number, and `rval` then holds it";
const ONE_VALUE_EACH: &str = "each value needs a statement, as in `emit \"sum: \"; print sum`";
const ONE_STATEMENT: &str =
    "`if` and `while` govern one statement; put several between `begin` and `end`";

/// The undeclared name at the failure, or just before it, if it is one of `words`.
pub fn foreign<'a>(site: &Site<'a>, words: &[&str]) -> Option<Word<'a>> {
    [site.here.previous(), site.here].into_iter().find(|&word| {
        word.is(T::Name)
            && site.declaration_of(word).is_none()
            && words.iter().any(|known| known.eq_ignore_ascii_case(word.text()))
    })
}

/// `BEGIN`, `Print`. One message covers all the keywords that follow, too.
pub fn all_capitals(site: &Site) -> Option<Guess> {
    let keywords: Vec<&str> = SPELLINGS.iter().map(|&(_, spelling)| spelling).collect();
    let first = foreign(site, &keywords)?;
    let is_keyword = |word: &Word| {
        word.is(T::Name) && keywords.iter().any(|it| it.eq_ignore_ascii_case(word.text()))
    };
    let words =
        first.onward().filter(|word| is_keyword(word) && site.declaration_of(*word).is_none());
    let edits: Vec<Edit> =
        words.map(|it| Edit::replace(it.span(), it.text().to_lowercase())).collect();
    let mut error = Diagnostic::error("E0116", "keywords are written in small letters")
        .at(first.span())
        .with_help(format!("write `{}`", first.text().to_lowercase()));
    if edits.len() > 1 {
        error = error.with_note(format!("the same goes for {} more after it", edits.len() - 1));
    }
    Some(Guess::mend(error, edits))
}

/// `for i := 1 to 10 do`, `for (i = 0; i < 10; i++)`, `for i in range(10):`
pub fn for_loop(site: &Site) -> Option<Guess> {
    let keyword = foreign(site, &["for", "foreach"])?;
    let last = match keyword.next().kind() {
        T::LeftParen => {
            let inside = keyword.ahead(2).onward();
            let close =
                first_unmatched(inside, |it| it.is(T::RightParen), |it| it.is(T::LeftParen))?;
            if close.next().is(T::Do) { close.next() } else { close }
        }
        _ => keyword
            .onward()
            .find(|it| it.is(T::Do) || it.next().starts_line() || it.next().is(T::EndOfFile))?,
    };
    let error =
        Diagnostic::error("E0126", "enkel0 has no `for` loop").at(keyword.span()).with_help(
            "set the counter first, test it with `while`, and step it at the end of the body",
        );
    let (end, rest) = match braces::block_after(site, last) {
        Some(block) => (block, braces::separator_after(site, block)),
        None => (last.span(), ""),
    };
    Some(Guess::bypass(
        error,
        [Edit::replace(keyword.span().to(end), format!("while {UNKNOWN} do{rest}"))],
    ))
}

/// `repeat ... until x = 0`
pub fn repeat_loop(site: &Site) -> Option<Guess> {
    let repeat = foreign(site, &["repeat"])?;
    let until = first_unmatched(
        repeat.next().onward(),
        |it| it.text() == "until",
        |it| it.text() == "repeat",
    )?;
    let error =
        Diagnostic::error("E0126", "enkel0 has no `repeat ... until`").at(repeat.span()).with_help(
            "a loop that tests last is `do statement while condition`, with the opposite condition",
        );
    Some(Guess::bypass(error, [repeat.replace("do begin"), until.replace("end while")]))
}

/// `break`, `continue`, `goto again`
pub fn jump(site: &Site) -> Option<Guess> {
    let word = foreign(site, &["break", "continue", "goto", "exit"])?;
    let error = Diagnostic::error("E0126", format!("enkel0 has no {word}"))
        .at(word.span())
        .with_help("let the loop's condition end it, or leave the whole procedure with `return`");
    Some(Guess::bypass(error, [Edit::delete(word.span().to(word.clause_end().previous().span()))]))
}

/// `read x`, `scanf("%d", &x)`, `x is input()`
pub fn reading(site: &Site) -> Option<Guess> {
    let word = foreign(site, &["read", "readln", "input", "scanf"])?;
    let (next, is_statement) = (word.next(), word == word.clause_start());
    let last = match next.kind() {
        T::LeftParen | T::LeftBracket => next.closer()?,
        T::Name if is_statement && !next.starts_line() => {
            let end = next.clause_end();
            next.next().until(end).find(|it| it.starts_line()).unwrap_or(end).previous()
        }
        _ => return None,
    };
    let error = Diagnostic::error("E0126", format!("enkel0 has no {word}"))
        .at(word.span())
        .with_help(READING);
    let stand_in = if is_statement { "return" } else { UNKNOWN };
    Some(Guess::bypass(error, [Edit::replace(word.span().to(last.span()), stand_in)]))
}

/// `printf("%d", x)`, `writeln("sum: ", sum)`
pub fn formatted_output(site: &Site) -> Option<Guess> {
    let word = foreign(site, PRINTING).filter(|word| word.next().is(T::LeftParen))?;
    let close = word.next().closer()?;
    let error = Diagnostic::error("E0126", format!("enkel0 has no {word}"))
        .at(word.span())
        .with_help(ONE_VALUE_EACH);
    let edit = Edit::replace(word.span().to(close.span()), format!("print {UNKNOWN}"));
    word.until(close).any(|it| it.is(T::Comma)).then(|| Guess::bypass(error, [edit]))
}

/// `f"sum: {sum}"`
pub fn format_string(site: &Site) -> Option<Guess> {
    let (letter, text) = (site.here.previous(), site.here);
    let touches = letter.span().end == text.span().start;
    (letter.text() == "f" && touches && matches!(text.kind(), T::String | T::Char)).then(|| {
        let whole = letter.span().to(text.span());
        let error = Diagnostic::error("E0126", "enkel0 has no f-strings").at(whole);
        Guess::bypass(error.with_help(ONE_VALUE_EACH), [Edit::replace(whole, UNKNOWN)])
    })
}

/// `function`, `elif`, `writeln`
pub fn foreign_word(site: &Site) -> Option<Guess> {
    let (word, twin) =
        TWINS.iter().find_map(|&(words, twin)| Some((foreign(site, words)?, twin)))?;
    let error = Diagnostic::error("E0126", format!("enkel0 has no {word}"))
        .at(word.span())
        .with_help(format!("the nearest that it has is `{twin}`"));
    if twin == "var" && word.is_after_begin() {
        let help = "variables are declared after `var`, above the `begin`, and have no types";
        let whole = word.span().to(word.clause_end().previous().span());
        return Some(Guess::bypass(error.with_help(help), [Edit::delete(whole)]));
    }
    // `int i; int j;` is one list.
    let semicolon = word.previous();
    let edit =
        match twin == "var" && semicolon.is(T::Semicolon) && semicolon.clause_start().is(T::Var) {
            true => semicolon.replace_through(word, ","),
            false => word.replace(twin),
        };
    Some(Guess::mend(error, [edit]).without_fix())
}

/// `endif`, `fi`, `od`
pub fn closing_word(site: &Site) -> Option<Guess> {
    let word = foreign(site, &["endif", "fi", "endwhile", "wend", "od", "done"])?;
    let error = Diagnostic::error("E0126", format!("enkel0 has no {word}"))
        .at(word.span())
        .with_help(ONE_STATEMENT);
    Some(Guess::bypass(error, [word.delete()]))
}

/// `end if`, `end while`
pub fn end_with_keyword(site: &Site) -> Option<Guess> {
    let end = [site.here.previous(), site.here].into_iter().find(|word| word.is(T::End))?;
    let (keyword, after) = (end.next(), end.ahead(2));
    let is_alone = !keyword.starts_line() && (after.starts_line() || after == after.clause_end());
    if !matches!(keyword.kind(), T::If | T::While) || !is_alone {
        return None;
    }
    let both = end.span().to(keyword.span());
    let error =
        Diagnostic::error("E0126", format!("enkel0 has no `end {}`", keyword.text())).at(both);
    let is_governed = |begin: Word| matches!(begin.previous().kind(), T::Then | T::Else | T::Do);
    let closes = |begin: &Word| is_governed(*begin) && begin.indentation() >= end.indentation();
    Some(match end.unclosed(T::Begin, T::End).filter(closes) {
        Some(_) => Guess::mend(error.with_help("write only `end`"), [keyword.delete()]),
        None => Guess::bypass(error.with_help(ONE_STATEMENT), [Edit::delete(both)]),
    })
}

/// `if a then b; else c`
pub fn semicolon_before_else(site: &Site) -> Option<Guess> {
    let mut near = [site.here.previous(), site.here].into_iter();
    let semicolon = near.find(|word| word.is(T::Semicolon) && word.next().is(T::Else))?;
    let error = Diagnostic::error("E0125", "a `;` cannot stand before `else`")
        .at(semicolon.span())
        .with_label("this ends the whole `if`")
        .with_related(semicolon.next().span(), "so this `else` has none")
        .with_help("remove the `;`");
    let is_tight = semicolon.next().span().start == semicolon.span().end;
    Some(Guess::mend(error, [Edit::replace(semicolon.span(), if is_tight { " " } else { "" })]))
}

/// `print a, b`
pub fn several_outputs(site: &Site) -> Option<Guess> {
    let (comma, keyword) = (site.here, site.here.clause_start());
    let end = comma.clause_end();
    let is_output = matches!(keyword.kind(), T::Print | T::Emit);
    let is_list = comma.is(T::Comma) && comma.until(end).all(|it| !it.kind().is_keyword());
    (is_output && is_list && comma.next() != end).then(|| {
        let error = Diagnostic::error("E0126", format!("{keyword} takes one value"))
            .at(comma.span())
            .with_help(ONE_VALUE_EACH);
        let values = keyword.next().span().to(end.previous().span());
        Guess::bypass(error, [Edit::replace(values, UNKNOWN)])
    })
}
