//! The view model: what the page draws, ready for JSON.
//!
//! `page/protocol.js` describes the same types from the other side.

mod detail;
mod graph;
mod jit;
mod moment;
mod passes;
mod stages;
mod symbols;
mod why;

use enkel_bytecode::{Address, Program};
use enkel_source::{Diagnostic, Source, Span, printable, shortened};
use enkel_vm::{Machine, nearest_own_span, own_span};
use serde::Serialize;

pub(crate) use self::detail::{Detail, DetailName};
pub(crate) use self::moment::Moment;
pub(crate) use self::stages::Stages;
pub(crate) use self::why::Why;
use crate::limits;

/// The start and the end of a stretch of the document, as JavaScript counts: in UTF-16 units.
type Range = [u32; 2];

/// The document, and the means to turn its spans into ranges.
pub(crate) struct Places {
    source: Source,
    /// For each byte, and for the end, how many UTF-16 units come before its character.
    units: Vec<u32>,
}

impl Places {
    pub fn new(source: Source) -> Places {
        let (mut units, mut count) = (Vec::new(), 0);
        for character in source.text().chars() {
            units.extend(std::iter::repeat_n(count, character.len_utf8()));
            count += character.len_utf16() as u32;
        }
        units.push(count);
        Places { source, units }
    }

    pub fn source(&self) -> &Source {
        &self.source
    }

    fn range(&self, span: Span) -> Range {
        [span.start, span.end].map(|at| self.units[self.source.text().len().min(at as usize)])
    }

    /// `span`, if it is in the document and not in the library.
    fn own(&self, source: &Source, span: Span) -> Option<Span> {
        (source.name() == self.source.name()).then_some(span)
    }

    fn of_instruction(&self, machine: &dyn Machine, address: usize) -> Option<Span> {
        self.own(machine.source()?, own_span(machine, address)?)
    }

    fn of_next_instruction(&self, machine: &dyn Machine) -> Option<Span> {
        self.own(machine.source()?, nearest_own_span(machine, machine.address())?)
    }

    fn of_address(&self, program: &Program, address: Address) -> Option<Range> {
        let (source, span) = program.debug().place_of(address)?;
        Some(self.range(self.own(source, span)?))
    }

    /// The text of a line, without its margin.
    fn of_line(&self, line: usize) -> Option<Range> {
        let span = self.source.line_span(line)?;
        let text = self.source.slice(span);
        let start = span.range().end - text.trim_start().len();
        Some(self.range(Span::from(start..start + text.trim().len())))
    }

    fn line(&self, span: Span) -> usize {
        self.source.line_of(span.start)
    }
}

/// An error or a warning.
#[derive(Serialize)]
struct Problem {
    severity: &'static str,
    code: &'static str,
    message: String,
    range: Option<Range>,
    line: Option<usize>,
    /// The label, the other places, the notes and the help.
    details: Vec<String>,
    fix: Option<(Range, String)>,
}

impl Problem {
    fn new(diagnostic: &Diagnostic, places: &Places) -> Problem {
        let own = |span| places.own(diagnostic.source.as_ref()?, span);
        let span = diagnostic.span.and_then(own);
        let related = diagnostic.related.iter().filter_map(|(span, label)| {
            Some(format!("line {}: {label}", places.line(own(*span)?)))
        });
        let details = (diagnostic.label.iter().cloned().chain(related))
            .chain(diagnostic.notes.iter().cloned())
            .chain(diagnostic.help.iter().map(|help| format!("help: {help}")));
        let fix = diagnostic.fix.as_ref();
        Problem {
            severity: if diagnostic.is_error() { "error" } else { "warning" },
            code: diagnostic.code,
            message: tidy(&diagnostic.message),
            range: span.map(|span| places.range(span)),
            line: span.map(|span| places.line(span)),
            details: details
                .map(|it| it.lines().map(tidy).collect::<Vec<_>>().join("\n"))
                .collect(),
            fix: fix.and_then(|fix| Some((places.range(own(fix.span)?), fix.replacement.clone()))),
        }
    }
}

/// `text` as one line of a sensible length.
fn tidy(text: &str) -> String {
    printable(&shortened(text, limits::SHOWN_CHARACTERS)).into_owned()
}
