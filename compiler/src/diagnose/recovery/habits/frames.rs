//! What other languages put around a program: imports, a class, and functions with types.

use enkel_source::Diagnostic;

use super::braces;
use super::words::foreign;
use crate::diagnose::recovery::guess::{Edit, Guess, UNKNOWN};
use crate::diagnose::recovery::site::Site;
use crate::lexer::TokenKind as T;

/// `import math`, `#include <stdio.h>`, `uses crt;`
pub fn import(site: &Site) -> Option<Guess> {
    let here = site.here;
    let is_directive = here.is(T::Hash) && matches!(here.next().text(), "include" | "define");
    let first =
        if is_directive { here } else { foreign(site, &["import", "from", "uses", "using"])? };
    let words = first.span().to(if is_directive { here.next() } else { first }.span());
    let help = match first.next().text() {
        _ if !first.starts_line() || first.next().starts_line() => return None,
        "define" => "constants are declared as in `const low = 1, high = 9;`",
        _ => "the library is always there, so a program needs no such line",
    };
    let error = Diagnostic::error("E0130", format!("enkel0 has no `{}`", here.source.slice(words)));
    let line = first.span().to(here.source.line_span(first.line())?);
    Some(Guess::bypass(error.at(words).with_help(help), [Edit::delete(line)]))
}

/// `public class Demo { ... }`
pub fn class(site: &Site) -> Option<Guess> {
    let first = foreign(site, &["public", "class"])?;
    let keyword = [first, first.next()].into_iter().find(|word| word.text() == "class")?;
    let name = Some(keyword.next()).filter(|name| name.is(T::Name))?;
    let error = Diagnostic::error("E0130", "enkel0 has no classes")
        .at(first.span().to(name.span()))
        .with_help("a program is its declarations, its procedures, one statement, and a `.`");
    let edit = match braces::block_after(site, name) {
        Some(block) => Edit::replace(first.span().to(block), braces::separator_after(site, block)),
        None => Edit::delete(first.span().to(name.span())),
    };
    Some(Guess::bypass(error, [edit]))
}

/// `int add(int a, int b) { ... }`
pub fn typed_function(site: &Site) -> Option<Guess> {
    let first = foreign(site, &["int", "void", "char", "bool", "boolean"])?;
    let (name, open) = (first.next(), first.ahead(2));
    let close = open.closer().filter(|_| name.is(T::Name) && open.is(T::LeftParen))?;
    let heading = first.span().to(close.span());
    let error = Diagnostic::error("E0130", "enkel0 has procedures, and they have no types")
        .at(heading)
        .with_help("a procedure begins `procedure name[parameters];`");
    let edit = match braces::block_after(site, close) {
        Some(block) => Edit::replace(heading.to(block), format!("procedure {UNKNOWN}[];;")),
        None => Edit::replace(heading, format!("procedure {UNKNOWN}[];")),
    };
    Some(Guess::bypass(error, [edit]))
}
