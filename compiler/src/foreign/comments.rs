//! What the scanner takes for a comment. `//`, `#` and `{` start one in some languages, and are
//! code in others.

use enkel_source::Span;

use super::scanner::{Kind, Scanner, first_line, is_in_word, near};
use super::{Doubt, Language};

/// Whether the text of a comment reads more like statements than like prose.
pub fn looks_like_code(comment: &str) -> bool {
    let inside = comment.trim_matches(['{', '}']).trim();
    let words: Vec<&str> = inside.split([' ', '(', '\n', '\r', '\t']).take(5).collect();
    let is_short =
        words.len() < 5 || inside.contains([';', '[', '(', '+', '-', '*', '"', '<', '>']);
    match words[..] {
        ["print" | "emit" | "call" | "return" | "if" | "while" | "var", ..] => is_short,
        [_, "is" | "=" | ":=" | "+=" | "-=", ..] => is_short,
        _ => inside.ends_with(';'),
    }
}

impl Scanner<'_> {
    /// If `rest`, which starts `at` this offset, begins with a comment: its length, and how enkel0
    /// writes it.
    pub fn comment(&mut self, rest: &str, at: usize) -> Option<(usize, String)> {
        let to_line_end = |mark: usize| {
            let line = first_line(rest);
            Some((line.len(), format!("//{}", &line[mark..])))
        };
        let as_it_is = |opener: &str, closer: &str| {
            let length = enclosed(rest, opener, closer)?.len() + opener.len() + closer.len();
            Some((length, rest[..length].to_owned()))
        };
        let respelt = |opener: &str, closer: &str| {
            let inside = enclosed(rest, opener, closer)?;
            Some((inside.len() + 2 * opener.len(), format!("/*{}*/", inside.replace("*/", "* /"))))
        };
        if self.has_unclosed_comment {
            return None;
        }
        let comment = match rest.as_bytes() {
            [b'/', b'/', ..] if !self.is_division(&rest[2..], at) => to_line_end(2),
            [b'#', ..] if !self.is_sign(rest, at) => to_line_end(1),
            [b'-', b'-', b' ', ..] if self.starts_line => to_line_end(2),
            [b'/', b'*', ..] => as_it_is("/*", "*/"),
            [b'{', ..] if !self.is_brace(rest) => as_it_is("{", "}"),
            [b'(', b'*', ..] if near(rest).contains("*)") => respelt("(*", "*)"),
            [b'"', b'"', b'"', ..] if self.starts_line => respelt("\"\"\"", "\"\"\""),
            _ => return None,
        };
        self.has_unclosed_comment = comment.is_none();
        comment
    }

    /// Whether the `//` before `rest` is Python's division.
    fn is_division(&mut self, rest: &str, at: usize) -> bool {
        let line = first_line(near(rest));
        if !self.follows_value() || self.dialect.is_pure && !self.dialect.is(Language::Python) {
            return false;
        } else if self.dialect.is_purely(Language::Python) || line.starts_with("= ") {
            return true;
        } else if !self.is_calculation(line) {
            return false;
        }
        let code = line.split('#').next().unwrap_or(line).trim_end();
        let goes_on = code.ends_with([';', ':'])
            || [" then", " do", " begin", " end."].iter().any(|it| code.ends_with(it))
            || code.matches([')', ']']).count() > code.matches(['(', '[']).count();
        if goes_on || self.dialect.is(Language::Python) && !self.is_set_apart(at) {
            return true;
        }
        self.doubt_mark(at, "this `//` may start a comment, or be a division");
        false
    }

    /// Whether the `#` that `rest` begins with is "not equal", or C's `#include` or `#define`.
    fn is_sign(&mut self, rest: &str, at: usize) -> bool {
        if rest.starts_with("#include") || rest.starts_with("#define ") {
            return true;
        } else if self.dialect.is_purely(Language::Python) || !self.follows_value() {
            return false;
        } else if self.is_in_condition {
            return true;
        }
        if !self.dialect.is(Language::Python) && self.is_calculation(first_line(near(&rest[1..]))) {
            self.doubt_mark(at, "this `#` may start a comment, or be a comparison");
        }
        false
    }

    /// Whether the `{` that `rest` begins with opens a block or a list.
    fn is_brace(&self, rest: &str) -> bool {
        if self.dialect.is_pure {
            return self.dialect.lacks_begin();
        }
        let inside = near(&rest[1..]).split('}').next().unwrap_or_default();
        let starts_value = |it: char| it.is_ascii_digit() || "-'{".contains(it);
        match &self.scanned.tokens[..] {
            [.., before] if before.is("= is ] { ,") && inside.trim().starts_with(starts_value) => {
                true
            }
            [.., before, _] if before.is("class") => true,
            [.., before] if !before.is("; begin end") => {
                let opens_line = !self.starts_line && first_line(inside).trim().is_empty();
                let is_step = inside.contains("++") || inside.trim_end().ends_with("--");
                opens_line || is_step || inside.contains([';', '{']) || looks_like_code(inside)
            }
            _ => inside.contains('{') || inside.contains(';') && looks_like_code(inside),
        }
    }

    fn follows_value(&self) -> bool {
        let Some(last) = self.scanned.tokens.last().filter(|_| !self.starts_line) else {
            return false;
        };
        match last.kind {
            Kind::Sign => last.is(") ]"),
            _ => !last.is("begin end then else do return repeat of var const array"),
        }
    }

    /// Whether `line` starts with a value, and has no prose: its first word is a call or one that
    /// the file has used, and no two values stand side by side.
    fn is_calculation(&self, line: &str) -> bool {
        let code = line.split(['#', '"', ';']).next().unwrap_or(line).trim();
        let first = code.trim_start_matches(['(', '-']).split(|it| !is_in_word(it)).next();
        let is_called = |it: &str| !it.is_empty() && code.contains(&format!("{it}("));
        let is_value =
            |it: &str| it.parse::<u32>().is_ok() || self.words.contains(it) || is_called(it);
        let is_keyword = |it: &str| {
            matches!(it, "then" | "do" | "else" | "end" | "end." | "begin" | "and" | "or" | "if")
        };
        let words: Vec<&str> = code.split_whitespace().take_while(|it| !is_keyword(it)).collect();
        let is_prose =
            |[one, other]: &[&str; 2]| one.ends_with(is_in_word) && other.starts_with(is_in_word);
        first.is_some_and(is_value) && !words.array_windows().any(is_prose)
    }

    /// Whether more than one space stands before the offset `at`, as often before a comment.
    fn is_set_apart(&self, at: usize) -> bool {
        self.scanned.tokens.last().is_some_and(|last| last.span.range().end + 1 < at)
    }

    fn doubt_mark(&mut self, at: usize, reason: &'static str) {
        if !self.is_set_apart(at) {
            self.scanned.doubts.push(Doubt::about(Span::from(at..at + 1), reason));
        }
    }
}

/// What stands between the `opener` that `text` begins with and the next `closer`.
fn enclosed<'a>(text: &'a str, opener: &str, closer: &str) -> Option<&'a str> {
    Some(text[opener.len()..].split_once(closer)?.0)
}
