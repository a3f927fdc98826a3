//! Arbitrary bytes as a `.bin` file: as they are, and with the length and checksum put right.
#![no_main]

use enkel_bytecode::read_bin;
use enkel_fuzz::check;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let read = |bytes: &[u8]| check(read_bin("fuzz.bin", bytes).map_err(|error| vec![*error]));
    read(bytes);
    if let Some(body) = bytes.get(20..) {
        let fields = [body.len() as u32, crc32fast::hash(body)].map(u32::to_le_bytes);
        read(&[&bytes[..12], fields.as_flattened(), body].concat());
    }
});
