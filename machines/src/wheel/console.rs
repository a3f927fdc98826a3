//! Wheel's console, which writes whole lines: one for each value, or one for a filled format.

use enkel_vm::{Host, Stop};

use super::fault::Fault;
use super::memory::Memory;
use crate::javascript::{number_text, units, with_number_text};

#[derive(Clone, Copy)]
pub(super) enum Printed<'a> {
    Number(f64),
    String(&'a [u16]),
}

#[derive(Clone, Default)]
pub(super) struct Console {
    pub format: Option<Vec<u16>>,
    /// How much of the format has been filled.
    used: usize,
    /// What that part of it has become.
    pub line: Vec<u16>,
}

/// A console with this format.
impl From<&[u16]> for Console {
    fn from(format: &[u16]) -> Console {
        Console { format: Some(format.to_vec()), ..Console::default() }
    }
}

impl Console {
    pub fn print(
        &mut self,
        value: Printed,
        memory: &Memory,
        host: &mut dyn Host,
    ) -> Result<(), Stop> {
        let Some(format) = &self.format else {
            return match value {
                Printed::Number(number) => with_number_text(number, |text| write_line(text, host)),
                Printed::String(string) => write_line(&String::from_utf16_lossy(string), host),
            };
        };
        let rest = &format[self.used..];
        let (before, placeholder) = rest.split_at(find_percent(rest).ok_or(Fault::NoPlaceholder)?);
        let after = placeholder.get(2..).unwrap_or_default();
        let filling = fill(placeholder.get(1).and_then(|&unit| u8::try_from(unit).ok()), value);
        memory.check_room(2 * (format.len() + self.line.len() + filling.len()))?;
        if find_percent(after).is_some() {
            self.line.extend(before.iter().chain(&filling));
            self.used = format.len() - after.len();
        } else {
            let line = [&self.line, before, &filling, after].concat();
            write_line(&String::from_utf16_lossy(&line), host)?;
            self.line.clear();
            self.used = 0;
        }
        Ok(())
    }
}

fn find_percent(format: &[u16]) -> Option<usize> {
    format.iter().position(|&unit| unit == u16::from(b'%'))
}

/// What the placeholder with this `letter` after its `%` becomes.
fn fill(letter: Option<u8>, value: Printed) -> Vec<u16> {
    const WIDTH: usize = 7;
    match (letter, value) {
        (Some(b's'), Printed::String(string)) => string.to_vec(),
        (Some(b'n'), Printed::Number(number)) => units(&number_text(number)),
        (Some(b'N'), Printed::String(_)) => units("______?"),
        (Some(b'N'), Printed::Number(number)) => {
            let padded = format!("{:_>WIDTH$}", number_text(number));
            units(&padded[padded.len() - WIDTH..])
        }
        _ => units("?"),
    }
}

fn write_line(line: &str, host: &mut dyn Host) -> Result<(), Stop> {
    host.write(line.as_bytes())?;
    Ok(host.write(b"\n")?)
}
