//! The writer of a `.bin` file's body. `reader.rs` is its mirror image.

use enkel_source::Source;

use super::tag;
use crate::{DebugInfo, Location, Memory, Procedure, Program, Storage, Variable};

pub(super) fn append_body(bytes: Vec<u8>, program: &Program) -> Vec<u8> {
    let mut writer = Writer { bytes };
    writer.unsigned(program.start());
    writer.words(program.code());
    writer.memory(program.memory());
    writer.debug_info(program.debug());
    writer.bytes
}

struct Writer {
    bytes: Vec<u8>,
}

impl Writer {
    fn memory(&mut self, memory: &Memory) {
        self.unsigned(memory.globals);
        self.unsigned(memory.arguments);
        self.unsigned(memory.array_cells);
        self.unsigned(memory.data_address);
        self.words(&memory.data);
    }

    fn debug_info(&mut self, debug: &DebugInfo) {
        self.sources(&debug.sources);
        self.locations(&debug.locations);
        self.list(&debug.procedures, Writer::procedure);
        self.list(&debug.globals, Writer::variable);
        let mut previous = 0;
        self.list(&debug.accesses, |writer, access| {
            writer.step(&mut previous, access.address);
            writer.unsigned(access.array);
        });
    }

    fn sources(&mut self, sources: &[Source]) {
        self.index(sources.len());
        for (index, source) in sources.iter().enumerate() {
            // Where a program was compiled must not change its bytes. The library has no such path.
            let file_name = source.name().rsplit(['/', '\\']).next().filter(|_| index == 0);
            self.text(file_name.unwrap_or(source.name()));
            self.text(source.text());
        }
    }

    fn locations(&mut self, locations: &[Location]) {
        let (mut address, mut start) = (0, 0);
        self.list(locations, |writer, location| {
            writer.step(&mut address, location.address);
            writer.step(&mut start, location.span.start);
            writer.unsigned(location.span.end.wrapping_sub(location.span.start));
        });
    }

    fn procedure(&mut self, procedure: &Procedure) {
        self.text(&procedure.name);
        self.unsigned(procedure.code.start);
        self.unsigned(procedure.code.end);
        self.index(procedure.source);
        self.index(procedure.parent.map_or(0, |parent| parent + 1));
        self.index(procedure.parameters);
        self.list(&procedure.variables, Writer::variable);
    }

    fn variable(&mut self, variable: &Variable) {
        self.text(&variable.name);
        let numbers: &[u32] = match variable.storage {
            Storage::Constant(value) => &[tag::CONSTANT, zigzag(value)],
            Storage::Global(index) => &[tag::GLOBAL, index],
            Storage::Local(index) => &[tag::LOCAL, index],
            Storage::Captured { global, saved_in } => &[tag::CAPTURED, global, saved_in],
            Storage::Array { address, length } => &[tag::ARRAY, address, length],
        };
        numbers.iter().for_each(|&number| self.unsigned(number));
    }

    fn list<T>(&mut self, items: &[T], mut write: impl FnMut(&mut Writer, &T)) {
        self.index(items.len());
        items.iter().for_each(|item| write(self, item));
    }

    fn words(&mut self, words: &[i32]) {
        self.list(words, |writer, &word| writer.unsigned(zigzag(word)));
    }

    fn text(&mut self, text: &str) {
        self.index(text.len());
        self.bytes.extend_from_slice(text.as_bytes());
    }

    /// Writes `next` as its distance from `previous`, which is usually short.
    fn step(&mut self, previous: &mut u32, next: u32) {
        self.unsigned(zigzag(next.wrapping_sub(*previous).cast_signed()));
        *previous = next;
    }

    fn index(&mut self, index: usize) {
        self.unsigned(index as u32);
    }

    /// LEB128: seven bits a byte, lowest first; the top bit says that more follow.
    fn unsigned(&mut self, mut number: u32) {
        while number >= 0x80 {
            self.bytes.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.bytes.push(number as u8);
    }
}

/// Turns 0, -1, 1, -2 into 0, 1, 2, 3, so that small negative numbers are short too.
fn zigzag(number: i32) -> u32 {
    ((number << 1) ^ (number >> 31)).cast_unsigned()
}
