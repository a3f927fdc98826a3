//! The report on a file: its diagnostics, put in the order of the text.

use enkel_source::{Diagnostic, Source, Span};

/// Beyond this many, diagnostics are not even counted, so that they cannot fill the memory.
const MOST_DIAGNOSTICS: usize = 250_000;

/// Everything that there is to say about one file.
pub struct Report {
    source: Source,
    diagnostics: Vec<Diagnostic>,
    /// What the recovery from syntax errors has cost.
    pub tokens_tried: usize,
}

impl Report {
    /// An empty report on `source`.
    pub fn new(source: &Source) -> Report {
        Report { source: source.clone(), diagnostics: Vec::new(), tokens_tried: 0 }
    }

    /// Adds an error or a warning, whose spans point into this report's file.
    pub fn add(&mut self, diagnostic: Diagnostic) {
        if self.diagnostics.len() < MOST_DIAGNOSTICS {
            self.diagnostics.push(diagnostic.in_source(&self.source));
        }
    }

    /// Takes back what was said about the text in `span`.
    pub fn retract(&mut self, span: Span) {
        self.diagnostics
            .retain(|it| it.span.is_none_or(|at| !span.range().contains(&at.range().start)));
    }

    /// The file that it is about.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// Whether the program must be refused.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// The diagnostics, from the top of the file down.
    pub fn finish(mut self) -> Vec<Diagnostic> {
        self.diagnostics.sort_by_key(|diagnostic| diagnostic.span.map(|span| span.start));
        self.diagnostics
    }
}
