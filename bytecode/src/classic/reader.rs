//! The reader of `.b` files: the start address, then the code, with commas between.

use enkel_source::{Diagnostic, Source};

use crate::word::Word;
use crate::{DebugInfo, Memory, Program};

/// Reads classic bytecode, which has no debug information and states no memory sizes.
///
/// # Errors
///
/// Something is not a number, or the numbers are not valid code.
pub fn read_classic(source: &Source) -> Result<Program, Box<Diagnostic>> {
    read(source.text()).map_err(|error| Box::new(error.in_source(source)))
}

fn read(text: &str) -> Result<Program, Box<Diagnostic>> {
    let text = text.trim_end();
    let words = || Word::whole(text.strip_suffix(',').unwrap_or(text)).split(|c| c == ',');
    let mut code = words().map(number).collect::<Result<Vec<_>, _>>()?;
    // Splitting gives at least one piece.
    let start = code.remove(0).cast_unsigned();
    let memory = Memory::unstated(&code);
    Program::new(code, start, memory, DebugInfo::default()).map_err(|mut invalid| {
        let culprit = words().nth(invalid.address.map_or(0, |address| address as usize + 1));
        invalid.diagnostic.span = culprit.map(Word::span);
        invalid.diagnostic
    })
}

fn number(word: Word) -> Result<i32, Box<Diagnostic>> {
    let (first, rest) = word.until(char::is_whitespace);
    let number = first.number()?;
    if !rest.text.is_empty() {
        return Err(first.error("E0506", format!("a comma is missing after {}", first.quoted())));
    }
    Ok(number)
}
