//! EWVM and Wheel were written in JavaScript, so they convert numbers and strings as it does.

use crate::shared::{excerpt, top};

/// `number` as JavaScript writes it: `3`, `0.5`, `1e+21`, `NaN`.
pub(crate) fn number_text(number: f64) -> String {
    with_number_text(number, str::to_owned)
}

/// Lends the text of `number`, so that printing allocates nothing.
pub(crate) fn with_number_text<T>(number: f64, use_text: impl FnOnce(&str) -> T) -> T {
    match exact_int32(number) {
        Some(integer) => use_text(itoa::Buffer::new().format(integer)),
        None => use_text(ryu_js::Buffer::new().format(number)),
    }
}

/// `text` in UTF-16 code units, of which JavaScript's strings are made.
pub(crate) fn units(text: &str) -> Vec<u16> {
    text.encode_utf16().collect()
}

/// A string in quotes, for a pane or a report. Of a long one, only the two ends are shown.
pub(crate) fn quoted(string: &[u16]) -> String {
    const END: usize = 100;
    let (start, rest) = string.split_at(string.len().min(END));
    format!("\"{}\"", excerpt(&String::from_utf16_lossy(&[start, top(rest, END)].concat())))
}

/// `number | 0`: cut toward zero and wrapped into 32 bits, where Rust's `as` would saturate.
#[inline(always)]
pub(crate) fn int32(number: f64) -> i32 {
    let fits_64_bits = number.abs() < i64::MAX as f64;
    // The remainder of an infinity is NaN, which `as` turns into 0.
    (if fits_64_bits { number } else { number % 4_294_967_296.0 }) as i64 as i32
}

/// `number` as an integer, if it is exactly one of 32 bits. -0 is not.
#[inline(always)]
pub(crate) fn exact_int32(number: f64) -> Option<i32> {
    // The sum has the integer in its low bits. This takes half the time of `as`, which saturates.
    let integer = (number + 1.5 * (1_u64 << 52) as f64).to_bits() as i32;
    (f64::from(integer).to_bits() == number.to_bits()).then_some(integer)
}

/// Whether `number` counts as true: all do but zero and NaN.
#[inline(always)]
pub(crate) fn is_true(number: f64) -> bool {
    number != 0.0 && !number.is_nan()
}

/// `parseFloat`: the decimal number that `string` begins with.
pub(crate) fn parse_float(string: &[u16]) -> Option<f64> {
    let (sign, text) = signed_word(string);
    if text.starts_with("Infinity") {
        return Some(sign * f64::INFINITY);
    }
    let mut end = leading_digits(&text, 10).len();
    if let Some(fraction) = text[end..].strip_prefix('.') {
        end += 1 + leading_digits(fraction, 10).len();
    }
    if let Some(exponent) = text[end..].strip_prefix(['e', 'E']) {
        end += integer_length(exponent).map_or(0, |length| 1 + length);
    }
    Some(sign * text[..end].parse::<f64>().ok()?)
}

/// `parseInt`: the decimal or hexadecimal integer that `string` begins with.
pub(crate) fn parse_int(string: &[u16]) -> Option<f64> {
    let (sign, text) = signed_word(string);
    let magnitude = match text.strip_prefix("0x").or(text.strip_prefix("0X")) {
        Some(rest) => hexadecimal(leading_digits(rest, 16))?,
        None => leading_digits(&text, 10).parse().ok()?,
    };
    Some(sign * magnitude)
}

/// The digits that `text` begins with.
pub(crate) fn leading_digits(text: &str, radix: u32) -> &str {
    &text[..text.find(|c: char| !c.is_digit(radix)).unwrap_or(text.len())]
}

/// The length of the `[+-]?[0-9]+` that `text` begins with.
pub(crate) fn integer_length(text: &str) -> Option<usize> {
    let sign = usize::from(text.starts_with(['+', '-']));
    let digits = leading_digits(&text[sign..], 10).len();
    (digits > 0).then_some(sign + digits)
}

/// Skips white space, and gives the sign and the printable ASCII that follows it.
fn signed_word(string: &[u16]) -> (f64, String) {
    let is_space = |&c: &char| c == '\u{feff}' || (c.is_whitespace() && c != '\u{85}');
    let characters = string.iter().map_while(|&unit| char::from_u32(unit.into()));
    let mut word = characters.skip_while(is_space).take_while(char::is_ascii_graphic).peekable();
    let sign = word.next_if(|&c| c == '+' || c == '-');
    (if sign == Some('-') { -1.0 } else { 1.0 }, word.collect())
}

/// The nearest double, rounded once however many digits there are.
fn hexadecimal(digits: &str) -> Option<f64> {
    let significant = &digits[digits.find(|c| c != '0').unwrap_or(digits.len().checked_sub(1)?)..];
    let (head, tail) = significant.split_at(significant.len().min(30));
    // All that the tail can do to the rounding is to break a tie.
    let tie_breaker = u128::from(tail.contains(|c| c != '0'));
    let scale = 16_f64.powi(i32::try_from(tail.len()).unwrap_or(i32::MAX));
    Some((u128::from_str_radix(head, 16).ok()? | tie_breaker) as f64 * scale)
}
