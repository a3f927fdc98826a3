//! An enkel0 compiler: it reads a source file, and prints assembly.

mod assembly;
mod dead_stores;
mod effects;
mod error;
mod flat;
mod flatten;
mod flatten_expressions;
mod flatten_statements;
mod flow_graph;
mod generator;
mod lexer;
mod loop_invariants;
mod operator;
mod optimiser;
mod parse_blocks;
mod parse_expressions;
mod parse_statements;
mod parser;
mod peephole;
mod procedures;
mod propagation;
mod simplify;
mod symbols;
mod token;
mod tree;
mod value;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs, io, panic, thread};

use error::Checked;

/// The stages recurse as deeply as the program nests, which the usual stack is too small for.
const STACK_BYTES: usize = 256 << 20;

fn compile(source: &str) -> Checked<String> {
    let tokens = lexer::lex(source)?;
    let tree = parser::parse(&tokens)?;
    let mut program = flatten::flatten(&tree)?;
    optimiser::optimise(&mut program);

    let mut text = String::new();
    for routine in &program.routines {
        let code = peephole::improve(generator::generate(routine));
        text += &assembly::listing(&routine.entry, &code);
    }
    Ok(text)
}

fn main() -> io::Result<ExitCode> {
    let compiler = thread::Builder::new().stack_size(STACK_BYTES).spawn(run)?;
    Ok(compiler.join().unwrap_or_else(|cause| panic::resume_unwind(cause)))
}

fn run() -> ExitCode {
    let arguments: Vec<PathBuf> = env::args_os().map(PathBuf::from).collect();
    let [_, path] = arguments.as_slice() else {
        eprintln!("usage: compiler FILE");
        return ExitCode::from(2);
    };
    let source = match read_source(path) {
        Ok(source) => source,
        Err(error) => {
            eprintln!("cannot read {}: {error}", path.display());
            return ExitCode::from(2);
        }
    };
    match compile(&source) {
        Ok(assembly) => {
            print!("{assembly}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("line {}: {}", error.line, error.message);
            ExitCode::from(1)
        }
    }
}

/// Reads the text, less any byte-order mark.
fn read_source(path: &Path) -> io::Result<String> {
    let bytes = fs::read(path)?;
    let text = String::from_utf8_lossy(&bytes);
    Ok(text.strip_prefix('\u{feff}').unwrap_or(&text).to_string())
}
