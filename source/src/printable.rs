//! Escaping: anybody's text, in a form that a terminal shows and does not obey.

use std::borrow::Cow;

use unicode_width::UnicodeWidthChar;

const TAB_WIDTH: usize = 4;

/// `text` as one line that is safe to print.
///
/// Tabs become spaces. Line ends, control characters, and invisible characters such as those that
/// turn the direction of writing become escapes like `\n` and `\u{1b}`.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.chars().any(is_hidden) {
        return Cow::Borrowed(text);
    }
    let mut line = PrintableLine::default();
    text.chars().for_each(|character| line.push(character));
    Cow::Owned(line.text)
}

/// `text`, with `…` in place of its middle if it has more than `most` characters.
pub fn shortened(text: &str, most: usize) -> Cow<'_, str> {
    if text.chars().nth(most).is_none() {
        return Cow::Borrowed(text);
    }
    let head: usize = text.chars().take(most / 2).map(char::len_utf8).sum();
    let kept = most.saturating_sub(1) / 2;
    let tail: usize = text.chars().rev().take(kept).map(char::len_utf8).sum();
    Cow::Owned(format!("{}…{}", &text[..head], &text[text.len() - tail..]))
}

/// A line that is made printable as it grows.
#[derive(Default)]
pub(crate) struct PrintableLine {
    pub(crate) text: String,
    /// The columns that it takes on a screen.
    width: usize,
}

impl PrintableLine {
    pub(crate) fn push(&mut self, character: char) {
        match character {
            '\t' => (self.width % TAB_WIDTH..TAB_WIDTH).for_each(|_| self.push(' ')),
            _ if is_hidden(character) => character.escape_default().for_each(|c| self.push(c)),
            _ => {
                self.text.push(character);
                self.width += character.width().unwrap_or(1);
            }
        }
    }
}

/// Whether `character` acts on a terminal, or on the text around it, in place of being seen.
pub(crate) fn is_hidden(character: char) -> bool {
    character.is_control()
        || matches!(
            character,
            '\u{ad}' | '\u{61c}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}'
                | '\u{2028}'..='\u{202e}'
                | '\u{2060}'..='\u{206f}'
        )
}
