//! Constant output, cut into as few pieces as will do.

/// EWVM's web page cuts a string at 100 UTF-16 units, and no character has more units than bytes.
const LONGEST_TEXT: usize = 100;

/// Something to write.
pub enum Piece {
    /// Characters that any machine's string literal can hold as they are.
    Text(String),
    /// A byte that none can.
    Byte(u8),
}

/// Cuts `bytes` into pieces.
pub fn pieces(bytes: &[u8]) -> Vec<Piece> {
    let mut pieces = Vec::new();
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            match pieces.last_mut() {
                _ if !fits_a_literal(character) => {
                    pieces.extend(character.to_string().bytes().map(Piece::Byte));
                }
                Some(Piece::Text(text)) if text.len() + character.len_utf8() <= LONGEST_TEXT => {
                    text.push(character);
                }
                _ => pieces.push(Piece::Text(character.into())),
            }
        }
        pieces.extend(chunk.invalid().iter().copied().map(Piece::Byte));
    }
    pieces
}

/// Neither EWVM nor Wheel can escape a quote, and anything that looks like a line end would
/// change how their files are read.
fn fits_a_literal(character: char) -> bool {
    !character.is_control() && !matches!(character, '"' | '\\' | '\u{2028}' | '\u{2029}')
}
