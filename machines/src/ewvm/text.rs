//! EWVM's instructions for strings, input and output.

use std::io;
use std::rc::Rc;

use enkel_vm::{Host, Stop};

use super::Program;
use super::fault::Fault;
use super::instruction::{Instruction, Op};
use super::memory::Memory;
use super::operations::{integer, number};
use super::run::State;
use super::value::Value;
use crate::javascript::{
    int32, number_text, parse_float, parse_int, quoted, units, with_number_text,
};

impl State {
    pub fn execute_text(&mut self, program: &Program, host: &mut dyn Host) -> Result<(), Stop> {
        let &mut State { pc, steps, ref mut memory, ref mut streams, ref mut web_page, .. } = self;
        let Instruction { op, operand } = program.code[pc];
        match op {
            Op::Pushs => {
                let literal = &program.strings[operand as usize];
                memory.push_string(0, literal.len(), |_| Rc::clone(literal))?;
            }
            Op::Stri | Op::Strf => {
                let text = number_text(memory.top_number(op == Op::Stri)?);
                memory.push_string(1, text.len(), |_| units(&text).into())?;
            }
            Op::Atoi => memory.convert("an integer", |s| parse_int(s).filter(|n| n.is_finite()))?,
            Op::Atof => memory.convert("a number", parse_float)?,
            Op::Concat => memory.concatenate()?,
            Op::Strlen => memory.replace(1, Value::whole(memory.top_string()?.len() as f64)),
            Op::Chrcode => memory.replace(1, character(memory.top_string()?, 0.0)?),
            Op::Charat => {
                let [text, position] = memory.top()?;
                memory.replace(2, character(memory.string(string(text)?), number(position)?)?);
            }
            Op::Err => {
                let message = String::from_utf16_lossy(&program.strings[operand as usize]);
                return Err(Fault::Raised(message).into());
            }
            Op::Writei | Op::Writef => {
                let number = memory.top_number(op == Op::Writei)?;
                with_number_text(number, |text| streams.write_text(text, host))?;
                memory.drop(1);
            }
            Op::Writes => {
                streams.write_units(memory.top_string()?, host)?;
                memory.drop(1);
            }
            Op::Writechr => {
                let [code] = memory.top()?;
                streams.write_units(&[int32(integer(code)?) as u16], host)?;
                memory.drop(1);
            }
            Op::Writeln => streams.write_text("\n", host)?,
            _ => {
                streams.read(memory, host)?;
                web_page.count_afresh(steps + 1);
            }
        }
        web_page.has_output |=
            matches!(op, Op::Writei | Op::Writef | Op::Writes | Op::Writechr | Op::Writeln);
        if matches!(op, Op::Pushs | Op::Concat | Op::Read) {
            web_page.check_string(memory.top_string()?, program, pc, host);
        }
        Ok(())
    }
}

impl Memory {
    fn top_string(&self) -> Result<&[u16], Fault> {
        let [value] = self.top()?;
        Ok(self.string(string(value)?))
    }

    fn top_number(&self, must_be_integer: bool) -> Result<f64, Fault> {
        let [value] = self.top()?;
        if must_be_integer { integer(value) } else { number(value) }
    }

    fn convert(
        &mut self,
        wanted: &'static str,
        parse: impl Fn(&[u16]) -> Option<f64>,
    ) -> Result<(), Fault> {
        let text = self.top_string()?;
        let number = parse(text).ok_or_else(|| Fault::NoConversion(quoted(text), wanted))?;
        self.replace(1, Value::number(number));
        Ok(())
    }

    fn concatenate(&mut self) -> Result<(), Fault> {
        let [under, top] = self.top()?;
        let (first, second) = (string(top)?, string(under)?);
        let length = self.string(first).len() + self.string(second).len();
        self.push_string(2, length, |memory| {
            memory.string(first).iter().chain(memory.string(second)).copied().collect()
        })
    }
}

fn string(value: Value) -> Result<usize, Fault> {
    match value {
        Value::String(identity) => Ok(identity),
        found => Err(Fault::WrongKind { needed: "a string", found }),
    }
}

fn character(string: &[u16], position: f64) -> Result<Value, Fault> {
    match string.get(position as usize) {
        Some(&unit) if position >= 0.0 => Ok(Value::whole(unit.into())),
        _ => Err(Fault::OutsideString { position, length: string.len() }),
    }
}

/// What is held between the machine's UTF-16 and the host's UTF-8.
#[derive(Clone, Default)]
pub(super) struct Streams {
    /// The first half of a surrogate pair, whose second half the next instruction may write.
    first_half: Option<u16>,
    /// A line that was read, but for which there was no room.
    unplaced: Option<Rc<Vec<u8>>>,
}

impl Streams {
    /// Writes `text`, after giving up on any half of a pair.
    pub fn write_text(&mut self, text: &str, host: &mut dyn Host) -> io::Result<()> {
        match self.first_half {
            Some(_) => host.write(format!("\u{fffd}{text}").as_bytes())?,
            None if text.is_empty() => {}
            None => host.write(text.as_bytes())?,
        }
        self.first_half = None;
        Ok(())
    }

    fn write_units(&mut self, units: &[u16], host: &mut dyn Host) -> io::Result<()> {
        if let ([ascii @ ..0x80], None) = (units, self.first_half) {
            return host.write(&[*ascii as u8]);
        }
        let (now, held) = match units {
            [] => return Ok(()),
            [now @ .., half @ 0xD800..0xDC00] => (now, Some(*half)),
            _ => (units, None),
        };
        let characters = char::decode_utf16(self.first_half.iter().chain(now).copied());
        let text: String = characters.map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect();
        host.write(text.as_bytes())?;
        self.first_half = held;
        Ok(())
    }

    fn read(&mut self, memory: &mut Memory, host: &mut dyn Host) -> Result<(), Stop> {
        let line = match &self.unplaced {
            Some(line) => line,
            // A line that is cut here is far too long for the room that is asked for below.
            None => self.unplaced.insert(Rc::new(host.read_line(memory.limit)?)),
        };
        if line.is_empty() {
            return Err(Fault::EndOfInput.into());
        }
        let text = line.strip_suffix(b"\r\n").or(line.strip_suffix(b"\n")).unwrap_or(line);
        // No byte becomes more than one unit.
        memory.push_string(0, text.len(), |_| units(&String::from_utf8_lossy(text)).into())?;
        self.unplaced = None;
        Ok(())
    }
}
