//! A named text, and the spans and positions within it.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use crate::Diagnostic;
use crate::encoding::{self, Encoding};

/// A stretch of a [`Source`], in bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The offset of the first byte.
    pub start: u32,
    /// The offset just past the last byte.
    pub end: u32,
}

impl Span {
    /// The span from the start of this one to the end of `last`.
    #[must_use]
    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end }
    }

    /// The span as a range, for slicing.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

impl From<Range<usize>> for Span {
    #[inline]
    fn from(range: Range<usize>) -> Span {
        let offset = |at: usize| u32::try_from(at).unwrap_or(u32::MAX);
        Span { start: offset(range.start), end: offset(range.end) }
    }
}

/// A place as people count it: lines and characters, both from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    /// The line. LF, CRLF and a lone CR each end one.
    pub line: usize,
    /// The character within the line.
    pub column: usize,
}

/// A text and the name to show for it. Clones share the text.
#[derive(Clone, Debug)]
pub struct Source {
    name: Arc<str>,
    text: Arc<Text>,
}

#[derive(Debug)]
struct Text {
    content: String,
    encoding: Encoding,
    /// Found on first use, since a run with nothing to report never needs them.
    line_starts: OnceLock<Vec<usize>>,
}

impl Source {
    /// The size of the largest file that the commands read.
    pub const MOST_BYTES: usize = 64 << 20;

    /// Gives `text` a name, which is usually the path that it came from.
    pub fn new(name: &str, text: impl Into<String>) -> Source {
        Source::with_encoding(name, text.into(), Encoding::UTF_8)
    }

    /// Reads the bytes of a file as UTF-8, UTF-16 or Windows-1252, whichever they are.
    ///
    /// A byte-order mark is dropped. Line ends and accents stay as they are.
    ///
    /// # Errors
    ///
    /// The bytes are not text, or not in the encoding that their mark states.
    pub fn decode(name: &str, bytes: &[u8]) -> Result<Source, Box<Diagnostic>> {
        match encoding::decode(bytes) {
            Ok((text, encoding)) => Ok(Source::with_encoding(name, text, encoding)),
            Err(refusal) => Err(Box::new(refusal.in_file(name))),
        }
    }

    /// The same without a copy, for UTF-8 with no mark. Any other bytes come back.
    #[doc(hidden)]
    pub fn of_plain_text(name: &str, bytes: Vec<u8>) -> Result<Source, Vec<u8>> {
        encoding::as_plain_text(bytes).map(|text| Source::new(name, text))
    }

    /// The bytes that `text` has in the encoding that this source came in, with its mark if it
    /// had one. `None` if that encoding lacks one of the characters.
    pub fn encode(&self, text: &str) -> Option<Vec<u8>> {
        self.text.encoding.encode(text)
    }

    fn with_encoding(name: &str, content: String, encoding: Encoding) -> Source {
        let text = Text { content, encoding, line_starts: OnceLock::new() };
        Source { name: name.into(), text: Arc::new(text) }
    }

    /// The same text under another name.
    #[must_use]
    pub fn renamed(&self, name: &str) -> Source {
        Source { name: name.into(), text: Arc::clone(&self.text) }
    }

    /// The name that reports show.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The whole text.
    pub fn text(&self) -> &str {
        &self.text.content
    }

    /// The text under `span`, or nothing if the span does not fit this source.
    pub fn slice(&self, span: Span) -> &str {
        self.text().get(span.range()).unwrap_or_default()
    }

    /// The number of lines. What follows the last line end is a line, even if empty.
    pub fn line_count(&self) -> usize {
        self.line_starts().len()
    }

    /// The number, from 1, of the line that holds the byte at `offset`.
    pub fn line_of(&self, offset: u32) -> usize {
        self.line_starts().partition_point(|&start| start <= offset as usize)
    }

    /// Where line number `line` lies, without its line end.
    pub fn line_span(&self, line: usize) -> Option<Span> {
        let starts = self.line_starts();
        let start = *starts.get(line.checked_sub(1)?)?;
        let next = starts.get(line).copied().unwrap_or(self.text().len());
        let content = self.text()[start..next].trim_end_matches(['\r', '\n']);
        Some(Span::from(start..start + content.len()))
    }

    /// The line and column of the byte at `offset`.
    pub fn position(&self, offset: u32) -> Position {
        let line = self.line_of(offset);
        let end = self.text().floor_char_boundary(offset as usize);
        let before = &self.text()[self.line_starts()[line - 1]..end];
        Position { line, column: before.chars().count() + 1 }
    }

    fn line_starts(&self) -> &[usize] {
        self.text.line_starts.get_or_init(|| {
            let bytes = self.text().as_bytes();
            let ends_line = |at: usize| match bytes[at] {
                b'\n' => true,
                b'\r' => bytes.get(at + 1) != Some(&b'\n'),
                _ => false,
            };
            (0..=bytes.len()).filter(|&at| at == 0 || ends_line(at - 1)).collect()
        })
    }
}

impl PartialEq for Source {
    fn eq(&self, other: &Source) -> bool {
        self.name == other.name && self.text() == other.text()
    }
}

impl Eq for Source {}
