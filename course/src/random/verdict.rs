//! The verdict on a text: whether a student's compiler must take it or refuse it, and where.

use std::ops::RangeInclusive;

use enkel_compiler::{Options, compile};
use enkel_source::{Diagnostic, Source, Span};

use super::draft::{analyse, is_name, is_number, token_spans};
use super::parser::{Parsed, parse};

/// What `--strict` says of a call to the library, which the course allows for `getc`.
const LIBRARY_CALL: &str = "E0311";

pub enum Verdict {
    Right(Parsed),
    Wrong(Mistake),
}

pub struct Mistake {
    pub kind: MistakeKind,
    /// The lines on which it may be reported.
    pub lines: RangeInclusive<usize>,
    /// The index of the word at which it shows.
    pub at: usize,
    /// How many errors the compiler reports.
    pub errors: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum MistakeKind {
    Lexical,
    Syntax,
    /// With the compiler's code for it.
    Semantic(&'static str),
}

/// Judges `text`. There is no verdict if it does not consist of `words`, or if correct compilers
/// could disagree about it.
pub fn judge(text: &str, words: &[&str]) -> Option<Verdict> {
    let analysis = analyse(text);
    let source = analysis.source();
    let mut spans = token_spans(&analysis);
    spans.push(Span::from(text.len()..text.len()));
    if !spans.iter().map(|&span| source.slice(span)).eq(words.iter().copied()) {
        return None;
    }

    let parsed = parse(words);
    let errors: Vec<_> = analysis.diagnostics().iter().filter(|it| it.is_error()).collect();
    let Some(error) = errors.first() else {
        let is_right = parsed.stuck_at.is_none() && parsed.undeclared_at.is_none();
        return is_right.then_some(Verdict::Right(parsed));
    };

    let reported = error.span?.start;
    let (kind, at) = match parsed.stuck_at {
        Some(at) if is_bad(words[at]) => (MistakeKind::Lexical, at),
        Some(at) => (MistakeKind::Syntax, at),
        None => (MistakeKind::Semantic(error.code), spans.iter().position(|it| it.end > reported)?),
    };
    let lines = lines_of(kind, at, &spans, source);
    let is_in_lines = |error: &Diagnostic| {
        error.span.is_some_and(|span| lines.contains(&source.line_of(span.start)))
    };
    let is_clear = is_in_lines(error)
        && first_strict_error(source).is_some_and(|error| is_in_lines(&error))
        // Or else the word is part of an extension, which a compiler may take.
        && reported <= spans[at].end
        // A compiler with one pass would report that name instead.
        && parsed.undeclared_at.is_none_or(|name| name + 1 >= at);
    is_clear.then_some(Verdict::Wrong(Mistake { kind, lines, at, errors: errors.len() }))
}

/// Whether a word is a bad character, a number too large or the start of an endless comment.
fn is_bad(word: &str) -> bool {
    let is_known = |it: char| it.is_ascii_alphanumeric() || "+-*/%=#<>()[],:;.".contains(it);
    let is_too_large = is_number(word) && word.parse::<i32>().is_err();
    word == "/*" || is_too_large || !is_name(word) && !word.chars().all(is_known)
}

fn lines_of(
    kind: MistakeKind,
    at: usize,
    spans: &[Span],
    source: &Source,
) -> RangeInclusive<usize> {
    let line = |at: usize| source.line_of(spans[at].start);
    if kind != MistakeKind::Syntax {
        return line(at)..=line(at);
    }
    // After a name, a dot might still start an index, so it is the next word that does not fit.
    let may_fit = source.slice(spans[at]) == "." && at > 0 && is_name(source.slice(spans[at - 1]));
    let misfit = at + usize::from(may_fit);
    let is_end = misfit == spans.len() - 1;
    let last = if is_end { source.text().lines().count() + 1 } else { line(misfit) };
    at.checked_sub(1).map_or(1, line)..=last
}

fn first_strict_error(source: &Source) -> Option<Diagnostic> {
    let mut options = Options::default();
    options.strict = true;
    let diagnostics = compile(source, &options).diagnostics;
    diagnostics.into_iter().find(|it| it.is_error() && it.code != LIBRARY_CALL)
}
