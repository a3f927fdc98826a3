//! The back ends, which translate linked bytecode into another machine's file.
//!
//! `plan` does what they have in common. It cuts the bytecode into routines of simple steps, and
//! links from `runtime.e0` the operators that the machine lacks. `ewvm`, `lscvm` and `wheel` then
//! each have one `match` that says what every step becomes.

mod code;
mod ewvm;
mod lscvm;
mod plan;
mod refusals;
mod wheel;

use enkel_bytecode::{Opcode, Program};
use enkel_source::{Diagnostic, Source, Span};

use self::plan::Plan;

/// A machine other than enkel0's own that a program can be compiled for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// A stack machine with frames and strings, which computes in doubles.
    Ewvm,
    /// A stack machine with one-byte instructions and no operands.
    Lscvm,
    /// A two-address machine whose registers lie in memory, which computes in doubles.
    Wheel,
}

impl Target {
    /// Every target.
    pub const ALL: &[Target] = &[Target::Ewvm, Target::Lscvm, Target::Wheel];

    /// The target with this [`name`](Target::name).
    pub fn named(name: &str) -> Option<Target> {
        Target::ALL.iter().copied().find(|target| target.name() == name)
    }

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        self.back_end().name
    }

    /// Its name in a sentence.
    pub fn title(self) -> &'static str {
        self.back_end().title
    }

    /// The extension of its files, without the dot.
    pub fn extension(self) -> &'static str {
        self.back_end().extension
    }

    fn back_end(self) -> &'static BackEnd {
        match self {
            Target::Ewvm => &ewvm::BACK_END,
            Target::Lscvm => &lscvm::BACK_END,
            Target::Wheel => &wheel::BACK_END,
        }
    }
}

/// A program for a [`Target`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Translation {
    /// The file that the machine loads.
    pub file: Vec<u8>,
    /// The same code for people, with source lines as comments. EWVM and Wheel can load it too.
    pub listing: String,
    /// The headings, labels and code of the listing, one by one.
    pub parts: Vec<Part>,
    /// The program's own source, if its bytecode knows that.
    pub source: Option<Source>,
    /// Warnings that the program will not print what it does on enkel0's own machine.
    pub warnings: Vec<Diagnostic>,
}

impl Translation {
    /// The first address of each piece of code, and the text in the source that it came from.
    pub fn origins(&self) -> impl Iterator<Item = (usize, Option<Span>)> {
        self.parts.iter().filter_map(|part| Some((part.address?, part.span)))
    }
}

/// A piece of code in a [`Translation`] or, with no address, a heading or a label.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Part {
    /// Its first address, as the machine counts.
    pub address: Option<usize>,
    /// What the listing shows for it.
    pub text: String,
    /// A few words on what it is for, which may be none.
    pub note: String,
    /// The text in the program's own source that it came from.
    pub span: Option<Span>,
}

/// Translates `program` for `target`.
///
/// ```
/// use enkel_compiler::{Options, Target, compile, translate};
/// use enkel_source::Source;
///
/// let compilation = compile(&Source::new("seven.e0", "print 7."), &Options::default());
/// let translation = translate(&compilation.program.unwrap(), Target::Lscvm).unwrap();
/// assert_eq!(translation.file, b"hIjbAPB\n");
/// ```
///
/// # Errors
///
/// The program needs input or memory that the machine lacks, has millions of instructions, or is
/// hand-written code that cannot be cut into procedures and statements.
pub fn translate(program: &Program, target: Target) -> Result<Translation, Box<Diagnostic>> {
    let back_end = target.back_end();
    (back_end.generate)(&Plan::new(program, back_end)?)
}

/// What the shared code has to know about a target.
struct BackEnd {
    name: &'static str,
    title: &'static str,
    extension: &'static str,
    reads_input: bool,
    /// The instructions for which it needs a routine from `runtime.e0`.
    lacks: &'static [Opcode],
    generate: fn(&Plan) -> Result<Translation, Box<Diagnostic>>,
}
