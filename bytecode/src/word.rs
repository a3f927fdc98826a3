//! A piece of a text file with its place: what the assembler and the `.b` reader work on.

use std::num::IntErrorKind;

use enkel_source::{Diagnostic, Span, shortened};

/// A piece of text, and the offset at which it starts in its file.
#[derive(Clone, Copy)]
pub(crate) struct Word<'a> {
    pub(crate) text: &'a str,
    start: usize,
}

impl<'a> Word<'a> {
    pub(crate) fn whole(text: &'a str) -> Word<'a> {
        Word { text, start: 0 }
    }

    pub(crate) fn span(self) -> Span {
        Span::from(self.start..self.start + self.text.len())
    }

    pub(crate) fn split_at(self, offset: usize) -> (Word<'a>, Word<'a>) {
        let (before, after) = self.text.split_at(offset);
        (Word { text: before, ..self }, Word { text: after, start: self.start + offset })
    }

    /// What comes before the first character that `ends` accepts, and the rest.
    pub(crate) fn until(self, ends: impl Fn(char) -> bool) -> (Word<'a>, Word<'a>) {
        self.split_at(self.text.find(ends).unwrap_or(self.text.len()))
    }

    /// What follows `prefix`, if the word begins with that.
    pub(crate) fn after(self, prefix: char) -> Option<Word<'a>> {
        self.text.starts_with(prefix).then(|| self.split_at(prefix.len_utf8()).1)
    }

    pub(crate) fn trim(self) -> Word<'a> {
        let (_, rest) = self.until(|character| !character.is_whitespace());
        Word { text: rest.text.trim_end(), ..rest }
    }

    /// The pieces between the characters that `separates` accepts, trimmed; empty ones too.
    pub(crate) fn split(self, separates: fn(char) -> bool) -> impl Iterator<Item = Word<'a>> {
        let mut rest = Some(self);
        std::iter::from_fn(move || {
            let (piece, after) = rest?.until(separates);
            rest = after.text.chars().next().and_then(|separator| after.after(separator));
            Some(piece.trim())
        })
    }

    /// The word in backquotes, for a message.
    pub(crate) fn quoted(self) -> String {
        format!("`{}`", shortened(self.text, 40))
    }

    pub(crate) fn error(self, code: &'static str, message: String) -> Box<Diagnostic> {
        Box::new(Diagnostic::error(code, message).at(self.span()))
    }

    pub(crate) fn number(self) -> Result<i32, Box<Diagnostic>> {
        self.text.parse().map_err(|error: std::num::ParseIntError| {
            let quoted = self.quoted();
            let message = match error.kind() {
                IntErrorKind::Empty => "a number is missing here".to_owned(),
                IntErrorKind::PosOverflow | IntErrorKind::NegOverflow => {
                    format!("{quoted} does not fit in a 32-bit word")
                }
                _ => format!("{quoted} is not a whole decimal number"),
            };
            let help = format!("a word is a number from {} to {}", i32::MIN, i32::MAX);
            Box::new(self.error("E0506", message).with_help(help))
        })
    }
}
