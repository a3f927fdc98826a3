//! The reader of the sections and numbers that images and listings have in common.

use enkel_source::{Diagnostic, Source, Span};

use super::Program;
use super::memory::MOST_CELLS;
use crate::javascript::{integer_length, leading_digits};
use crate::shared::excerpt;

pub(super) const HEADER: &str = "Wheel VM Program";

pub(super) type Parsed<T> = Result<T, Box<Diagnostic>>;

pub(super) struct Reader<'a> {
    source: &'a Source,
    line_end: &'a str,
    /// Whether blanks around a line mean nothing, as in a listing.
    trims: bool,
    /// What has not been read.
    pub rest: &'a str,
    /// The line that was read last.
    line: &'a str,
}

impl<'a> Reader<'a> {
    pub fn new(source: &'a Source, line_end: &'a str, trims: bool) -> Reader<'a> {
        Reader { source, line_end, trims, rest: source.text(), line: &source.text()[..0] }
    }

    pub fn next_line(&mut self) -> Option<&'a str> {
        if self.rest.is_empty() {
            return None;
        }
        let end = self.rest.find(self.line_end).unwrap_or(self.rest.len());
        let (line, rest) = self.rest.split_at(end);
        self.rest = rest.strip_prefix(self.line_end).unwrap_or(rest);
        self.line = if self.trims { line.trim_ascii() } else { line };
        Some(self.line)
    }

    /// The next line, which should hold `what`.
    pub fn line(&mut self, what: &str) -> Parsed<&'a str> {
        self.next_line().ok_or_else(|| {
            let message = format!("the file ends where {what} should follow");
            let error = self.error("E1401", message, self.line);
            error.with_help("the file is cut short, or a count above is too large").into()
        })
    }

    /// The next line as `parse` reads it.
    pub fn value<T>(&mut self, what: &str, parse: impl Fn(&'a str) -> Option<T>) -> Parsed<T> {
        let line = self.line(what)?;
        parse(line).ok_or_else(|| self.expected("E1401", what, line).into())
    }

    pub fn marker(&mut self, marker: &str) -> Parsed<()> {
        self.value(&format!("`{marker}`"), |line| (line == marker).then_some(()))
    }

    pub fn count(&mut self) -> Parsed<usize> {
        self.value("a count from 0 to 16777216", count)
    }

    /// A section that holds one count.
    pub fn section(&mut self, marker: &str) -> Parsed<usize> {
        self.marker(marker)?;
        self.count()
    }

    /// All that comes before the commands. The two formats differ in a string and a block.
    pub fn sections(
        &mut self,
        string: impl Fn(&mut Self) -> Parsed<Vec<u16>>,
        block: impl Fn(&mut Self) -> Parsed<(usize, Vec<f64>)>,
    ) -> Parsed<Program> {
        let mut program = Program::empty(self.source);
        self.marker(HEADER)?;
        self.marker("#VERSION")?;
        self.value("version 1", |line| (count(line)? == 1).then_some(()))?;
        self.marker("#NAME")?;
        self.line("the program's name")?;
        self.section("#LAYERS")?;
        if let heap @ 1.. = self.section("#HEAP")? {
            program.heap = heap;
        }
        self.marker("#STRINGS")?;
        self.value("two counts, such as `64,64`", |line| {
            line.split_once(',').and_then(|(length, most)| count(length).and(count(most)))
        })?;
        for _ in 0..self.count()? {
            program.strings.push(string(self)?);
        }
        for _ in 0..self.section("#CONSTANTS")? {
            program.constants.push(block(self)?);
        }
        program.entry = self.section("#REG_CODE")?;
        program.first_stack = self.section("#REG_STACK")? as f64;
        Ok(program)
    }

    /// Where `part`, which is a slice of the text, lies in it.
    pub fn span(&self, part: &str) -> Span {
        let start = part.as_ptr().addr() - self.source.text().as_ptr().addr();
        Span::from(start..start + part.len())
    }

    pub fn error(&self, code: &'static str, message: impl Into<String>, at: &str) -> Diagnostic {
        Diagnostic::error(code, message).in_source(self.source).at(self.span(at))
    }

    pub fn expected(&self, code: &'static str, what: &str, found: &str) -> Diagnostic {
        let words = if found.is_empty() { "nothing" } else { &format!("`{}`", excerpt(found)) };
        self.error(code, format!("expected {what}, but found {words}"), found)
    }
}

/// `digits`, up to the size of memory.
pub(super) fn count(text: &str) -> Option<usize> {
    text.parse().ok().filter(|&count| count <= MOST_CELLS && !text.starts_with('+'))
}

/// `["-"] digits ["." digits] ["e" ["+" | "-"] digits] | ["-"] "Infinity" | "NaN"`
pub(super) fn number(text: &str) -> Option<f64> {
    fn after_digits(text: &str) -> Option<&str> {
        text.split_at_checked(leading_digits(text, 10).len())
            .and_then(|(digits, rest)| (!digits.is_empty()).then_some(rest))
    }
    let magnitude = text.strip_prefix('-').unwrap_or(text);
    if magnitude != "Infinity" && text != "NaN" {
        let rest = after_digits(magnitude)?;
        let rest = rest.strip_prefix('.').map_or(Some(rest), after_digits)?;
        if !rest.is_empty() {
            integer_length(rest.strip_prefix(['e', 'E'])?)?;
        }
    }
    text.parse().ok()
}

/// `[number {"," number}]`
pub(super) fn numbers(text: &str) -> Option<Vec<f64>> {
    if text.is_empty() { Some(Vec::new()) } else { text.split(',').map(number).collect() }
}
