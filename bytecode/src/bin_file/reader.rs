//! The reader of a `.bin` file's body. `writer.rs` is its mirror image.
//!
//! A right checksum does not make a body honest. Every read may fail, and lists grow only as their
//! items are read, so that no count in the file can claim memory.

use enkel_source::{Diagnostic, Source, Span};

use super::{damaged, tag};
use crate::{ArrayAccess, DebugInfo, Location, Memory, Procedure, Program, Storage, Variable};

/// An empty source is two bytes in a file and a hundred in memory, so their number is bounded.
const MOST_SOURCES: usize = 4096;

pub(super) fn read_body(body: &[u8]) -> Result<Program, Box<Diagnostic>> {
    let mut reader = Reader { rest: body, sources: 0 };
    match reader.parts() {
        Some((start, code, memory, debug)) if reader.rest.is_empty() => {
            Program::new(code, start, memory, debug).map_err(|invalid| invalid.diagnostic)
        }
        _ => Err(damaged("its content does not follow the format")),
    }
}

struct Reader<'a> {
    rest: &'a [u8],
    /// How many have been read.
    sources: usize,
}

impl<'a> Reader<'a> {
    fn parts(&mut self) -> Option<(u32, Vec<i32>, Memory, DebugInfo)> {
        Some((self.unsigned()?, self.list(Reader::signed)?, self.memory()?, self.debug_info()?))
    }

    fn memory(&mut self) -> Option<Memory> {
        Some(Memory {
            globals: self.unsigned()?,
            arguments: self.unsigned()?,
            array_cells: self.unsigned()?,
            data_address: self.unsigned()?,
            data: self.list(Reader::signed)?,
        })
    }

    fn debug_info(&mut self) -> Option<DebugInfo> {
        let mut previous = 0;
        Some(DebugInfo {
            sources: self.list(Reader::source)?,
            locations: self.locations()?,
            procedures: self.list(Reader::procedure)?,
            globals: self.list(Reader::variable)?,
            accesses: self.list(|reader| {
                Some(ArrayAccess {
                    address: reader.step(&mut previous)?,
                    array: reader.unsigned()?,
                })
            })?,
        })
    }

    fn source(&mut self) -> Option<Source> {
        self.sources += 1;
        let source = Source::new(self.text()?, self.text()?);
        (self.sources <= MOST_SOURCES).then_some(source)
    }

    fn locations(&mut self) -> Option<Vec<Location>> {
        let (mut address, mut start) = (0, 0);
        self.list(|reader| {
            let (address, start) = (reader.step(&mut address)?, reader.step(&mut start)?);
            Some(Location {
                address,
                span: Span { start, end: start.wrapping_add(reader.unsigned()?) },
            })
        })
    }

    fn procedure(&mut self) -> Option<Procedure> {
        Some(Procedure {
            name: self.text()?.to_owned(),
            code: self.unsigned()?..self.unsigned()?,
            source: self.index()?,
            parent: self.index()?.checked_sub(1),
            parameters: self.index()?,
            variables: self.list(Reader::variable)?,
        })
    }

    fn variable(&mut self) -> Option<Variable> {
        let name = self.text()?.to_owned();
        let storage = match self.unsigned()? {
            tag::CONSTANT => Storage::Constant(self.signed()?),
            tag::GLOBAL => Storage::Global(self.unsigned()?),
            tag::LOCAL => Storage::Local(self.unsigned()?),
            tag::CAPTURED => {
                Storage::Captured { global: self.unsigned()?, saved_in: self.unsigned()? }
            }
            tag::ARRAY => Storage::Array { address: self.unsigned()?, length: self.unsigned()? },
            _ => return None,
        };
        Some(Variable { name, storage })
    }

    fn list<T>(&mut self, mut read: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        // Each item takes a byte at least, so a damaged count cannot ask for much.
        let count = self.index()?;
        let mut items = Vec::with_capacity(count.min(self.rest.len() / size_of::<T>().div_ceil(4)));
        for _ in 0..count {
            items.push(read(self)?);
        }
        Some(items)
    }

    fn text(&mut self) -> Option<&'a str> {
        let length = self.index()?;
        str::from_utf8(self.rest.split_off(..length)?).ok()
    }

    fn step(&mut self, previous: &mut u32) -> Option<u32> {
        *previous = previous.wrapping_add_signed(self.signed()?);
        Some(*previous)
    }

    fn index(&mut self) -> Option<usize> {
        Some(self.unsigned()? as usize)
    }

    #[inline]
    fn signed(&mut self) -> Option<i32> {
        let zigzag = self.unsigned()?;
        Some((zigzag >> 1).cast_signed() ^ -(zigzag & 1).cast_signed())
    }

    #[inline]
    fn unsigned(&mut self) -> Option<u32> {
        if let [small @ ..0x80, rest @ ..] = self.rest {
            self.rest = rest;
            return Some(u32::from(*small));
        }
        let mut number = 0;
        for shift in [0, 7, 14, 21, 28] {
            let byte = *self.rest.split_off_first()?;
            number |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return u32::try_from(number).ok();
            }
        }
        None
    }
}
