//! The formatter, which changes a program's white space and nothing else.
//!
//! All that there is to decide is the [`Gap`] before each token. [`structure`] finds where lines
//! start, [`spacing`] fills in the rest, [`comments`] puts the comments back, [`wrapping`] breaks
//! long lines, and [`page`] writes them. Each is a loop over a flat list, so depth costs no stack.

mod comments;
mod page;
mod spacing;
mod structure;
mod wrapping;

use enkel_compiler::analysis::{Analysis, Token, TokenClass};
use enkel_source::{Diagnostic, Source, Span, printable};
use unicode_width::UnicodeWidthStr;

pub(crate) const BYTE_ORDER_MARK: &str = "\u{feff}";

/// Gives a program the canonical layout, with the line end that its first line has.
///
/// # Errors
///
/// The program has syntax errors, or the result would be too large for the compiler to read.
pub fn format(source: &Source) -> Result<String, Vec<Diagnostic>> {
    format_analysed(&Analysis::new(source))
}

/// The same, with the warnings about misleading indentation, of which the result shows no trace.
#[doc(hidden)]
pub fn format_and_warn(source: &Source) -> Result<(String, Vec<Diagnostic>), Vec<Diagnostic>> {
    let analysis = Analysis::new(source).with_guesses();
    let is_about_indentation = |it: &&Diagnostic| matches!(it.code, "W0409" | "W0412");
    let warnings = analysis.diagnostics().iter().filter(is_about_indentation).cloned().collect();
    Ok((format_analysed(&analysis)?, warnings))
}

pub(crate) fn format_analysed(analysis: &Analysis) -> Result<String, Vec<Diagnostic>> {
    let errors: Vec<Diagnostic> = analysis.syntax_errors().cloned().collect();
    if !errors.is_empty() {
        return Err(errors);
    }
    let source = analysis.source();
    let (comments, tokens): (Vec<&Token>, _) =
        analysis.tokens().iter().partition(|token| token.class == TokenClass::Comment);
    let code = Code { source, tokens, comments };
    let gaps = spacing::fill_in(&code, structure::find(&code, &analysis.skeleton()));
    let mut pieces = comments::weave(&code, gaps);
    wrapping::wrap(source, &mut pieces);
    let mut text =
        page::write(source, &pieces).map_err(|too_large| vec![(*too_large).in_source(source)])?;
    // `Source::decode` sets a byte-order mark aside, but a text that is made otherwise may have one.
    if source.text().starts_with(BYTE_ORDER_MARK) {
        text.insert_str(0, BYTE_ORDER_MARK);
    }
    Ok(text)
}

/// A program that parses, with its comments set aside.
struct Code<'a> {
    source: &'a Source,
    tokens: Vec<&'a Token>,
    comments: Vec<&'a Token>,
}

impl Code<'_> {
    /// The spelling of the token with this index.
    fn text(&self, index: usize) -> &str {
        self.source.slice(self.tokens[index].span)
    }

    /// The index of the first token that starts at `offset` or later.
    fn index_at(&self, offset: u32) -> usize {
        self.tokens.partition_point(|token| token.span.start < offset)
    }

    /// The comments between the token with this index and the one before it.
    fn comments_before(&self, index: usize) -> &[&Token] {
        let count_before =
            |token: &&Token| self.comments.partition_point(|it| it.span < token.span);
        let first = self.tokens[..index].last().map_or(0, count_before);
        &self.comments[first..self.tokens.get(index).map_or(self.comments.len(), count_before)]
    }

    /// How many line ends the author put between two tokens or comments.
    fn line_ends_between(&self, first: Span, second: Span) -> usize {
        line_ends(self.source.slice(Span { start: first.end, end: second.start }))
    }
}

/// A token or a comment, ready to be written.
#[derive(Clone, Copy)]
struct Piece {
    gap: Gap,
    span: Span,
    is_comment: bool,
}

/// The white space before a token or a comment.
#[derive(Clone, Copy)]
struct Gap {
    kind: GapKind,
    /// The level of indentation if a line starts here, which a comment can bring about anywhere.
    level: u16,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum GapKind {
    Nothing,
    Space,
    /// A space, or a new line if this one is too long. The looser the gap, the lower its number.
    Breakable(u16),
    Line,
    BlankLine,
    /// Spaces up to the column of the comments that stand beside the code.
    Margin,
    /// A new line for a comment that carries on the one in the margin above it.
    MarginLine,
}

impl GapKind {
    fn at(self, level: u16) -> Gap {
        Gap { kind: self, level }
    }

    fn starts_line(self) -> bool {
        matches!(self, GapKind::Line | GapKind::BlankLine | GapKind::MarginLine)
    }
}

impl Gap {
    /// Deeper code is indented no further, so that it keeps some room.
    const DEEPEST_LEVEL: u16 = 32;

    /// The number of spaces before a line that starts here.
    fn indentation(self) -> usize {
        2 * usize::from(self.level.min(Gap::DEEPEST_LEVEL))
    }
}

/// The columns that `text` takes on a screen.
fn width(text: &str) -> usize {
    printable(text).width()
}

/// The lines of `text`, which LF, CRLF and a lone CR each end.
fn lines(text: &str) -> impl Iterator<Item = &str> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let text = rest?;
        let (line, end) = text.split_at(text.find(['\r', '\n']).unwrap_or(text.len()));
        rest = end.strip_prefix("\r\n").or(end.get(1..));
        Some(line)
    })
}

fn line_ends(text: &str) -> usize {
    lines(text).count() - 1
}

/// The text between the start of its line and `span`.
fn text_before(source: &Source, span: Span) -> &str {
    source.text()[..span.start as usize].rsplit(['\r', '\n']).next().unwrap_or_default()
}
