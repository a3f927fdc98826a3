//! Arbitrary bytes as enkel0 source. Their number chooses the compiler's options.
#![no_main]

use enkel_compiler::{Options, compile, show_tokens, show_tree};
use enkel_fuzz::{check, check_diagnostics, check_printable, check_text};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut options = Options::default();
    options.optimise = bytes.len() & 1 != 0;
    options.check_bounds = bytes.len() & 2 != 0;
    options.strict = bytes.len() % 8 == 7;
    check_text(bytes, |source| {
        let compilation = compile(source, &options);
        if compilation.program.is_some() {
            check_diagnostics(&compilation.diagnostics);
        }
        check(compilation.program.ok_or(compilation.diagnostics));
        for shown in [show_tokens(source), show_tree(source)].iter().flatten() {
            check_printable(shown);
        }
    });
});
