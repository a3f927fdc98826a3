//! A program's input, decoded as it arrives if it opens with a byte-order mark.

use std::collections::VecDeque;
use std::io::{self, Read};

use encoding_rs::{Decoder, Encoding, UTF_8};

/// The byte-order marks of UTF-8, UTF-16LE and UTF-16BE.
const MARKS: [&[u8]; 3] = [b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff"];

/// A reader that drops an opening byte-order mark, and turns marked UTF-16 into UTF-8.
///
/// Any other bytes pass unchanged, since input need not be text. It waits for more only in the
/// middle of a mark or of a character, so a program can answer each line as it is typed.
pub struct Unmarked<R> {
    input: R,
    stage: Stage,
    ready: VecDeque<u8>,
}

enum Stage {
    /// All the bytes so far, which may yet become a mark.
    Opening(Vec<u8>),
    Decoding(Decoder),
    Passing,
}

impl<R: Read> Unmarked<R> {
    /// Reads nothing yet.
    pub fn new(input: R) -> Unmarked<R> {
        Unmarked { input, stage: Stage::Opening(Vec::new()), ready: VecDeque::new() }
    }

    fn accept(&mut self, bytes: &[u8], is_last: bool) {
        match &mut self.stage {
            Stage::Opening(opening) => {
                opening.extend(bytes);
                let is_part =
                    |mark: &&[u8]| mark.len() > opening.len() && mark.starts_with(opening);
                if is_last || !MARKS.iter().any(is_part) {
                    let opening = std::mem::take(opening);
                    let (encoding, mark_length) = Encoding::for_bom(&opening).unwrap_or((UTF_8, 0));
                    self.stage = if encoding == UTF_8 {
                        Stage::Passing
                    } else {
                        Stage::Decoding(encoding.new_decoder_without_bom_handling())
                    };
                    self.accept(&opening[mark_length..], is_last);
                }
            }
            Stage::Decoding(decoder) => {
                let room = decoder.max_utf8_buffer_length(bytes.len()).expect("a read is short");
                let mut text = vec![0; room];
                let (_, _, written, _) = decoder.decode_to_utf8(bytes, &mut text, is_last);
                self.ready.extend(&text[..written]);
                // A decoder that has been told of the end must not be used again.
                if is_last {
                    self.stage = Stage::Passing;
                }
            }
            Stage::Passing => self.ready.extend(bytes),
        }
    }
}

impl<R: Read> Read for Unmarked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.ready.is_empty() && !buffer.is_empty() {
            let count = self.input.read(buffer)?;
            if matches!(self.stage, Stage::Passing) {
                return Ok(count);
            }
            self.accept(&buffer[..count], count == 0);
            if count == 0 {
                break;
            }
        }
        self.ready.read(buffer)
    }
}
