//! Arbitrary bytes as a `.b` file.
#![no_main]

use enkel_bytecode::read_classic;
use enkel_fuzz::{check, check_text};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    check_text(bytes, |source| check(read_classic(source).map_err(|error| vec![*error])));
});
