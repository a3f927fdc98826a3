//! What every guest needs around its instructions: text from bytes, reports, and names of cells.

use std::path::Path;
use std::str::FromStr;

use enkel_source::words::{byte_size, nearest};
use enkel_source::{Diagnostic, Source, printable, shortened};

/// A loader gives up after this many errors, so that a huge wrong file cannot fill the memory.
pub(crate) const MOST_ERRORS: usize = 100_000;

/// Where a conditional jump goes on.
#[inline(always)]
pub(crate) fn branch(is_taken: bool, target: usize, next: usize) -> usize {
    if is_taken {
        // Keeps this a branch: a conditional move would make the next fetch wait.
        std::hint::cold_path();
        return target;
    }
    next
}

/// Pushes `value` unless the stack would have to move. A loop with no calls runs in registers.
#[inline(always)]
pub(crate) fn push_in_place<T>(stack: &mut Vec<T>, value: T) -> Option<()> {
    (stack.len() != stack.capacity()).then(|| stack.push(value))
}

/// The extension of `file_name`, in lower case.
pub(crate) fn extension(file_name: &str) -> Option<String> {
    Some(Path::new(file_name).extension()?.to_str()?.to_ascii_lowercase())
}

/// The text of a file. Any UTF-8 passes: a guest's program may be empty, and its strings may hold
/// the control characters that would otherwise mark a file as binary.
pub(crate) fn decode(file_name: &str, bytes: &[u8]) -> Result<Source, Vec<Diagnostic>> {
    Source::decode(file_name, bytes).or_else(|refusal| match str::from_utf8(bytes) {
        Ok(text) => Ok(Source::new(file_name, without_byte_order_mark(text))),
        Err(_) => Err(vec![*refusal]),
    })
}

pub(crate) fn without_byte_order_mark(text: &str) -> &str {
    text.strip_prefix('\u{feff}').unwrap_or(text)
}

/// A user's text, fit to stand within one line of a report.
pub(crate) fn excerpt(text: &str) -> String {
    printable(&shortened(text, 48)).into_owned()
}

/// "did you mean ...?", if one of `names` is close to `word`.
pub(crate) fn suggestion<'a>(
    word: &str,
    names: impl IntoIterator<Item = &'a str>,
) -> Option<String> {
    nearest(word, names).map(|name| format!("did you mean `{name}`?"))
}

/// The fault of a program that needs more than `limit` bytes.
pub(crate) fn out_of_memory(limit: usize) -> Diagnostic {
    let message = format!("out of memory: the limit is {}", byte_size(limit));
    Diagnostic::error("E1000", message)
        .with_note("the machine's stacks, heap and strings count together")
        .with_help("look for a loop or a recursion that never ends, or a size that is too large")
}

/// The last `most` of `values`.
pub(crate) fn top<T>(values: &[T], most: usize) -> &[T] {
    &values[values.len().saturating_sub(most)..]
}

/// The 3 of `stack[3]`, if `array` is `stack`.
pub(crate) fn index_in<T: FromStr>(name: &str, array: &str) -> Option<T> {
    name.strip_prefix(array)?.strip_prefix('[')?.strip_suffix(']')?.trim().parse().ok()
}
