//! An enkel0 compiler: it reads a source file, and prints assembly.

mod error;
mod generator;
mod lexer;
mod parser;
mod tree;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs, io};

use error::CompileError;

fn compile(source: &str) -> Result<String, CompileError> {
    let tokens = lexer::lex(source)?;
    let program = parser::parse(&tokens)?;
    Ok(generator::generate(&program))
}

fn main() -> ExitCode {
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
            println!("{assembly}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("line {}: {}", error.line, error.message);
            ExitCode::from(1)
        }
    }
}

/// Drops a byte-order mark, and makes every line end in `\n`.
fn read_source(path: &Path) -> io::Result<String> {
    let bytes = fs::read(path)?;
    // Comments may hold bytes that are not UTF-8.
    let text = String::from_utf8_lossy(&bytes);
    let text = text.strip_prefix('\u{feff}').unwrap_or(&text);
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}
