//! LSCVM's constants: the letters that work out a number or a label from the digits 0 to 9.
//!
//! How many letters a jump takes depends on its distance, which depends on the jumps in between.
//! So each starts with room for any distance, and then gives up what it turns out not to need.

use crate::backends::code::Code;
use crate::backends::plan::Label;

/// Each round brings the labels closer together, and later rounds gain next to nothing.
const SHRINKING_ROUNDS: usize = 3;

/// The letters for one step.
pub struct Phrase {
    /// For a jump or a call, these only hold its room until [`resolve`] is done.
    pub letters: String,
    /// `G`, `Z` or `C`, and where it goes.
    transfer: Option<(char, Label)>,
}

impl Phrase {
    /// Letters that hold no address.
    pub fn plain(letters: String) -> Phrase {
        Phrase { letters, transfer: None }
    }

    /// A jump or a call.
    pub fn transfer(letter: char, label: Label) -> Phrase {
        Phrase { letters: " ".repeat(room_for(i32::MIN) + 1), transfer: Some((letter, label)) }
    }

    /// Whether it always jumps to `label`.
    pub fn goes_to(&self, label: Label) -> bool {
        self.transfer == Some(('G', label))
    }
}

/// Spells out every jump and call.
pub fn resolve(code: &mut Code<Phrase>) {
    for _ in 0..SHRINKING_ROUNDS {
        rewrite(code, |operand, _| " ".repeat(room_for(operand) + 1));
    }
    // A blank does nothing, so it can fill what is left.
    rewrite(code, |operand, (letter, room)| format!("{:>room$}{letter}", number(operand)));
}

/// Gives each jump and call new letters, made from its operand, its letter and its present room.
fn rewrite(code: &mut Code<Phrase>, spell: impl Fn(i32, (char, usize)) -> String) {
    let addresses = code.addresses(|phrase| phrase.letters.len());
    let mut end = 0;
    for phrase in code.instructions() {
        end += phrase.letters.len();
        if let Some((letter, label)) = phrase.transfer {
            // A call takes an address, and a jump counts from the letter after it.
            let origin = if letter == 'C' { 0 } else { end };
            let operand = addresses[&label].wrapping_sub(origin) as i32;
            phrase.letters = spell(operand, (letter, phrase.letters.len() - 1));
        }
    }
}

/// The letters that push `value`: 100 is `jcAjMbA`, or (9 + 2) * 9 + 1.
pub fn number(value: i32) -> String {
    let letters = magnitude(value.unsigned_abs());
    if value < 0 { format!("a{letters}S") } else { letters }
}

fn magnitude(value: u32) -> String {
    let digit = |digit: u32| char::from(b'a' + digit as u8);
    match (value, value % 9) {
        (0..=9, _) => digit(value).into(),
        (10..=18, _) => format!("j{}A", digit(value - 9)),
        (_, 0) => format!("{}jM", magnitude(value / 9)),
        (_, rest) => format!("{}jM{}A", magnitude(value / 9), digit(rest)),
    }
}

/// The most letters that [`number`] takes for anything from 0 to `value`.
fn room_for(value: i32) -> usize {
    let digits_after_first = value.unsigned_abs().max(1).ilog(9) as usize;
    1 + 4 * digits_after_first + if value < 0 { 2 } else { 0 }
}
