//! The guest machines, each of which loads a file as a [`Machine`] that is ready to run.
//!
//! Each machine has a folder, in which `mod.rs` describes it as a [`Guest`] and shows its state,
//! and `run.rs` defines its instructions. To add a machine, write such a folder and name it in
//! [`GUESTS`].
//!
//! A machine with loops also has `superinstructions.rs` and `dispatch.rs`, which take the usual
//! cases several instructions at a time. It would run the same without them, so read them last.

mod abstractvm;
mod ewvm;
mod javascript;
mod lscvm;
mod shared;
mod traps;
mod wheel;

use std::io::{self, BufRead};

use enkel_source::Diagnostic;
use enkel_vm::{Limits, Machine};

/// Every guest machine.
pub const GUESTS: &[Guest] = &[ewvm::GUEST, abstractvm::GUEST, lscvm::GUEST, wheel::GUEST];

/// A machine that stands before its first instruction, or the reasons why the file is refused.
pub type Loaded = Result<Box<dyn Machine>, Vec<Diagnostic>>;

/// What a command has to know about a guest machine.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Guest {
    /// Its name on the command line.
    pub name: &'static str,
    /// Its name in a sentence.
    pub title: &'static str,
    /// The extensions of its files, in lower case and without the dot.
    pub extensions: &'static [&'static str],
    /// The line that ends a program typed on standard input, if the machine has one.
    pub terminator: Option<&'static str>,
    /// Checks a file and loads it.
    pub load: fn(file_name: &str, bytes: &[u8], limits: Limits) -> Loaded,
    /// What begins a comment, if it has comments.
    #[doc(hidden)]
    pub comment: Option<&'static str>,
    /// Whether a text is one of its programs, where that shows without loading it.
    #[doc(hidden)]
    pub recognise: fn(text: &str) -> Option<bool>,
    /// The checks of `--lint`, if it has them.
    #[doc(hidden)]
    pub lint: Option<Lint>,
}

type Lint = fn(file_name: &str, bytes: &[u8]) -> Vec<Diagnostic>;

impl Guest {
    /// The guest with this [`name`](Guest::name).
    pub fn named(name: &str) -> Option<&'static Guest> {
        GUESTS.iter().find(|guest| guest.name == name)
    }

    /// The guest whose files have the extension of `file_name`, in any case.
    pub fn for_file(file_name: &str) -> Option<&'static Guest> {
        let extension = shared::extension(file_name)?;
        GUESTS.iter().find(|guest| guest.extensions.contains(&extension.as_str()))
    }

    /// Reads a program from standard input, to its end or to the [`terminator`](Guest::terminator).
    pub fn read_program(&self, mut input: impl BufRead) -> io::Result<Vec<u8>> {
        let mut program = Vec::new();
        loop {
            let start = program.len();
            let ended = input.read_until(b'\n', &mut program)? == 0;
            let line = program[start..].trim_ascii();
            if ended || self.terminator.is_some_and(|last| line == last.as_bytes()) {
                program.truncate(start);
                return Ok(program);
            }
        }
    }
}
