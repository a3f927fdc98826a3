//! What the tests share: ways to compile some text, run it and read its diagnostics.

use std::fs;
use std::path::Path;

use enkel_bytecode::Program;
use enkel_compiler::{Options, compile};
use enkel_source::{Diagnostic, Format, Source, render};
use enkel_vm::{Console, Limits, Outcome, Vm};
use proptest::test_runner::{Config, RngSeed};

pub fn source(text: &str) -> Source {
    Source::new("test.e0", text)
}

/// The programs in `examples/`, in the order of their names.
pub fn examples() -> Vec<Source> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples");
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|it| it.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "e0"));
    paths.sort();
    paths.into_iter().map(|path| source(&fs::read_to_string(path).unwrap())).collect()
}

pub fn program_with(text: &str, options: &Options) -> Program {
    let compilation = compile(&source(text), options);
    let errors = || render(&compilation.diagnostics, Format::Plain, false);
    compilation.program.clone().unwrap_or_else(|| panic!("{}", errors()))
}

pub fn program(text: &str) -> Program {
    program_with(text, &Options::default())
}

/// What the program prints, with its lines joined by spaces, and then `fault` if it has one.
pub fn run(program: Program) -> String {
    let mut output = Vec::new();
    let mut vm = Vm::new(program, Limits::default());
    let outcome = enkel_vm::run(&mut vm, &mut Console::new(&b""[..], &mut output), None);
    let ending = if matches!(outcome, Outcome::Finished) { "" } else { "fault" };
    (String::from_utf8(output).unwrap() + ending).trim_end().replace('\n', " ")
}

pub fn output(text: &str) -> String {
    run(program(text))
}

/// The file that `diagnostic` is about, with its fix applied, if it has one.
pub fn mended(diagnostic: &Diagnostic) -> Option<Source> {
    let (fix, mut text) = (diagnostic.fix.as_ref()?, diagnostic.source.as_ref()?.text().to_owned());
    text.replace_range(fix.span.range(), &fix.replacement);
    Some(source(&text))
}

/// The code of each error or warning.
pub fn codes(text: &str) -> Vec<&'static str> {
    compile(&source(text), &Options::default()).diagnostics.iter().map(|it| it.code).collect()
}

pub fn seeded() -> Config {
    Config { rng_seed: RngSeed::Fixed(1), ..Config::default() }
}
