//! What every stage says when something is wrong, before any format is chosen for it.

use std::fmt;

use crate::{Source, Span};

/// Whether a [`Diagnostic`] stops the work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// The program is refused, or its run has ended.
    Error,
    /// Probably a mistake, but the work goes on.
    Warning,
}

/// An edit that would mend the mistake, for an editor to offer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    /// The text to replace; empty for an insertion.
    pub span: Span,
    /// What to put there.
    pub replacement: String,
}

/// One error or warning, from compiling, loading or running.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Error or warning.
    pub severity: Severity,
    /// The stable code that `enkel explain` knows, such as `E0101`.
    pub code: &'static str,
    /// What is wrong, in one line.
    pub message: String,
    /// The file that all spans here point into.
    pub source: Option<Source>,
    /// Where it is wrong.
    pub span: Option<Span>,
    /// A few words to show under `span`.
    pub label: Option<String>,
    /// Other places that help to understand it, each with its few words.
    pub related: Vec<(Span, String)>,
    /// Further facts, such as the chain of calls.
    pub notes: Vec<String>,
    /// What to do about it.
    pub help: Option<String>,
    /// The help as an edit.
    pub fix: Option<Fix>,
    /// Whether that edit can only be what was meant, so that it may be made unasked.
    pub is_fix_sure: bool,
    /// A line to print ahead of the report, for a machine whose description fixes one.
    pub headline: Option<String>,
}

impl Diagnostic {
    /// An error with no place yet.
    pub fn error(code: &'static str, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            severity: Severity::Error,
            code,
            message: message.into(),
            source: None,
            span: None,
            label: None,
            related: Vec::new(),
            notes: Vec::new(),
            help: None,
            fix: None,
            is_fix_sure: false,
            headline: None,
        }
    }

    /// A warning with no place yet.
    pub fn warning(code: &'static str, message: impl Into<String>) -> Diagnostic {
        Diagnostic { severity: Severity::Warning, ..Diagnostic::error(code, message) }
    }

    /// Names the file.
    #[must_use]
    pub fn in_source(self, source: &Source) -> Diagnostic {
        Diagnostic { source: Some(source.clone()), ..self }
    }

    /// Names a file that has no text to show.
    #[must_use]
    pub fn in_file(self, name: &str) -> Diagnostic {
        self.in_source(&Source::new(name, ""))
    }

    /// Names the place within the file.
    #[must_use]
    pub fn at(self, span: Span) -> Diagnostic {
        Diagnostic { span: Some(span), ..self }
    }

    /// Sets the words under the place.
    #[must_use]
    pub fn with_label(self, label: impl Into<String>) -> Diagnostic {
        Diagnostic { label: Some(label.into()), ..self }
    }

    /// Adds another place.
    #[must_use]
    pub fn with_related(mut self, span: Span, label: impl Into<String>) -> Diagnostic {
        self.related.push((span, label.into()));
        self
    }

    /// Adds a fact.
    #[must_use]
    pub fn with_note(mut self, note: impl Into<String>) -> Diagnostic {
        self.notes.push(note.into());
        self
    }

    /// Sets the advice.
    #[must_use]
    pub fn with_help(self, help: impl Into<String>) -> Diagnostic {
        Diagnostic { help: Some(help.into()), ..self }
    }

    /// Sets the edit that follows the advice.
    #[must_use]
    pub fn with_fix(self, span: Span, replacement: impl Into<String>) -> Diagnostic {
        Diagnostic { fix: Some(Fix { span, replacement: replacement.into() }), ..self }
    }

    /// The same for an edit that can only be what was meant.
    #[doc(hidden)]
    #[must_use]
    pub fn with_sure_fix(self, span: Span, replacement: impl Into<String>) -> Diagnostic {
        Diagnostic { is_fix_sure: true, ..self.with_fix(span, replacement) }
    }

    /// Whether this is an error, not a warning.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Diagnostic {}
