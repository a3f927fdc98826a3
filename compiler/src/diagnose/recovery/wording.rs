//! The wording of syntax errors: what is missing or out of place, in a student's words.

use enkel_source::Diagnostic;

use super::site::{Site, Word};
use crate::lexer::TokenKind as T;
use crate::parser::{Expected, NESTING_LIMIT, Nesting};

const ASSIGNMENT: &str = "an assignment is written `name is value`";
const CALL: &str = "a call is written `call name[arguments]`";
const HEADING: &str = "a procedure begins `procedure name[parameters];`";

/// The error for a failure that no guess explains.
pub fn stuck(site: &Site) -> Diagnostic {
    let here = site.here;
    match site.failure.expected {
        Expected::Shallower(nesting) => too_deep(nesting, here.previous()),
        _ if here.is(T::Foreign) => stray(here),
        _ if site.is_after_statement() && matches!(here.kind(), T::Else | T::End) => stray(here),
        Expected::Token(T::Semicolon) if here.kind().starts_statement() => {
            missing(site.failure.expected, here)
        }
        _ if site.is_after_statement() && !here.starts_line() && !here.is_boundary() => stray(here),
        Expected::Token(T::Period) if !here.is(T::EndOfFile) => after_main_statement(here),
        expected => missing(expected, here),
    }
}

/// The error for a failure that there is no time to look into.
pub fn unexplained(here: Word) -> Diagnostic {
    Diagnostic::error("E0115", format!("{here} does not fit here")).at(here.span())
}

/// Says that what is `expected` should have come just before `next`.
pub fn missing(expected: Expected, next: Word) -> Diagnostic {
    let previous = next.previous();
    let lacks = |what: &str| {
        let error = Diagnostic::error("E0114", format!("{what} is missing after {previous}"));
        with_form(error.at(previous.gap_after()), next.clause_start().kind())
    };
    let Expected::Token(kind) = expected else {
        return lacks("a value").with_label("a number, a name or a calculation belongs here");
    };
    let add = format!("add `{}` here", kind.spelling());
    match kind {
        T::Name => lacks("a name"),
        T::Number => lacks("a number"),
        T::Semicolon => missing_semicolon(next).with_label(add),
        T::End => missing_end(next.unclosed(T::Begin, T::End), previous),
        T::RightParen => unclosed(T::LeftParen, kind, next).with_label(add),
        T::RightBracket => unclosed(T::LeftBracket, kind, next).with_label(add),
        T::Period if next.is(T::EndOfFile) => {
            missing_period().at(previous.gap_after()).with_label(add)
        }
        T::EndOfFile => text_after_period(next),
        T::Comma => between("a `,`", next).with_label(add),
        T::Then | T::Do => {
            let message = format!("`{}` is missing after this condition", kind.spelling());
            let error = Diagnostic::error("E0114", message).at(previous.gap_after());
            with_form(error.with_label(add), next.clause_start().kind())
        }
        T::While => Diagnostic::error("E0133", "the `while` that ends a `do` is missing")
            .at(previous.gap_after())
            .with_help("a loop that tests last is written `do statement while condition`"),
        _ => lacks(&format!("`{}`", kind.spelling())).with_label(add),
    }
}

/// Says that `what` should have parted `next` from the token before it.
pub fn between(what: &str, next: Word) -> Diagnostic {
    let message = format!("{what} is missing between {} and {next}", next.previous());
    Diagnostic::error("E0114", message).at(next.previous().gap_after())
}

/// Says that the statement or declaration at `first` lacks its opening `keyword`.
pub fn missing_keyword(keyword: T, first: Word) -> Diagnostic {
    let message = format!("`{}` is missing before {first}", keyword.spelling());
    with_form(Diagnostic::error("E0114", message).at(first.span()), keyword)
}

/// Adds, as help, the right form of what begins with `first`.
fn with_form(mut error: Diagnostic, first: T) -> Diagnostic {
    error.help = form(first).map(str::to_owned);
    error
}

fn form(first: T) -> Option<&'static str> {
    Some(match first {
        T::Const => "constants are declared as in `const low = 1, high = 9;`",
        T::Array => "arrays are declared with their sizes, as in `array A:10, B:20;`",
        T::Var => "variables are declared as in `var x, y;`",
        T::Procedure => HEADING,
        T::Name => ASSIGNMENT,
        T::Call => CALL,
        T::If => "a choice is written `if condition then statement`",
        T::While => "a loop is written `while condition do statement`",
        _ => return None,
    })
}

fn missing_semicolon(next: Word) -> Diagnostic {
    let (what, help) = match next.clause_start().kind() {
        T::Const | T::Array | T::Var => ("this declaration", "each declaration ends with `;`"),
        T::Procedure => ("this heading", HEADING),
        _ if next.is(T::Procedure) || !next.is_after_begin() => {
            ("this procedure", "the body of a procedure is followed by `;`")
        }
        _ => ("this statement", "statements are separated by `;`, even on different lines"),
    };
    let error = Diagnostic::error("E0110", format!("a `;` is missing after {what}"));
    error.at(next.previous().gap_after()).with_help(help)
}

/// Says that the statements after `begin` should have been closed after `last`.
pub fn missing_end(begin: Option<Word>, last: Word) -> Diagnostic {
    let error = |message| {
        Diagnostic::error("E0111", message).at(last.gap_after()).with_label("add `end` after this")
    };
    let Some(begin) = begin else { return error("an `end` is missing".to_owned()) };
    error(format!("the `begin` on line {} has no `end`", begin.line()))
        .with_related(begin.span(), "this `begin` is never closed")
}

fn unclosed(opener: T, closer: T, next: Word) -> Diagnostic {
    let error = Diagnostic::error("E0113", format!("a `{}` is missing", closer.spelling()))
        .at(next.previous().gap_after());
    let Some(open) = next.unclosed(opener, closer) else { return error };
    error.with_related(open.span(), format!("to close this {open}"))
}

/// The error, with no place yet, for a program that does not end with `.`.
pub fn missing_period() -> Diagnostic {
    Diagnostic::error("E0118", "the program does not end with `.`")
        .with_help("a full stop follows the main statement, as in `end.`")
}

/// Says that `first` follows the `.` that ends the program.
pub fn text_after_period(first: Word) -> Diagnostic {
    Diagnostic::error("E0118", "the text goes on after the end of the program")
        .at(first.span())
        .with_related(first.previous().span(), "this `.` ends the program")
        .with_help("only comments may follow the final `.`; statements are separated by `;`")
}

fn after_main_statement(word: Word) -> Diagnostic {
    Diagnostic::error("E0118", format!("the main statement is over, but {word} follows it"))
        .at(word.span())
        .with_help("a program is its declarations, its procedures, one statement, and a `.`")
}

/// Says that `word` should not be there.
pub fn stray(word: Word) -> Diagnostic {
    let error = |code, message: String| Diagnostic::error(code, message).at(word.span());
    match word.kind() {
        T::End => error("E0112", "this `end` has no `begin`".to_owned())
            .with_help("only `begin` is closed by `end`; `if`, `while` and `procedure` are not"),
        T::RightParen => error("E0113", "this `)` has no `(`".to_owned()),
        T::RightBracket => error("E0113", "this `]` has no `[`".to_owned()),
        T::Else => error("E0125", "this `else` has no `if`".to_owned()).with_help(
            "one statement stands between `then` and `else`; put several in `begin` and `end`",
        ),
        T::Foreign => {
            let mut error = error("E0107", format!("{word} has no meaning in enkel0"));
            let unusual = word.text().chars().find(|character| !character.is_ascii_graphic());
            error.label = unusual.map(|it| format!("this is the character U+{:04X}", it as u32));
            error
        }
        _ if word.starts_line() || word.previous().is_boundary() => {
            let is_first = word.previous().is_boundary() && !word.is_boundary();
            let why = if is_first { "cannot start a statement" } else { "is out of place here" };
            error("E0115", format!("{word} {why}"))
        }
        _ => {
            let message = format!("{word} is out of place after {}", word.previous());
            with_form(error("E0115", message), word.clause_start().kind())
        }
    }
}

/// Says that `second` repeats the token before it.
pub fn doubled(second: Word) -> Diagnostic {
    Diagnostic::error("E0115", format!("{second} is written twice"))
        .at(second.span())
        .with_help("remove one of them")
}

fn too_deep(nesting: Nesting, word: Word) -> Diagnostic {
    let (what, help) = match nesting {
        Nesting::Expressions => ("parentheses and signs", "work out some parts in variables first"),
        Nesting::Statements => ("statements", "move the inner ones to a procedure"),
        Nesting::Procedures => ("procedures", "declare them one after the other"),
    };
    Diagnostic::error("E0119", format!("{what} are nested more than {NESTING_LIMIT} deep"))
        .at(word.span())
        .with_label("the limit is passed here")
        .with_help(help)
}
