//! What every fuzz target does with the result of its reader.

use std::io;

use enkel_bytecode::{
    Program, assemble, disassemble, flow_graph, read_bin, read_classic, write_bin, write_classic,
};
use enkel_source::{Diagnostic, Format, Source, render};
use enkel_vm::{Console, Limits, Machine, Outcome, Profile, Vm, run, run_observed};

/// Hands `bytes` to `read` as text, if they are text.
pub fn check_text(bytes: &[u8], read: impl FnOnce(&Source)) {
    match Source::decode("fuzz", bytes) {
        Ok(source) => read(&source),
        Err(error) => check_diagnostics(&[*error]),
    }
}

/// A program must survive every format and a short run, and a refusal must be safe to print.
pub fn check(read: Result<Program, Vec<Diagnostic>>) {
    match read {
        Ok(program) => {
            check_formats(&program);
            check_run(program);
        }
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

fn check_formats(program: &Program) {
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
}

/// Reports, traces and panes quote the debug information, which a file may have made up.
fn check_run(program: Program) {
    let mut limits = Limits::default();
    limits.stack_cells = 1000;
    let mut vm = Vm::new(program, limits);
    let mut console = Console::new(&b"12 x"[..], io::sink());
    let (mut trace, mut profile) = (Vec::new(), Profile::new(&vm));
    run_observed(&mut vm, &mut console, Some(8), Some(&mut trace), Some(&mut profile));
    check_printable(&(String::from_utf8(trace).unwrap() + &profile.report(&vm)));
    if let Outcome::Fault(report) | Outcome::OutOfSteps(report) =
        run(&mut vm, &mut console, Some(500))
    {
        check_diagnostics(&[*report]);
    }
    vm.panes(8);
}
