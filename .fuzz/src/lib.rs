//! What every fuzz target does with the result of its reader.

use enkel_bytecode::{
    Program, assemble, disassemble, flow_graph, read_bin, read_classic, write_bin, write_classic,
};
use enkel_source::{Diagnostic, Format, Source, render};

/// Hands `bytes` to `read` as text, if they are text.
pub fn check_text(bytes: &[u8], read: impl FnOnce(&Source)) {
    match Source::decode("fuzz", bytes) {
        Ok(source) => read(&source),
        Err(error) => check_diagnostics(&[*error]),
    }
}

/// A program must survive every format, and a refusal must be safe to print.
pub fn check(read: Result<Program, Vec<Diagnostic>>) {
    match read {
        Ok(program) => check_program(&program),
        Err(errors) => {
            assert!(errors.iter().any(Diagnostic::is_error), "refused without a reason");
            check_diagnostics(&errors);
        }
    }
}

/// Renders the first few in every format. More would only slow the search.
pub fn check_diagnostics(diagnostics: &[Diagnostic]) {
    for format in [Format::Rich, Format::Plain, Format::Short, Format::Json] {
        check_printable(&render(&diagnostics[..diagnostics.len().min(3)], format, false));
    }
}

/// No control character but the line end may reach a terminal.
pub fn check_printable(text: &str) {
    assert!(!text.contains(|c: char| c.is_control() && c != '\n'), "{text:?}");
}

fn check_program(program: &Program) {
    let again = read_bin("fuzz.bin", &write_bin(program)).expect("our own .bin loads");
    assert_eq!((again.code(), again.memory()), (program.code(), program.memory()));

    let assembly = disassemble(program);
    check_printable(&assembly);
    let again = assemble(&Source::new("fuzz.asm", assembly)).expect("our own assembly assembles");
    assert_eq!((again.code(), again.start()), (program.code(), program.start()));

    check_printable(&flow_graph(program));
    match write_classic(program) {
        Ok(text) => drop(read_classic(&Source::new("fuzz.b", text)).expect("our own .b loads")),
        Err(error) => check_diagnostics(&[*error]),
    }

    // A fault report quotes the debug information, which a file may have made up.
    if let Some((source, span)) = program.debug().place_of(program.start()) {
        check_diagnostics(&[Diagnostic::error("E0600", "stopped").in_source(source).at(span)]);
    }
}
