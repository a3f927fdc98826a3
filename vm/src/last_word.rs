//! The last word that a program has read, which a failed `readint` quotes.

use std::fmt;

use enkel_source::printable;

/// No more of a word is kept.
const LONGEST: usize = 24;

#[derive(Clone, Copy, Default)]
pub(crate) struct LastWord {
    start: [u8; LONGEST],
    /// Of the whole word.
    length: usize,
    has_ended: bool,
}

impl LastWord {
    /// Takes the next byte of input, or its end.
    pub fn note(&mut self, byte: Option<u8>) {
        match byte {
            None | Some(b' ' | b'\t'..=b'\r') => self.has_ended = true,
            Some(byte) => {
                if self.has_ended {
                    *self = LastWord::default();
                }
                if let Some(kept) = self.start.get_mut(self.length) {
                    *kept = byte;
                }
                self.length += 1;
            }
        }
    }

    pub fn is_empty(&self) -> bool {
        self.length == 0
    }
}

impl fmt::Display for LastWord {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let text = String::from_utf8_lossy(&self.start[..self.length.min(LONGEST)]);
        if self.length <= LONGEST {
            return write!(formatter, "{}", printable(&text));
        }
        // The cut may have gone through a character.
        write!(formatter, "{}…", printable(text.trim_end_matches(char::REPLACEMENT_CHARACTER)))
    }
}
