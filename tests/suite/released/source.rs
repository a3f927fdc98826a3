//! What `enkel-source` has released.

use std::borrow::Cow;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::Range;

use enkel_source::{
    Diagnostic, Fix, Format, Position, Severity, Source, Span, printable, render, shortened,
};

fn _diagnostic() {
    implements!(Diagnostic: Clone + Debug + Display + Eq + Send + Sync + std::error::Error);
    let _: fn(Diagnostic) -> Severity = |it| it.severity;
    let _: fn(Diagnostic) -> &'static str = |it| it.code;
    let _: fn(Diagnostic) -> String = |it| it.message;
    let _: fn(Diagnostic) -> Option<Source> = |it| it.source;
    let _: fn(Diagnostic) -> Option<Span> = |it| it.span;
    let _: fn(Diagnostic) -> Option<String> = |it| it.label;
    let _: fn(Diagnostic) -> Vec<(Span, String)> = |it| it.related;
    let _: fn(Diagnostic) -> Vec<String> = |it| it.notes;
    let _: fn(Diagnostic) -> Option<String> = |it| it.help;
    let _: fn(Diagnostic) -> Option<Fix> = |it| it.fix;
    let _: fn(Diagnostic) -> Option<String> = |it| it.headline;
    fn _error(code: &'static str, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(code, message)
    }
    fn _warning(code: &'static str, message: impl Into<String>) -> Diagnostic {
        Diagnostic::warning(code, message)
    }
    let _: fn(Diagnostic, &Source) -> Diagnostic = Diagnostic::in_source;
    let _: fn(Diagnostic, &str) -> Diagnostic = Diagnostic::in_file;
    let _: fn(Diagnostic, Span) -> Diagnostic = Diagnostic::at;
    fn _with_label(it: Diagnostic, label: impl Into<String>) -> Diagnostic {
        Diagnostic::with_label(it, label)
    }
    fn _with_related(it: Diagnostic, span: Span, label: impl Into<String>) -> Diagnostic {
        Diagnostic::with_related(it, span, label)
    }
    fn _with_note(it: Diagnostic, note: impl Into<String>) -> Diagnostic {
        Diagnostic::with_note(it, note)
    }
    fn _with_help(it: Diagnostic, help: impl Into<String>) -> Diagnostic {
        Diagnostic::with_help(it, help)
    }
    fn _with_fix(it: Diagnostic, span: Span, replacement: impl Into<String>) -> Diagnostic {
        Diagnostic::with_fix(it, span, replacement)
    }
    let _: fn(&Diagnostic) -> bool = Diagnostic::is_error;
}

fn _fix() {
    implements!(Fix: Clone + Debug + Eq + Send + Sync);
    let _ = |span: Span, replacement: String| Fix { span, replacement };
}

fn _format() {
    implements!(Format: Copy + Debug + Default + Eq + Send + Sync);
    let _ = |it: Format| matches!(it, Format::Rich | Format::Plain | Format::Short | Format::Json);
}

fn _position() {
    implements!(Position: Copy + Debug + Eq + Send + Sync);
    let _ = |line: usize, column: usize| Position { line, column };
}

fn _severity() {
    implements!(Severity: Copy + Debug + Eq + Send + Sync);
    let _ = |(Severity::Error | Severity::Warning): Severity| ();
}

fn _source() {
    implements!(Source: Clone + Debug + Eq + Send + Sync);
    let _: usize = Source::MOST_BYTES;
    fn _new(name: &str, text: impl Into<String>) -> Source {
        Source::new(name, text)
    }
    let _: fn(&str, &[u8]) -> Result<Source, Box<Diagnostic>> = Source::decode;
    let _: fn(&Source, &str) -> Option<Vec<u8>> = Source::encode;
    let _: fn(&Source, &str) -> Source = Source::renamed;
    let _: fn(&Source) -> &str = Source::name;
    let _: fn(&Source) -> &str = Source::text;
    let _: fn(&Source, Span) -> &str = Source::slice;
    let _: fn(&Source) -> usize = Source::line_count;
    let _: fn(&Source, u32) -> usize = Source::line_of;
    let _: fn(&Source, usize) -> Option<Span> = Source::line_span;
    let _: fn(&Source, u32) -> Position = Source::position;
}

fn _span() {
    implements!(Span: Copy + Debug + Default + From<Range<usize>> + Hash + Ord + Send + Sync);
    let _ = |start: u32, end: u32| Span { start, end };
    let _: fn(Span, Span) -> Span = Span::to;
    let _: fn(Span) -> Range<usize> = Span::range;
}

fn _top_level() {
    let _: fn(&str) -> Cow<'_, str> = printable;
    let _: fn(&[Diagnostic], Format, bool) -> String = render;
    let _: fn(&str, usize) -> Cow<'_, str> = shortened;
}

fn _is_fix_sure() {
    let _: fn(Diagnostic) -> bool = |it| it.is_fix_sure;
}
