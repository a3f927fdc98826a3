//! EWVM reads a text after putting it into lower case, all but what is quoted within one line.

use std::ops::Range;

use enkel_source::Span;

/// A text in lower case, with the way back to places in the original.
#[derive(Default)]
pub(super) struct Lowered {
    pub text: String,
    /// An offset here and the same place in the original, after each letter whose length changed.
    anchors: Vec<(usize, usize)>,
}

impl Lowered {
    pub fn new(original: &str) -> Lowered {
        let mut lowered = Lowered::default();
        for line in original.split_inclusive(['\n', '\r', '\u{2028}', '\u{2029}']) {
            for (index, piece) in line.split_inclusive('"').enumerate() {
                if index % 2 == 1 && piece.ends_with('"') {
                    lowered.text.push_str(piece);
                } else {
                    lowered.push_lowered(piece);
                }
            }
        }
        lowered
    }

    /// The place in the original that became `range`.
    pub fn span(&self, range: Range<usize>) -> Span {
        Span::from(self.original(range.start)..self.original(range.end))
    }

    fn push_lowered(&mut self, piece: &str) {
        if !piece.is_ascii() {
            let (mut here, mut there) = (self.text.len(), self.original(self.text.len()));
            for letter in piece.chars() {
                let length: usize = letter.to_lowercase().map(char::len_utf8).sum();
                (here, there) = (here + length, there + letter.len_utf8());
                if length != letter.len_utf8() {
                    self.anchors.push((here, there));
                }
            }
        }
        self.text.push_str(&piece.to_lowercase());
    }

    fn original(&self, offset: usize) -> usize {
        let passed = self.anchors.partition_point(|&(here, _)| here <= offset);
        self.anchors[..passed].last().map_or(offset, |&(here, there)| there + (offset - here))
    }
}
