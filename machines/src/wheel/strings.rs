//! Wheel's string module. Positions and lengths count UTF-16 code units.

use super::command::{PTR, SRC, STACK};
use super::memory::{Memory, addresses};
use super::modules::Returned;
use crate::javascript::{int32, number_text, parse_float, units};

/// Where a number becomes a position, `as` does what JavaScript does: it cuts toward zero, and
/// turns NaN into 0.
pub(super) fn run(memory: &mut Memory, procedure: usize) -> Returned {
    let [stack, count, offset] = [STACK, SRC, PTR].map(|register| memory.cells[register]);
    match procedure {
        0 => memory.allocate_strings(addresses(stack + offset, count)?)?,
        1 => memory.allocate_strings(addresses(offset, count)?)?,
        2 => memory.release_strings(count.ceil() as usize),
        3 => {
            let [number, to] = memory.arguments()?;
            memory.set_string(to, units(&number_text(number)))?;
        }
        4 => {
            let [string] = memory.arguments()?;
            return Ok(Some(parse_float(memory.string(string)?).unwrap_or(f64::NAN)));
        }
        5 => {
            let [string, part, from] = memory.arguments()?;
            let found = find(memory.string(string)?, memory.string(part)?, from as usize);
            return Ok(Some(found.map_or(-1.0, |position| position as f64)));
        }
        6 => {
            let [string, start, length, to] = memory.arguments()?;
            let part = substring(memory.string(string)?, start as isize, length as usize);
            memory.set_string(to, part.to_vec())?;
        }
        7 => {
            let [string] = memory.arguments()?;
            return Ok(Some(memory.string(string)?.len() as f64));
        }
        8 => {
            let [one, other] = memory.arguments()?;
            return Ok(Some((memory.string(one)? == memory.string(other)?).into()));
        }
        9 | 10 => {
            let [string] = memory.arguments()?;
            let change = if procedure == 9 { str::to_uppercase } else { str::to_lowercase };
            memory.set_string(string, change_case(memory.string(string)?, change))?;
        }
        11 => {
            let [string, position] = memory.arguments()?;
            let unit = memory.string(string)?.get(position as isize as usize);
            return Ok(Some(unit.map_or(f64::NAN, |&unit| unit.into())));
        }
        12 => {
            let [string, position, code] = memory.arguments()?;
            let index = memory.string_index(string)?;
            let unit = memory.strings[index].get_mut(position as usize);
            if let Some(unit) = unit.filter(|_| position as usize as f64 == position) {
                *unit = int32(code) as u16;
            }
        }
        _ => {}
    }
    Ok(None)
}

fn find(string: &[u16], part: &[u16], from: usize) -> Option<usize> {
    (from.min(string.len())..=string.len()).find(|&at| string[at..].starts_with(part))
}

/// A negative `start` counts from the end.
fn substring(string: &[u16], start: isize, length: usize) -> &[u16] {
    let base = if start < 0 { string.len() } else { 0 };
    let rest = &string[base.saturating_add_signed(start).min(string.len())..];
    &rest[..length.min(rest.len())]
}

/// Changes each stretch of whole characters, and keeps the lone surrogates between them.
fn change_case(string: &[u16], change: fn(&str) -> String) -> Vec<u16> {
    let (mut changed, mut stretch) = (Vec::new(), String::new());
    for character in char::decode_utf16(string.iter().copied()) {
        match character {
            Ok(character) => stretch.push(character),
            Err(lone) => {
                changed.extend(change(&std::mem::take(&mut stretch)).encode_utf16());
                changed.push(lone.unpaired_surrogate());
            }
        }
    }
    changed.extend(change(&stretch).encode_utf16());
    changed
}
