//! Arbitrary bytes as assembly.
#![no_main]

use enkel_fuzz::{check, check_text};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    check_text(bytes, |source| check(enkel_bytecode::assemble(source)));
});
